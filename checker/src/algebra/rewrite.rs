//! Substitution, and resolving guards by what is known.

use super::terms::Built;
use super::{Atom, Few, Id, Ids, Number, Terms};
use rustc_hash::FxHashMap;
use tickproof_certificate::syntax::Variable;

/// What is known in a case: for each form, the best lower bound.
#[derive(Default)]
pub struct Facts {
    bounds: FxHashMap<Id, Number>,
    /// What each assumption replaced, so that leaving a case forgets it.
    trail: Vec<(Id, Option<Number>)>,
}

impl Facts {
    /// The number of assumptions in force.
    pub fn depth(&self) -> usize {
        self.trail.len()
    }

    /// Forgets all but the first `depth` assumptions.
    pub fn rewind(&mut self, depth: usize) {
        for (form, earlier) in self.trail.drain(depth..).rev() {
            match earlier {
                Some(bound) => self.bounds.insert(form, bound),
                None => self.bounds.remove(&form),
            };
        }
    }

    /// Assumes `term ≥ 0`.
    pub fn assume(&mut self, terms: &mut Terms, term: Id) -> Built<()> {
        let threshold = terms.threshold(term)?;
        let known = self.knows(terms, term)?;
        self.trail.push((threshold.form, self.bounds.get(&threshold.form).cloned()));
        if !known {
            self.bounds.insert(threshold.form, threshold.bound);
        }
        Ok(())
    }

    /// Whether `term ≥ 0` follows from one assumption about the same form.
    pub fn knows(&self, terms: &mut Terms, term: Id) -> Built<bool> {
        let threshold = terms.threshold(term)?;
        let Some(known) = self.bounds.get(&threshold.form) else { return Ok(false) };
        Ok(!known.minus(&threshold.bound).paid(terms.budget())?.is_negative())
    }

    /// The truth of `test ≥ 0`, if it is known.
    fn decide(&self, terms: &mut Terms, test: Id) -> Built<Option<bool>> {
        if self.knows(terms, test)? {
            return Ok(Some(true));
        }
        let complement = terms.complement(test)?;
        Ok(self.knows(terms, complement)?.then_some(false))
    }
}

/// Rebuilds terms, each once: those in `done` are replaced, and guards that `facts` decide go.
struct Rewriter<'a> {
    terms: &'a mut Terms,
    facts: Option<&'a Facts>,
    done: FxHashMap<Id, Id>,
}

impl Rewriter<'_> {
    fn rewrite(&mut self, term: Id) -> Built {
        self.terms.budget().spend(1)?;
        if let Some(&result) = self.done.get(&term) {
            return Ok(result);
        }
        let result = match self.terms.atom(term) {
            Some(Atom::Variable(_)) => term,
            Some(&Atom::When([test, body])) => self.guarded(term, test, body)?,
            None => self.polynomial(term)?,
        };
        self.done.insert(term, result);
        Ok(result)
    }

    fn guarded(&mut self, term: Id, test: Id, body: Id) -> Built {
        let new_test = self.rewrite(test)?;
        let verdict = match (self.terms.as_constant(new_test), self.facts) {
            (Some(value), _) => Some(!value.is_negative()),
            (None, Some(facts)) => facts.decide(self.terms, new_test)?,
            (None, None) => None,
        };
        if verdict == Some(false) {
            return Ok(self.terms.zero);
        }
        let new_body = self.rewrite(body)?;
        match verdict {
            Some(_) => Ok(new_body),
            None if (new_test, new_body) == (test, body) => Ok(term),
            None => self.terms.when(new_test, new_body),
        }
    }

    fn polynomial(&mut self, term: Id) -> Built {
        let (mut products, mut changed) = (Few::new(), false);
        for (atoms, coefficient) in self.terms.polynomial(term).monomials() {
            let factors = atoms.iter().map(|&atom| self.rewrite(atom)).collect::<Built<Ids>>()?;
            changed |= factors != *atoms;
            products.push((coefficient.clone(), factors));
        }
        if changed { self.terms.sum(products) } else { Ok(term) }
    }
}

impl Terms {
    /// `term[variable / value]`.
    pub fn substitute(&mut self, term: Id, variable: &Variable, value: Id) -> Built {
        let done = FxHashMap::from_iter([(self.variable(variable)?, value)]);
        Rewriter { terms: self, facts: None, done }.rewrite(term)
    }

    /// A term that equals `term` wherever the facts hold.
    pub fn resolve(&mut self, term: Id, facts: &Facts) -> Built {
        Rewriter { terms: self, facts: Some(facts), done: FxHashMap::default() }.rewrite(term)
    }
}
