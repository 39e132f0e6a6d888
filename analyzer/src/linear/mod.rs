//! Linear arithmetic: regions of stores, and linear programs.

mod elimination;
mod region;
mod sampling;
mod simplex;

pub use region::{Interval, Region};
pub use sampling::{Sample, Spread};
pub use simplex::{Affine, LinearProgram};
