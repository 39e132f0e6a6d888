//! Linear arithmetic: regions of stores, and linear programs.

mod affine;
mod elimination;
mod implications;
mod interval;
mod region;
mod sampling;
mod simplex;

pub use affine::Affine;
pub use implications::Implication;
pub use interval::Interval;
pub use region::Region;
pub use sampling::{Sample, Sampler, Spread};
pub use simplex::LinearProgram;
