//! The certificate's rules as functions that build steps. They choose nothing that needs a search.

mod framing;
mod goals;
mod loops;
mod modular;
mod rounds;
mod simplifying;
mod summaries;

pub use framing::{frame, may_escape, multiply};
pub use goals::{complete, is_non_negative, or_zero, proved, settle, weaken, weakening};
pub use loops::{Loop, by_invariant, loop_rule};
pub use modular::{add_cost, combine, in_parts, in_parts_or_jointly, in_parts_or_whole, post_parts, whole_or_in_parts};
pub use rounds::by_rounds;
pub use simplifying::{simplify_bound, with_open_sums, with_simplified_terms};
pub use summaries::{Hypothesis, callee_body, cite_assumed, induct, prove_hypotheses, through_summary};
