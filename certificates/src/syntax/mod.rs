//! The syntax of programs and cost expressions, and their parser.

mod distribution;
mod error;
mod expression;
mod lexer;
mod parse_command;
mod parse_expression;
mod parse_store;
mod parser;
mod program;

pub use distribution::Distribution;
pub use error::{Problem, SyntaxError};
pub use expression::{Comparison, Condition, Expr, Store, Variable};
pub use parse_store::parse_store;
pub use program::{Command, Place, Procedure, ProcedureId, Program};

/// A range of bytes in a text.
pub type Span = std::ops::Range<usize>;

/// A text's lines, which end at LF, CRLF or CR. The last one is empty if the text ends a line.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split("\r\n").flat_map(|part| part.split(['\n', '\r']))
}
