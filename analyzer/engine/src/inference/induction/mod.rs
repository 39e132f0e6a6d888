//! Induction: from a candidate or a template to a step that closes a cycle, by Park's rule for a loop, a summary for
//! a recursion, and from below a witness or an induction on the depth.

mod approach;
mod calls;
mod candidates;
mod depth;
mod ending;
mod hints;
mod joint;
mod measures;
mod minimum;
mod pieces;
mod template;
mod witness;

pub use approach::{approach_loop, by_levels};
pub use calls::joint_call;
pub use candidates::{fit_inner_loops, prove_invariant};
pub use depth::lower_call;
pub use ending::ending_call;
pub use hints::{by_hint, by_written_summaries, has_written_summary};
pub use joint::joint_invariant;
pub use minimum::by_minimum_of_counters;
pub use template::{Template, aim_for};
pub use witness::{add_given_witness, add_witness};
