//! The drift solver: a loop costs the sum, over the distance to its exit, of the cost of an
//! iteration divided by the distance that it gains. That gives quotients and harmonic numbers.

mod chain;
mod fraction;
mod pace;
mod solver;
mod witness;

pub use solver::Drift;
pub use witness::add_witness;
