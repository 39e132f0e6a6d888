//! Moving products inside guards, so that only variables are multiplied.
//!
//! Solvers treat a product as an unknown of its own. They miss that n·⟨x⟩ is n·x where x ≥ 0,
//! but they see it of [x ≥ 0]·(n·x).

use std::collections::HashMap;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Factor, Monomial, Poly};

/// Flattening can multiply a term's size. Past this many products, the rest stay as they are.
const MOST_PRODUCTS: usize = 20_000;
/// The work for one term: about a second.
const ALLOWANCE: u64 = 50_000_000;

#[derive(Default)]
pub struct Flattener {
    done: HashMap<Monomial, Poly>,
    begun: usize,
}

impl Flattener {
    /// A term of the same value. Once one has grown too large, the later ones stay as they are.
    pub fn flat(&mut self, term: &Poly) -> Poly {
        work::attempt(ALLOWANCE, || self.sum(term)).unwrap_or_else(|_| {
            self.begun = MOST_PRODUCTS;
            term.clone()
        })
    }

    fn sum(&mut self, term: &Poly) -> Poly {
        term.terms().iter().map(|(monomial, coefficient)| self.product(monomial).scale(coefficient)).sum()
    }

    fn product(&mut self, monomial: &Monomial) -> Poly {
        if let Some(known) = self.done.get(monomial) {
            return known.clone();
        }
        let mut rest = monomial.clone();
        let last = rest.iter().rposition(|factor| factor.guarded().is_some()).filter(|_| self.begun < MOST_PRODUCTS);
        let Some(Factor::Guarded(guarded)) = last.map(|position| rest.remove(position)) else {
            return monomial.clone().into();
        };
        self.begun += 1;
        let margin = self.sum(&guarded.margin);
        let flat = self.sum(&(&guarded.body * &rest.into())).when(&margin);
        self.done.insert(monomial.clone(), flat.clone());
        flat
    }
}
