//! Inequalities `goal ≥ 0` on a region: as constraints on a template's unknowns, and as proofs.

mod cases;
mod constraints;
mod guesses;
mod handelman;
mod laws;
mod multipliers;
mod node;
mod prover;
mod refutation;
mod splitting;
mod squares;

#[cfg(test)]
mod tests;

pub use cases::{CutShort, Opaque, for_each_case};
pub use constraints::Constraints;
pub use node::{Node, Product};
pub use prover::Prover;
pub use splitting::next_test;
