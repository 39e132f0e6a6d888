//! Where there is no bound: infinite costs, divergence and almost-sure termination.
//!
//! The first two are lower bounds of a special form. `persistence` proposes what keeps a cycle going, `infinity` and
//! `divergence` make invariants of that, and the transformer carries them to the start. `ending` proves termination.

mod divergence;
mod ending;
mod infinity;
mod persistence;
mod purpose;

pub use ending::{by_finite_cost, endings};
pub use purpose::{from_below, lower_call, lower_loop};
