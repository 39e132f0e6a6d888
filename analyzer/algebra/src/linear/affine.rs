//! The rows of a linear program.

use crate::budget::work;
use crate::terms::{Factor, Poly, Q, Unknown};

/// A constant plus multiples of unknowns, in order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Affine {
    pub(super) terms: Vec<(Unknown, Q)>,
    pub(super) constant: Q,
}

impl Affine {
    /// The polynomial, unless it has anything but unknowns.
    pub fn new(poly: &Poly) -> Option<Affine> {
        let (constant, terms) = poly.split_constant();
        let terms = terms.iter().map(|(monomial, coefficient)| match monomial[..] {
            [Factor::Unknown(unknown)] => Some((unknown, coefficient.clone())),
            _ => None,
        });
        Some(Affine { terms: terms.collect::<Option<_>>()?, constant })
    }

    /// The constant 0.
    pub fn zero() -> Affine {
        Affine { terms: Vec::new(), constant: Q::ZERO }
    }

    /// Adds a constant, or a multiple of an unknown that comes after all those so far.
    pub fn append(&mut self, unknown: Option<Unknown>, coefficient: Q) {
        debug_assert!(unknown.is_none() || self.terms.last().map(|term| term.0) < unknown);
        match unknown {
            Some(unknown) => self.terms.push((unknown, coefficient)),
            None => self.constant = &self.constant + &coefficient,
        }
    }

    fn position(&self, unknown: Unknown) -> Option<usize> {
        self.terms.binary_search_by_key(&unknown, |term| term.0).ok()
    }

    pub(super) fn slope(&self, unknown: Unknown) -> Option<&Q> {
        Some(&self.terms[self.position(unknown)?].1)
    }

    pub(super) fn value(&self, values: &[Q]) -> Q {
        self.terms
            .iter()
            .fold(self.constant.clone(), |sum, (unknown, slope)| &sum + &(slope * &values[unknown.0 as usize]))
    }

    /// What `unknown` must be for this to be 0.
    pub(super) fn solved_for(mut self, unknown: Unknown) -> Affine {
        let position = self.position(unknown).expect("a pivot occurs in its row");
        let scale = -&self.terms.remove(position).1.recip();
        self.terms.iter_mut().map(|term| &mut term.1).chain([&mut self.constant]).for_each(|q| *q = &*q * &scale);
        self
    }

    pub(super) fn substitute(&mut self, unknown: Unknown, value: &Affine) {
        let Some(position) = self.position(unknown) else { return };
        let weight = self.terms.remove(position).1;
        work::spend(value.terms.len() + self.terms.len() / 4);
        self.constant = &self.constant + &(&weight * &value.constant);
        let mut merged = Vec::with_capacity(self.terms.len() + value.terms.len());
        let mut own = std::mem::take(&mut self.terms).into_iter().peekable();
        for (unknown, slope) in &value.terms {
            while let Some(earlier) = own.next_if(|term| term.0 < *unknown) {
                merged.push(earlier);
            }
            let added = &weight * slope;
            let sum = match own.next_if(|term| term.0 == *unknown) {
                Some((_, earlier)) => &earlier + &added,
                None => added,
            };
            if !sum.is_zero() {
                merged.push((*unknown, sum));
            }
        }
        merged.extend(own);
        self.terms = merged;
    }

    /// The signed distance from the origin to where this is 0, in the maximum norm.
    pub(super) fn distance(&self) -> f64 {
        work::spend(self.terms.len() / 8);
        self.constant.to_f64() / self.terms.iter().map(|term| term.1.to_f64().abs()).sum::<f64>()
    }
}
