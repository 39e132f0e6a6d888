//! Loops and recursive calls, which need a fixed point: one engine tries what the generators propose.

mod advice;
mod dispatch;
mod engine;
mod lower;
mod upper;

pub use advice::advice;
pub use dispatch::{answer_loop, answer_recursive_call};
