//! What the enclosing guards say, so that a subtraction that cannot go below 0 is left alone.

use crate::logic::{Knowledge, Reasoner};
use crate::term::Term;
use std::rc::Rc;
use tickproof_certificate::syntax::Comparison;

/// What is known of the variables, which are natural numbers. Terms here have ordinary subtraction.
#[derive(Clone)]
pub struct Facts {
    known: Knowledge,
    reasoner: Rc<Reasoner>,
}

impl Facts {
    pub fn new() -> Self {
        Facts { known: Knowledge::default(), reasoner: Reasoner::new().into() }
    }

    /// These facts, and those that follow from the condition.
    pub fn given(&self, condition: &Term) -> Self {
        let conjuncts = if let Term::And(parts) = condition { &parts[..] } else { std::slice::from_ref(condition) };
        Facts { known: self.known.with(conjuncts), reasoner: self.reasoner.clone() }
    }

    pub fn forget(&mut self, variable: &str) {
        self.known.forget(variable);
    }

    pub fn forget_all(&mut self) {
        self.known = Knowledge::default();
    }

    pub fn is_never_negative(&self, term: &Term) -> bool {
        self.is_always(term, Comparison::AtLeast)
    }

    pub fn is_always_positive(&self, term: &Term) -> bool {
        self.is_always(term, Comparison::Greater)
    }

    fn is_always(&self, term: &Term, comparison: Comparison) -> bool {
        let signs: Vec<_> =
            term.names().map(|name| Term::name(name).compare(Comparison::AtLeast, Term::integer(0))).collect();
        self.reasoner.implies(&self.known.with(&signs), &term.clone().compare(comparison, Term::integer(0)))
    }
}
