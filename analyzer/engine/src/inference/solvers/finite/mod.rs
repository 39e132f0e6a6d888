//! The finite-state solver: it lists the states that a command can reach, and writes a table with a row for each.
//!
//! `plans` chooses the variables, and `space` finds the states. `rows` has `columns` and `numeric` give the rows their
//! values or, where a test stays symbolic, `symbolic`. `step` holds the result to the goals of the rule `table`.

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

pub use joint::{close_table, joint_table};
pub use solver::{Finite, FiniteFirst, tabulate_program};
pub use space::MOST_STATES;
