//! Runs that fault: proving that there are none, assuming them away, or showing one.

mod exclusion;
mod literal;
mod runs;
mod safety;

pub use exclusion::{Settled, settle};
