//! Deciding comparisons of integer polynomials, as far as linear reasoning does.

mod elimination;
mod knowledge;
mod polynomial;

pub use knowledge::{Constraint, Knowledge, Reasoner};
pub use polynomial::{Polynomial, tidied};
