//! The search: climbing the ladder of templates, and proving the best solution.

mod aim;
mod closing;
mod ladder;
mod rounding;

pub use aim::Aim;
pub use ladder::{search, with_templates};
