//! Writing an expectation more simply, without changing its value.

mod extrema;
mod idle;
mod rewriting;

pub use extrema::shortest_text;
pub use rewriting::{applied, simplifications, simplified};
