//! Loops and recursive calls, which need a fixed point. Each method of finding one is a [`Solver`].

mod dispatch;
mod exponential;
mod growth;
mod hints;
mod polynomial;
mod portfolio;
mod recursion;
mod scaling;
mod solver;
mod tilted;

#[cfg(test)]
mod tests;

use exponential::Exponential;

pub use dispatch::{answer_loop, answer_recursive_call};
pub use polynomial::add_witness;
pub use solver::Solver;

/// The solvers, in the order in which they are asked.
pub const SOLVERS: &[&dyn Solver] =
    &[&scaling::Scaling, &Exponential::Early, &recursion::Recurrence, &polynomial::Polynomial, &Exponential::Late];
