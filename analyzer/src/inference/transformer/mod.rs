//! The expectation transformer: from what a command is followed by, to what it is worth before.

mod calls;
mod commands;
mod cuts;
mod draws;

pub use commands::transform;
pub use cuts::keep_cases_few;
