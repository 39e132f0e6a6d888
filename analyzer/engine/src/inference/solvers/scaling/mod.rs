//! Loops that are bounded with `bits`, `isqrt` or `div`. The way in which a variable changes
//! suggests an atom, and a template finds the polynomial that goes with it.

mod changes;
mod exact;
mod measures;
mod solver;

pub use solver::Scaling;
