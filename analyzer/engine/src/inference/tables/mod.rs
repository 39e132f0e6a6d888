//! Tables: listing the states that a command can reach, with a row for each.
//!
//! `plans` chooses the variables, and `space` finds the states. `rows` has `columns` and `numeric` give the rows their
//! values or, where a test stays symbolic, `symbolic`. `step` holds the result to the goals of the rule `table`.
//! `body` lists only the states near the start.

mod body;
mod bounds;
mod columns;
mod joint;
mod numeric;
mod piecewise;
mod plans;
mod rows;
mod solver;
mod space;
mod step;
mod symbolic;

pub use body::with_body_listed;
pub use joint::{admit_inner_loops, close_table, joint_table};
pub use solver::{comes_first, first_table, last_table, tabulate_program, whole_table};
pub use space::MOST_STATES;
