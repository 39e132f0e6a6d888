//! Derivations, and writing them out as certificates.

mod certificate;
pub mod claim;
mod inductions;
mod step;
mod support;
mod tables;
mod terms;

mod wide_draws;

#[cfg(test)]
mod tests;

pub use certificate::{Derivation, Ending, write_certificate, written_store};
pub use step::{Goal, Operand, Question, Step, Summary, SummaryId};
pub use tables::{LoopTable, Range, Row, Tables, put_in};
pub use terms::TermTable;
pub use wide_draws::with_draws_as_tables;
