//! What a `.pgcl` file declares.

use tickproof_certificate::syntax::Span;

/// A variable, and the values that it may start with.
pub struct Declaration {
    pub(super) name: String,
    pub(super) span: Span,
    pub(super) sort: Sort,
}

pub(super) enum Sort {
    Natural,
    Boolean,
}
