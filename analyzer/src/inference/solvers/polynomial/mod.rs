//! The polynomial solver: invariants and summaries from templates.

mod calls;
mod candidates;
mod crossings;
mod invariants;
mod loops;
mod lower;
mod procedures;
mod solver;

pub use calls::joint_call;
#[cfg(test)]
pub use candidates::prove_invariant;
pub use candidates::{add_witness, fit_inner_loops};
pub use loops::{joint_invariant, upper_with_atoms};
pub use procedures::{recursive_group, shapes_of_summaries, summary_templates};
pub use solver::Polynomial;
