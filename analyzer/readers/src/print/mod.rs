//! Printing programs and expressions for people: in `.pw`, for a terminal or for LaTeX.
//!
//! `notation` writes terms, with `typeset` for LaTeX's own forms.
//! A parsed expression is first turned into one (`lift`) and tidied (`readable`). `statements` writes
//! a translation's whole text.

mod lift;
mod notation;
mod readable;
mod source_map;
mod statements;
mod typeset;

pub use lift::Lift;
pub use notation::{Binding, Layout, Notation, SOURCE, binding, function_name};
pub use readable::readable;
pub use source_map::SourceMap;
pub use statements::print;
