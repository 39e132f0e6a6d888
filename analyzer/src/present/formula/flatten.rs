//! Moving products inside guards, so that only variables are multiplied.
//!
//! Solvers treat a product as an unknown of its own. They miss that n·⟨x⟩ is n·x where x ≥ 0,
//! but they see it of [x ≥ 0]·(n·x).

use super::terms::{Atom, TermId, Terms};
use num_rational::BigRational;
use num_traits::One;
use std::collections::HashMap;

/// Flattening can multiply a term's size. Past this many products, the rest stay as they are.
const MOST_PRODUCTS: usize = 20_000;

#[derive(Default)]
pub struct Flattener {
    done: HashMap<Vec<Atom>, TermId>,
    begun: usize,
}

impl Flattener {
    /// A term of the same value.
    pub fn flat(&mut self, terms: &mut Terms, term: TermId) -> TermId {
        let mut summands = Vec::new();
        for (atoms, coefficient) in terms.polynomial(term).iter() {
            let product = self.product(terms, atoms);
            summands.push(terms.scaled(product, coefficient));
        }
        terms.sum(&summands)
    }

    fn product(&mut self, terms: &mut Terms, atoms: &[Atom]) -> TermId {
        if let Some(&known) = self.done.get(atoms) {
            return known;
        }
        let mut monomial = |atoms: &[Atom]| terms.collect([(atoms.to_vec(), BigRational::one())]);
        // Guarded atoms sort after variables.
        let Some((&Atom::When { test, body }, rest)) = atoms.split_last().filter(|_| self.begun < MOST_PRODUCTS) else {
            return monomial(atoms);
        };
        self.begun += 1;
        let rest = monomial(rest);
        let body = terms.times(body, rest);
        let (test, body) = (self.flat(terms, test), self.flat(terms, body));
        let flat = terms.when(test, body);
        self.done.insert(atoms.into(), flat);
        flat
    }
}
