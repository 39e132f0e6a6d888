//! What the parsers of `.imp` and `.pgcl` share: tokens, a cursor over them, and terms.

mod cursor;
mod lexer;
mod terms;

pub use cursor::Cursor;
pub use lexer::{Token, tokens};
pub use terms::Syntax;
