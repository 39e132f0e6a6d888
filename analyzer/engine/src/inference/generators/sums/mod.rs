//! Sums over a distance, by the variable drift theorem: a cycle costs the sum, over the distance to its exit, of the
//! cost of a round divided by the distance that it gains. That gives quotients and harmonic numbers.

mod chain;
mod drift;
mod fraction;
mod proposals;

pub use chain::sum_to_exit;
pub use drift::{Drift, drifts, mean_losses};
pub use fraction::{Fraction, factorise};
pub use proposals::{SUMS, rounds_left};
