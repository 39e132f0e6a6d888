//! The certificate's rules as functions that build steps. They choose nothing that needs a search.

mod goals;
mod loops;
mod modular;
mod simplifying;
mod summaries;

pub use goals::{complete, is_non_negative, or_zero, proved, settle, weaken};
pub use loops::{Loop, by_invariant, loop_rule};
pub use modular::{add_cost, combine, in_parts, in_parts_or_jointly, in_parts_or_whole, post_parts};
pub use simplifying::{simplify_bound, with_simplified_terms};
pub use summaries::{callee_body, cite, induct, through_summary};
