//! Lists of terms that are used again, since most polynomials live too briefly to pay for two allocations.

use super::{Monomial, Poly, Q};
use crate::budget::work;
use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

/// A list with room for more terms than this is not kept.
const MOST_KEPT: usize = 256;
/// A longer list is sorted roughly first, after which sorting it exactly is mostly a single pass.
const FEW_TERMS: usize = 20;

thread_local!(static SPARE: RefCell<Vec<Vec<(Monomial, Q)>>> = const { RefCell::new(Vec::new()) });

/// The terms of a polynomial in the making.
pub(super) struct Terms(Vec<(Monomial, Q)>);

impl Terms {
    pub fn new() -> Terms {
        Terms(SPARE.with_borrow_mut(Vec::pop).unwrap_or_default())
    }

    /// Their sum, whatever their order.
    pub fn sum(mut self) -> Poly {
        work::spend(2 + self.len());
        if !self.is_sorted_by(|a, b| a.0 < b.0) {
            if self.len() > FEW_TERMS {
                self.sort_by_cached_key(|term| term.0.rough_rank());
            }
            self.sort_by(|a, b| a.0.cmp(&b.0));
            self.dedup_by(|later, earlier| {
                let alike = later.0 == earlier.0;
                if alike {
                    earlier.1 = &earlier.1 + &later.1;
                }
                alike
            });
        }
        self.retain(|(_, coefficient)| !coefficient.is_zero());
        self.in_order()
    }

    /// Their sum, if their monomials are distinct and in order, and no coefficient is 0.
    pub fn in_order(mut self) -> Poly {
        let poly = if self.is_empty() { Poly::zero() } else { Poly(self.drain(..).collect()) };
        if self.capacity() <= MOST_KEPT {
            SPARE.with_borrow_mut(|spare| spare.push(self.0));
        }
        poly
    }
}

impl Deref for Terms {
    type Target = Vec<(Monomial, Q)>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Terms {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
