//! Certified bounds on the expected cost of probabilistic programs.

mod algebra;
mod analysis;
mod bignum;
mod claim;
mod domain;
#[doc(hidden)] // For the `tickproof` binary, and no part of the stable API.
pub mod evaluation;
mod inequality;
mod inference;
mod input;
mod linear;
mod outcome;
#[doc(hidden)] // For the `tickproof` binary, and no part of the stable API.
pub mod present;
#[doc(hidden)] // For the `tickproof` binary, and no part of the stable API.
pub mod progress;
mod proof;
mod reach;
mod remedy;
mod roles;
pub mod semantics;
mod stack;
mod support;
mod tail;
mod variance;
mod work;

#[cfg(test)]
mod exhaustion_tests;
#[cfg(test)]
mod testing;

pub use analysis::{Options, analyze};
pub use domain::Domain;
pub use inference::MOST_STATES;
pub use input::{KoatDraws, ReadError, ReadOptions, Source, Warning, dialect_of_path};
pub use outcome::{AnalysisError, Certified, Failure, Outcome, Refutation, Violation};
pub use remedy::helpful_assumption;
#[doc(hidden)] // For the `tickproof` binary, and no part of the stable API.
pub use stack::note_free_stack;
pub use variance::Variance;
