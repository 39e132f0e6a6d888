//! The `.pgcl` language of the `probably` library, kipro2 and cegispro2.

mod facts;
mod naturals;
mod parser;
mod truncation;

pub use naturals::make_naturals_explicit;
pub use parser::read;

use super::term::Term;
use tickproof_certificate::syntax::Span;

/// A variable, and the values that it may start with.
pub struct Declaration {
    name: String,
    span: Span,
    sort: Sort,
}

enum Sort {
    /// A natural number within these ends.
    Natural {
        low: Term,
        high: Option<Term>,
    },
    Boolean,
}
