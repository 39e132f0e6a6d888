//! The syntax of programs and cost expressions, and their parser.

mod distribution;
mod error;
mod expression;
mod lexer;
mod parse_command;
mod parse_expression;
mod parser;
mod program;

pub use distribution::Distribution;
pub use error::{Problem, SyntaxError};
pub use expression::{Comparison, Condition, Expr, Store, Variable};
pub use program::{Command, Place, Procedure, ProcedureId, Program};

/// A range of bytes in a text.
pub type Span = std::ops::Range<usize>;
