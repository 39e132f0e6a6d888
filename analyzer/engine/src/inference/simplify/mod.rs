//! Writing an expectation more simply, without changing its value.

mod coefficients;
mod extrema;
mod idle;
mod rewriting;

pub use coefficients::with_short_coefficients;
pub use extrema::shortest_text;
pub use rewriting::{applied, simplifications, simplified};
