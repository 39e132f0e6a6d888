//! The values of expressions and conditions at a store.

use super::application::power;
use super::{Condition, Expr, Variable};
use crate::limits::{BASE_WORK, Budget, Limit};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::collections::BTreeMap;

/// The values of the variables. One that is missing is 0.
pub type Valuation = BTreeMap<Variable, BigRational>;

/// Two integers are added without a search for common factors, which would take most of the time.
fn add(a: BigRational, b: BigRational) -> BigRational {
    if a.is_integer() && b.is_integer() { (a.numer() + b.numer()).into() } else { a + b }
}

fn multiply(a: BigRational, b: BigRational) -> BigRational {
    if a.is_integer() && b.is_integer() { (a.numer() * b.numer()).into() } else { a * b }
}

impl Expr {
    /// Its exact value. Like a variable that the store lacks, a reference counts as 0.
    pub fn value(&self, at: &Valuation) -> Result<BigRational, Limit> {
        self.evaluate(at, &mut Budget(BASE_WORK))
    }

    /// Its exact value, as [`value`](Self::value) gives it, with the work paid from `budget`.
    pub fn evaluate(&self, at: &Valuation, budget: &mut Budget) -> Result<BigRational, Limit> {
        let value = match self {
            Expr::Number(number) => number.clone(),
            Expr::Variable(variable) => at.get(variable).cloned().unwrap_or_default(),
            Expr::Apply(application) => application.try_map(|argument| argument.evaluate(at, budget))?.value(budget)?,
            Expr::Reference(_) => BigRational::zero(),
            Expr::Sum(parts) => parts.iter().try_fold(BigRational::zero(), |sum, part| {
                let part = part.evaluate(at, budget)?;
                budget.computed(add(sum, part))
            })?,
            Expr::Product(parts) => parts.iter().try_fold(BigRational::one(), |product, part| {
                let part = part.evaluate(at, budget)?;
                budget.computed(multiply(product, part))
            })?,
            Expr::Power(base, exponent) => power(&base.evaluate(at, budget)?, &BigInt::from(*exponent))?,
            Expr::Max(a, b) => ordered(a.evaluate(at, budget)?, b.evaluate(at, budget)?).1,
            Expr::Min(a, b) => ordered(a.evaluate(at, budget)?, b.evaluate(at, budget)?).0,
            Expr::Bracket(condition) => BigInt::from(condition.evaluate(at, budget)?).into(),
        };
        budget.computed(value)
    }
}

/// The smaller and the larger, by subtraction: comparing two long fractions directly would recurse very deeply.
fn ordered(a: BigRational, b: BigRational) -> (BigRational, BigRational) {
    if (&a - &b).is_positive() { (b, a) } else { (a, b) }
}

impl Condition {
    /// Whether it holds at a store.
    pub fn holds(&self, at: &Valuation) -> Result<bool, Limit> {
        self.evaluate(at, &mut Budget(BASE_WORK))
    }

    /// Whether it holds, with the work paid from `budget`.
    pub fn evaluate(&self, at: &Valuation, budget: &mut Budget) -> Result<bool, Limit> {
        match self {
            Condition::Constant(value) => Ok(*value),
            Condition::Compare(left, comparison, right) => {
                let gap = add(left.evaluate(at, budget)?, -right.evaluate(at, budget)?);
                Ok(comparison.holds(gap.numer(), &BigInt::ZERO))
            }
            Condition::Not(inner) => Ok(!inner.evaluate(at, budget)?),
            Condition::And(parts) => parts.iter().try_fold(true, |all, part| Ok(all && part.evaluate(at, budget)?)),
            Condition::Or(parts) => parts.iter().try_fold(false, |any, part| Ok(any || part.evaluate(at, budget)?)),
        }
    }
}
