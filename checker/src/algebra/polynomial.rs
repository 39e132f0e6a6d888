//! Canonical polynomials over atoms.

use super::{Id, Ids, Number};
use tickproof_certificate::limits::{Budget, Limit};

/// A sorted list of atoms, and its coefficient.
pub type Monomial = (Ids, Number);

/// The monomials' lists are sorted and distinct, and no coefficient is 0: equal polynomials are equal lists.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(Vec<Monomial>);

impl Polynomial {
    pub fn atom(atom: Id) -> Self {
        Polynomial(vec![(Ids::from_slice(&[atom]), Number::ONE)])
    }

    pub fn monomials(&self) -> &[Monomial] {
        &self.0
    }

    /// Expands Σ coefficient · Π factors.
    pub fn expand<'a>(
        products: impl Iterator<Item = (&'a Number, impl Iterator<Item = &'a Polynomial>)>,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let mut monomials = Vec::with_capacity(16);
        for (coefficient, mut factors) in products {
            let start = vec![(Ids::new(), coefficient.clone())];
            monomials.extend(factors.try_fold(start, |all, factor| multiply(&all, &factor.0, budget))?);
        }
        collect(monomials, budget).map(Polynomial)
    }
}

/// Every product of a monomial of each list. Like ones can arise only if both lists have several.
fn multiply(these: &[Monomial], those: &[Monomial], budget: &mut Budget) -> Result<Vec<Monomial>, Limit> {
    budget.spend(these.len().saturating_mul(those.len()))?;
    let mut monomials = Vec::with_capacity(these.len() * those.len());
    for (left, a) in these {
        for (right, b) in those {
            budget.spend((left.len() + right.len()) / 4)?;
            let mut atoms: Ids = left.iter().chain(right).copied().collect();
            atoms.sort_unstable();
            monomials.push((atoms, a.times(b).paid(budget)?));
        }
    }
    if these.len().min(those.len()) > 1 { collect(monomials, budget) } else { Ok(monomials) }
}

/// Sorts, adds up like monomials and drops zeros.
fn collect(mut monomials: Vec<Monomial>, budget: &mut Budget) -> Result<Vec<Monomial>, Limit> {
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
    Ok(collected)
}
