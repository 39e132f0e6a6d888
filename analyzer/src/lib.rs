//! Certified bounds on the expected cost of probabilistic programs.

mod analysis;
mod input;
pub mod semantics;

pub use analysis::{AnalysisError, Certified, Failure, Options, Outcome, Refutation, Violation, analyze};
pub use input::{ReadError, ReadOptions, Source, Warning, dialect_of_path};
