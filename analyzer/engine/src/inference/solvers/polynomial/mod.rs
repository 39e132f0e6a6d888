//! The polynomial solver: invariants and summaries from templates.

mod calls;
mod candidates;
mod crossings;
mod invariants;
mod loops;
mod lower;
mod procedures;
mod shaped;
mod solver;

pub use calls::joint_call;
pub use candidates::{add_witness, add_witness_of_atoms, fit_inner_loops, prove_invariant};
pub use crossings::crossings;
pub use invariants::{Clues, by_template};
pub use loops::{joint_invariant, upper_with_atoms};
pub use procedures::{recursive_group, shapes_of_summaries, summary_templates};
pub use shaped::upper_with_shape;
pub use solver::Polynomial;
