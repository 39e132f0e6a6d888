//! What is known of a program before any bound is sought: what its commands may do, which
//! variables are live, and the supporting invariants that hold at each point.

mod comparisons;
mod conditions;
mod conjectures;
mod counted;
mod edges;
mod effects;
mod flags;
mod forward;
mod functions;
mod liveness;
mod meter;
mod model;
pub mod newton;
mod orientation;
mod partitions;
mod passes;
mod recursion;
pub mod roles;
mod round;
mod transfer;

#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;

pub use counted::Counted;
pub use edges::EdgeGoal;
pub use effects::Effects;
pub use meter::{Meter, Reading, unmetered_place};
pub use model::Model;
pub use round::{Execution, LOST, weight_of_result};
