//! Loops of a program that is metered for an exponential moment, E[b^cost].
//!
//! With the counter c, a run that goes on with the post-expectation f is worth F = b^c + f in all.
//! The invariant is M·r^d·F − b^c while the loop runs, where d is the distance to its exit: each unit of
//! distance multiplies the moment by a rate r. The least r and M that work at sample stores are then proved.

mod floating;
mod solver;

pub use solver::exponential_moment;
