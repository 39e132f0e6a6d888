//! Quick questions about the stores that a program meets. They serve messages and advice, and no proof rests on them.

mod domain;
mod futility;
pub mod reach;

pub use domain::Domain;
pub use futility::{has_negative_tick, never_passed, placed_warnings, refund, warnings};
