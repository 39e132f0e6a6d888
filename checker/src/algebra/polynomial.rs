//! Canonical polynomials over atoms.

use super::{Id, Number};
use tickproof_certificate::limits::{Budget, Limit};

/// Monomials with their coefficients. Each monomial is a sorted list of atoms, the monomials are
/// sorted and distinct, and no coefficient is 0: equal polynomials are equal lists.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(Vec<(Vec<Id>, Number)>);

impl Polynomial {
    pub fn atom(atom: Id) -> Self {
        Polynomial(vec![(vec![atom], Number::ONE)])
    }

    pub fn monomials(&self) -> &[(Vec<Id>, Number)] {
        &self.0
    }

    /// Expands Σ coefficient · Π factors.
    pub fn expand<'a>(
        products: impl Iterator<Item = (&'a Number, impl Iterator<Item = &'a Polynomial>)>,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let mut monomials = Vec::new();
        for (coefficient, mut factors) in products {
            let start = Polynomial(vec![(Vec::new(), coefficient.clone())]);
            monomials.extend(factors.try_fold(start, |all, factor| all.times(factor, budget))?.0);
        }
        Self::collect(monomials, budget)
    }

    fn times(&self, other: &Self, budget: &mut Budget) -> Result<Self, Limit> {
        let mut monomials = Vec::new();
        for (left, a) in &self.0 {
            for (right, b) in &other.0 {
                budget.spend(1 + (left.len() + right.len()) / 8)?;
                let mut atoms = [&left[..], right].concat();
                atoms.sort_unstable();
                monomials.push((atoms, a.times(b).paid(budget)?));
            }
        }
        Self::collect(monomials, budget)
    }

    /// Sorts, adds up like monomials and drops zeros.
    fn collect(mut monomials: Vec<(Vec<Id>, Number)>, budget: &mut Budget) -> Result<Self, Limit> {
        monomials.sort_by(|a, b| a.0.cmp(&b.0));
        let mut collected: Vec<(Vec<Id>, Number)> = Vec::new();
        for (atoms, coefficient) in monomials {
            match collected.last_mut() {
                Some((last, sum)) if *last == atoms => *sum = sum.plus(&coefficient).paid(budget)?,
                _ => collected.push((atoms, coefficient)),
            }
        }
        collected.retain(|(_, coefficient)| *coefficient != Number::ZERO);
        Ok(Polynomial(collected))
    }
}
