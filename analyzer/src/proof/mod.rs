//! Derivations, and writing them out as certificates.

mod certificate;
mod inductions;
mod step;
mod support;
mod terms;
mod version;

#[cfg(test)]
mod tests;

pub use certificate::{Derivation, write_certificate};
pub use step::{Goal, Operand, Question, Step, Summary, SummaryId};
