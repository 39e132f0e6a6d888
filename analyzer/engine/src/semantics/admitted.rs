//! Moving a store into a program's domain, which few stores meet by chance if it has equations.

use crate::survey::Domain;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use std::collections::BTreeSet;
use tickproof_certificate::limits::{BASE_WORK, Budget};
use tickproof_certificate::syntax::{Comparison, Condition, Expr, Valuation, Variable};

/// Mending one condition may break another, so they are gone over this many times.
const PASSES: usize = 6;

/// A store of the domain that is near this one, if one is found.
pub fn admitted(domain: &Domain, parameters: &BTreeSet<Variable>, store: Valuation) -> Option<Valuation> {
    let mut mender = Mender { store, parameters, turn: 0 };
    while mender.turn < PASSES {
        if domain.admits(&mender.store) {
            mender.store.retain(|_, value| !value.is_zero());
            return Some(mender.store);
        }
        domain.conjuncts().iter().for_each(|conjunct| mender.mend(conjunct, true));
        mender.turn += 1;
    }
    None
}

struct Mender<'p> {
    store: Valuation,
    parameters: &'p BTreeSet<Variable>,
    /// Picks among the variables and the alternatives.
    turn: usize,
}

impl Mender<'_> {
    /// Tries to give the condition this value.
    fn mend(&mut self, condition: &Condition, value: bool) {
        if condition.evaluate(&self.store, &mut Budget(BASE_WORK)) != Ok(!value) {
            return;
        }
        match (condition, value) {
            (Condition::Constant(_), _) => {}
            (Condition::Not(inner), _) => self.mend(inner, !value),
            (Condition::And(parts), true) | (Condition::Or(parts), false) => {
                parts.iter().for_each(|part| self.mend(part, value));
            }
            (Condition::And(parts) | Condition::Or(parts), _) => self.mend(&parts[self.turn % parts.len()], value),
            (Condition::Compare(left, comparison, right), _) => {
                self.solve(left, if value { *comparison } else { comparison.negated() }, right);
            }
        }
    }

    /// Moves one variable to a near value that meets the comparison, were it linear.
    fn solve(&mut self, left: &Expr, comparison: Comparison, right: &Expr) -> Option<()> {
        let variables = &left.variables() | &right.variables();
        let variable = variables.iter().cycle().nth(self.turn)?;
        let start = self.store.get(variable).cloned().unwrap_or_default();
        let mut gap_at = |value: &BigRational| {
            self.store.insert(variable.clone(), value.clone());
            let budget = &mut Budget(BASE_WORK);
            Some(left.evaluate(&self.store, budget).ok()? - right.evaluate(&self.store, budget).ok()?)
        };
        let (next, gap) = (gap_at(&(&start + BigRational::one()))?, gap_at(&start)?);
        let slope = Some(next - &gap).filter(|slope| !slope.is_zero())?;
        let (root, nudge) = if self.parameters.contains(variable) {
            (start - gap / slope, BigRational::new(1.into(), (4 << self.turn).into()))
        } else {
            (start - (gap / slope).round(), BigRational::one())
        };
        let meets = |value: &BigRational| gap_at(value).is_some_and(|gap| comparison.holds(gap.numer(), &BigInt::ZERO));
        // The last value tried stays in the store.
        [root.clone(), &root + &nudge, &root - &nudge].into_iter().find(meets).map(drop)
    }
}
