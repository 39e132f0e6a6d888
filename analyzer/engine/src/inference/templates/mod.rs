//! Templates, which are piecewise polynomials with unknown coefficients, and their linear programs.

mod builder;
mod effort;
mod grading;
mod quality;
mod shape;
mod slack;
mod solution;
mod splits;
mod system;
mod variables;

pub use builder::{MOST_PIECES, flat_template, template};
pub use effort::{Demon, Detail, Effort, MOST_EXTRA_DEGREE, efforts};
pub use quality::{NEGLIGIBLE, VERY_LOOSE, gain, typical_for};
pub use shape::{Shape, data_variables, varying_tests};
pub use solution::{Objective, Solution, solve};
pub use splits::{add_branches, add_distinct, add_new_forms, sign_splits, value_splits, written_tests};
pub use system::{Recursion, System};
pub use variables::{active_variables, cost_variables};
