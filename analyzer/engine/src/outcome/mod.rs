//! What an analysis gives: a checked certificate, the reason why there is none, or an error.

mod error;
mod verdict;

pub use error::{AnalysisError, FaultingRun};
pub use verdict::{Certified, Failure, Outcome, Refutation, Violation};
