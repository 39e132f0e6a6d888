//! A user's question from start to end: what must be refused, what must be assumed, the analysis, and the advice.

mod remedy;
mod reply;
mod variance;

pub use reply::{Reply, ask};
pub use variance::Variance;
