//! Monomials as lists of factors.

use super::{Factor, Key, Monomial};
use smallvec::SmallVec;
use std::hash::Hasher;
use std::ops::{Deref, DerefMut};

impl Monomial {
    /// The monomial 1.
    pub fn new() -> Monomial {
        Monomial::default()
    }

    pub(super) fn times(&self, other: &Monomial) -> Monomial {
        match (&self[..], &other[..]) {
            ([], factors) | (factors, []) => factors.into(),
            ([a], [b]) => Monomial(SmallVec::from_buf([a.min(b).clone(), a.max(b).clone()])),
            (mut left, mut right) => {
                let mut product = Vec::with_capacity(left.len() + right.len());
                while let (Some(a), Some(b)) = (left.first(), right.first()) {
                    let earlier = if a <= b { &mut left } else { &mut right };
                    product.extend(earlier.split_off_first().cloned());
                }
                product.extend_from_slice(left);
                product.extend_from_slice(right);
                Monomial(SmallVec::from_vec(product))
            }
        }
    }

    /// What these factors must be multiplied by to give it.
    pub fn divided_by(&self, divisor: &[Factor]) -> Option<Monomial> {
        let mut rest = self.clone();
        for factor in divisor {
            let position = rest.iter().position(|other| other == factor)?;
            rest.remove(position);
        }
        Some(rest)
    }

    /// A number whose order is nearly that of monomials, and far quicker to compare. It has a few bits for the
    /// kind and the number of each factor, as far as they fit.
    pub(super) fn rough_rank(&self) -> u128 {
        const KIND_BITS: u32 = 2;
        const KEY_BITS: u32 = 30;
        let leading = |key: Key| (key.finish() >> (u64::BITS - KEY_BITS)) as u32;
        let (mut rank, mut room) = (0, u128::BITS);
        for factor in self {
            let (kind, number, bits) = match factor {
                // 0 is the end of a monomial.
                Factor::Var(variable) => (0, variable.0 + 1, 10),
                Factor::Guarded(guarded) => (1, leading(guarded.key), KEY_BITS),
                Factor::Applied(applied) => (2, leading(applied.key), KEY_BITS),
                Factor::Unknown(unknown) => (3, unknown.0, 18),
            };
            let Some(left) = room.checked_sub(KIND_BITS + bits) else { break };
            let code: u32 = kind << bits | number.min((1 << bits) - 1);
            rank |= u128::from(code) << left;
            room = left;
        }
        rank
    }
}

/// Terms are copied all the time, and `SmallVec`'s own way is slow for one or two factors.
impl From<&[Factor]> for Monomial {
    #[inline]
    fn from(factors: &[Factor]) -> Monomial {
        let mut copy = Monomial::new();
        match factors {
            [] => {}
            [only] => copy.push(only.clone()),
            [first, second] => copy.0 = SmallVec::from_buf([first.clone(), second.clone()]),
            _ => copy.0 = SmallVec::from_vec(factors.to_vec()),
        }
        copy
    }
}

impl From<Factor> for Monomial {
    fn from(factor: Factor) -> Monomial {
        let mut monomial = Monomial::new();
        monomial.push(factor);
        monomial
    }
}

impl Clone for Monomial {
    fn clone(&self) -> Monomial {
        self[..].into()
    }
}

impl Deref for Monomial {
    type Target = SmallVec<[Factor; 2]>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Monomial {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl Extend<Factor> for Monomial {
    fn extend<I: IntoIterator<Item = Factor>>(&mut self, factors: I) {
        factors.into_iter().for_each(|factor| self.push(factor));
    }
}

impl FromIterator<Factor> for Monomial {
    fn from_iter<I: IntoIterator<Item = Factor>>(factors: I) -> Monomial {
        let mut monomial = Monomial::new();
        monomial.extend(factors);
        monomial
    }
}

impl<'m> IntoIterator for &'m Monomial {
    type Item = &'m Factor;
    type IntoIter = std::slice::Iter<'m, Factor>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
