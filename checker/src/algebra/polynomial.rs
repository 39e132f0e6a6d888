//! Canonical polynomials over atoms.

use super::{Id, Number};
use smallvec::{SmallVec, smallvec};
use tickproof_certificate::limits::{Budget, Limit};

/// A sorted list of atoms, and its coefficient.
pub type Monomial = (SmallVec<[Id; 4]>, Number);

/// The monomials' lists are sorted and distinct, and no coefficient is 0: equal polynomials are equal lists.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(Vec<Monomial>);

impl Polynomial {
    pub fn atom(atom: Id) -> Self {
        Polynomial(vec![(smallvec![atom], Number::ONE)])
    }

    pub fn monomials(&self) -> &[Monomial] {
        &self.0
    }

    /// Expands Σ coefficient · Π factors.
    pub fn expand<'a>(
        products: impl Iterator<Item = (&'a Number, impl Iterator<Item = &'a Polynomial>)>,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let mut monomials = Vec::new();
        for (coefficient, mut factors) in products {
            let start = Polynomial(vec![(SmallVec::new(), coefficient.clone())]);
            monomials.extend(factors.try_fold(start, |all, factor| all.times(factor, budget))?.0);
        }
        Self::collect(monomials, budget)
    }

    fn times(&self, other: &Self, budget: &mut Budget) -> Result<Self, Limit> {
        budget.spend(self.0.len().saturating_mul(other.0.len()))?;
        let mut monomials = Vec::with_capacity(self.0.len() * other.0.len());
        for (left, a) in &self.0 {
            for (right, b) in &other.0 {
                budget.spend((left.len() + right.len()) / 4)?;
                let mut atoms: SmallVec<_> = left.iter().chain(right).copied().collect();
                atoms.sort_unstable();
                monomials.push((atoms, a.times(b).paid(budget)?));
            }
        }
        Self::collect(monomials, budget)
    }

    /// Sorts, adds up like monomials and drops zeros.
    fn collect(mut monomials: Vec<Monomial>, budget: &mut Budget) -> Result<Self, Limit> {
        monomials.sort_by(|a, b| a.0.cmp(&b.0));
        let mut collected: Vec<Monomial> = Vec::with_capacity(monomials.len());
        for (atoms, coefficient) in monomials {
            match collected.last_mut() {
                Some((last, sum)) if *last == atoms => *sum = sum.plus(&coefficient).paid(budget)?,
                _ => collected.push((atoms, coefficient)),
            }
        }
        collected.retain(|(_, coefficient)| *coefficient != Number::ZERO);
        collected.shrink_to_fit();
        Ok(Polynomial(collected))
    }
}
