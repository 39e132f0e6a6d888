//! Deciding comparisons of integer polynomials, as far as linear reasoning does.

mod knowledge;
mod vocabulary;

pub use knowledge::{Knowledge, Reasoner};
pub use vocabulary::{Vocabulary, tidied};
