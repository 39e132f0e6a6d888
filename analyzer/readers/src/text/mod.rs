//! What the parsers of `.imp`, `.pgcl` and `.koat` share: tokens, a cursor over them, and terms.

mod cursor;
mod division;
mod lexer;
mod position;
mod terms;

pub use cursor::Cursor;
pub use division::division_comments;
pub use lexer::{Token, prefix, pw_tokens, tokens, tokens_by};
pub use position::line_at;
pub use terms::Syntax;
