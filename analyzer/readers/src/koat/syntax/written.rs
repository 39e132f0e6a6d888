//! A `.koat` file as it is written.

use crate::term::Term;
use tickproof_certificate::syntax::Span;

pub struct File<'t> {
    pub start: &'t str,
    pub rules: Vec<Rule<'t>>,
    /// Whether it has a form that only KoAT's old dialect reads.
    pub looks_old: bool,
    /// Whether it has a form that only the new dialect reads.
    pub looks_new: bool,
}

pub struct Rule<'t> {
    pub span: Span,
    pub source: &'t str,
    pub parameters: Vec<&'t str>,
    pub cost: Term,
    /// Whether the cost is written so that the old dialect takes 1 for it.
    pub is_cost_disputed: bool,
    pub outcomes: Vec<Outcome<'t>>,
    pub guard: Term,
}

pub struct Outcome<'t> {
    pub weight: Term,
    /// Several only under `Com_k`.
    pub targets: Vec<Target<'t>>,
}

pub struct Target<'t> {
    pub span: Span,
    pub location: &'t str,
    pub arguments: Vec<Term>,
}
