//! Generators: each reads a [`Cycle`](super::cycle::Cycle) and proposes what its invariant may be, or be made of.
//! They prove nothing, so they may be wrong.

pub mod claim;
mod crossings;
pub mod increments;
pub mod periods;
pub mod phases;
pub mod powers;
mod proposal;
pub mod records;
pub mod recurrences;
pub mod ruin;
pub mod scales;
pub mod sums;
pub mod thresholds;

pub use crossings::{crossings, smoothed_race};
pub use proposal::{Basis, Candidate, Generator, Proposal};
