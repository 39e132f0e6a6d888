//! The assumptions of one case of a proof.

use super::terms::Built;
use super::{Id, Number, Terms};
use rustc_hash::FxHashMap;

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
    pub(super) fn decide(&self, terms: &mut Terms, test: Id) -> Built<Option<bool>> {
        if self.knows(terms, test)? {
            return Ok(Some(true));
        }
        let complement = terms.complement(test)?;
        Ok(self.knows(terms, complement)?.then_some(false))
    }
}
