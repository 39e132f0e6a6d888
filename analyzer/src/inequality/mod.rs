//! Inequalities `goal ≥ 0` on a region: as constraints on a template's unknowns, and as proofs.

mod cases;
mod constraints;
mod guesses;
mod handelman;
mod multipliers;
mod prover;

pub use cases::{Opaque, for_each_case, next_test};
pub use constraints::Constraints;
pub use prover::{Node, Product, Prover};
