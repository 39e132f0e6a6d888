//! Rewriting a tree: new costs, and `.pw` forms in place of those that `.pw` lacks.

mod breaks;
mod costs;
mod hoisting;
mod renaming;

pub use breaks::remove_breaks;
pub use costs::{charge_iterations, charge_variable, counters};
pub use hoisting::{hoist_choices_from_conditions, hoist_draws_from_ticks};
pub use renaming::{Renaming, avoid_keywords, rename_variables};
