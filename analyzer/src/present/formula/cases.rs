//! What a term comes to in one case of a proof.

use super::terms::{Atom, TermId, Terms, Threshold};
use num_bigint::BigInt;
use std::collections::HashMap;

/// The facts in force, as a stack that follows the proof's tree.
#[derive(Default)]
pub struct Assumptions {
    forms: Vec<TermId>,
    /// For each form, the best lower bound after each assumption about it.
    bounds: HashMap<TermId, Vec<BigInt>>,
}

impl Assumptions {
    pub fn depth(&self) -> usize {
        self.forms.len()
    }

    /// Forgets all but the first `depth` assumptions.
    pub fn rewind(&mut self, depth: usize) {
        for form in self.forms.drain(depth..) {
            self.bounds.get_mut(&form).and_then(Vec::pop);
        }
    }

    /// Assumes `fact ≥ 0`.
    pub fn assume(&mut self, terms: &mut Terms, fact: TermId) {
        let Threshold { form, bound } = terms.threshold(fact);
        let bounds = self.bounds.entry(form).or_default();
        bounds.push(bounds.last().map_or(&bound, |known| known.max(&bound)).clone());
        self.forms.push(form);
    }

    /// Whether `fact ≥ 0` follows from one assumption about the same form.
    pub fn knows(&self, terms: &mut Terms, fact: TermId) -> bool {
        let Threshold { form, bound } = terms.threshold(fact);
        self.bounds.get(&form).and_then(|bounds| bounds.last()).is_some_and(|known| *known >= bound)
    }

    /// A term that equals `term` wherever the facts hold, without the guards that they decide.
    pub fn resolve(&self, terms: &mut Terms, term: TermId) -> TermId {
        self.rewrite(terms, term, &mut HashMap::new())
    }

    fn rewrite(&self, terms: &mut Terms, term: TermId, done: &mut HashMap<TermId, TermId>) -> TermId {
        if let Some(&result) = done.get(&term) {
            return result;
        }
        let mut products = Vec::new();
        for (atoms, coefficient) in terms.polynomial(term).iter() {
            let mut product = terms.constant(coefficient.clone());
            for atom in atoms {
                let factor = self.rewrite_atom(terms, atom, done);
                product = terms.times(product, factor);
            }
            products.push(product);
        }
        let result = terms.sum(&products);
        done.insert(term, result);
        result
    }

    fn rewrite_atom(&self, terms: &mut Terms, atom: &Atom, done: &mut HashMap<TermId, TermId>) -> TermId {
        match *atom {
            Atom::Variable(_) => terms.atom(atom.clone()),
            Atom::Group(inner) => self.rewrite(terms, inner, done),
            Atom::When { test, body } => {
                let test = self.rewrite(terms, test, done);
                let complement = terms.complement(test);
                let varies = terms.as_constant(test).is_none();
                let holds = varies && self.knows(terms, test);
                if varies && !holds && self.knows(terms, complement) {
                    return Terms::ZERO;
                }
                let body = self.rewrite(terms, body, done);
                if holds { body } else { terms.when(test, body) }
            }
        }
    }
}
