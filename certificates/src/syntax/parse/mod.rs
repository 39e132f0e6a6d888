//! From a text to its tree: section 1 of the specification.

mod assignment;
mod condition;
mod constant;
mod cursor;
mod declaration;
mod draw;
mod expression;
mod function;
mod lexer;
mod procedure;
mod query;
mod statement;
mod store;

pub(crate) use condition::parse_comparisons;
pub use lexer::without_comments;
pub(super) use procedure::program;
pub use store::parse_valuation;
