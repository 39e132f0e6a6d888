//! The least solution of a sparse system of averages and maxima: exactly if it is short, and otherwise safely rounded.

mod elimination;
mod equations;
mod floating;
mod iterative;
mod rounding;
mod sparse;

pub use equations::{Equation, Equations, Operation};
pub use rounding::{Candidate, Solution, shortened};
