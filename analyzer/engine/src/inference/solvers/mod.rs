//! Loops and recursive calls, which need a fixed point. Each method of finding one is a [`Solver`].

mod dispatch;
mod drift;
mod exponential;
mod finite;
mod growth;
mod hints;
mod increments;
mod phases;
mod polynomial;
mod portfolio;
mod race;
mod recursion;
mod scaling;
mod solver;
mod tilted;

#[cfg(test)]
mod tests;

use drift::Drift;
use exponential::Exponential;
use race::Race;

pub use dispatch::{answer_loop, answer_recursive_call};
pub use drift::add_witness;
pub use finite::{MOST_STATES, close_table, tabulate_program};
pub use solver::Solver;

/// The solvers, in the order in which they are asked.
pub const SOLVERS: &[&dyn Solver] = &[
    &finite::FiniteFirst,
    &scaling::Scaling,
    &Drift::Early,
    &Exponential::Early,
    &recursion::Recurrence,
    &Race::Early,
    &polynomial::Polynomial,
    &Race::Late,
    &increments::Increments,
    &phases::Phases,
    &finite::Finite,
    &Drift::Late,
    &Exponential::Late,
];
