//! The expectation transformer: from what a command is followed by, to what it is worth before.

mod adversary;
mod calls;
mod coins;
mod commands;
mod counted;
mod cuts;
mod draws;
mod integrals;
mod metered;
mod origins;
mod ranges;
mod sums;
mod tangents;
mod wide_draws;

pub use commands::transform;
pub use cuts::keep_cases_few;
