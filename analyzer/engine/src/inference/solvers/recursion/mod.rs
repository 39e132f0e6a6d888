//! What recursion needs beyond a polynomial template: lower bounds, the chance of returning, and
//! summaries with harmonic numbers, logarithms and powers.

mod ending;
mod lower;
mod measures;
mod outline;
mod shapes;
mod solver;

pub use ending::ending_call;
pub use lower::lower_call;
pub use solver::Recurrence;
