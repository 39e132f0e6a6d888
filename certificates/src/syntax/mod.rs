//! The syntax of programs and cost expressions. A text is parsed to a [`tree`], which is reduced to
//! the core commands of a [`Program`].

mod application;
mod distribution;
mod error;
mod evaluate;
mod expression;
mod hazard;
mod meter;
mod parse;
mod program;
mod query;
mod reduce;
mod rounds;
mod store;
pub mod tree;

pub use application::Application;
pub use distribution::Distribution;
pub use error::{Problem, SyntaxError};
pub use evaluate::Valuation;
pub use expression::{Comparison, Condition, Expr, Variable};
pub use hazard::{FaultKind, Hazard};
pub(crate) use parse::parse_comparisons;
pub use parse::{parse_valuation, without_comments};
pub use program::{Command, Origin, Place, Procedure, ProcedureId, Program};
pub use query::Query;
pub use store::StoreError;

use reduce::Calls;

/// A range of bytes in a text.
pub type Span = std::ops::Range<usize>;

/// A text's lines, which end at LF, CRLF or CR. The last one is empty if the text ends a line.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split("\r\n").flat_map(|part| part.split(['\n', '\r']))
}

impl Program {
    /// Parses `.pw` text.
    pub fn parse(text: &str) -> Result<Self, SyntaxError> {
        let (tree, budget) = parse::program(text, &Valuation::new())?;
        reduce::program(tree, budget, Calls::Kept)
    }

    /// The program that does from any store what the text does from one with these values. Its parameters are read as
    /// their values, it starts by assigning the other variables, and main has its procedures in place.
    pub fn parse_at(text: &str, values: &Valuation) -> Result<Self, SyntaxError> {
        let (tree, budget) = parse::program(text, values)?;
        reduce::program(tree, budget, Calls::InPlace)
    }
}
