//! Monomials as lists of factors.

use super::{Factor, Monomial};
use smallvec::SmallVec;
use std::ops::{Deref, DerefMut};

impl Monomial {
    /// The monomial 1.
    pub fn new() -> Monomial {
        Monomial::default()
    }

    pub(super) fn with_capacity(capacity: usize) -> Monomial {
        Monomial(SmallVec::with_capacity(capacity))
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
