//! What the parsers of `.imp` and `.pgcl` share: tokens, a cursor over them, and terms.

mod cursor;
mod division;
mod lexer;
mod position;
mod terms;

pub use cursor::Cursor;
pub use division::division_comments;
pub use lexer::{Token, tokens};
pub use position::line_at;
pub use terms::Syntax;
