//! Rewriting a tree: new costs, and `.pw` forms in place of those that `.pw` lacks.

mod choices;
mod costs;

mod renaming;

pub use choices::hoist_choices_from_conditions;
pub use costs::{charge_iterations, charge_variable, counters};
pub use renaming::{Renaming, avoid_built_ins, avoid_keywords, rename_variables};
