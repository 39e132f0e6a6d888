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
            let start = monomials.len();
            monomials.push((Ids::new(), coefficient.clone()));
            factors.try_for_each(|factor| multiply(&mut monomials, start, &factor.0, budget))?;
        }
        collect(&mut monomials, 0, budget)?;
        Ok(Polynomial(monomials[..].into()))
    }
}

/// Multiplies `list[start..]` by `factor`, in place. Like monomials arise only if both have several.
fn multiply(list: &mut Vec<Monomial>, start: usize, factor: &[Monomial], budget: &mut Budget) -> Result<(), Limit> {
    let end = list.len();
    budget.spend((end - start).saturating_mul(factor.len()))?;
    for index in start..end {
        for (right, b) in factor {
            let (left, a) = &list[index];
            budget.spend((left.len() + right.len()) / 4)?;
            let mut atoms: Ids = left.iter().chain(right).copied().collect();
            atoms.sort_unstable();
            list.push((atoms, a.times(b).paid(budget)?));
        }
    }
    list.drain(start..end);
    if (end - start).min(factor.len()) > 1 { collect(list, start, budget) } else { Ok(()) }
}

/// Sorts `list[start..]`, moves the sum of like monomials into the last of them, and drops zeros.
fn collect(list: &mut Vec<Monomial>, start: usize, budget: &mut Budget) -> Result<(), Limit> {
    list[start..].sort_by(|a, b| a.0.cmp(&b.0));
    for index in start + 1..list.len() {
        if list[index - 1].0 == list[index].0 {
            let earlier = std::mem::replace(&mut list[index - 1].1, Number::ZERO);
            list[index].1 = earlier.plus(&list[index].1).paid(budget)?;
        }
    }
    list.extract_if(start.., |(_, coefficient)| *coefficient == Number::ZERO).for_each(drop);
    Ok(())
}
