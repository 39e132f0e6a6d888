//! All printing of programs and expressions, in `.pw`, for a terminal or for LaTeX.
//!
//! `notation` writes terms, with `typeset` for LaTeX's own forms, and is the only code that does.
//! A parsed expression is first turned
//! into one (`lift`) and tidied (`readable`). Whole programs have two layouts: `statements` writes
//! a translation's text, and `listing` the core commands that a proof is about.

mod lift;
mod listing;
mod notation;
mod readable;
mod source_map;
mod statements;
mod typeset;

pub use lift::Lift;
pub use listing::{Draws, Listing, holds_draw};
pub use notation::{Layout, Notation, SOURCE};
pub use source_map::SourceMap;
pub use statements::print;
