//! Expressions and conditions over numbered variables.

use super::number::{Number, TooLarge, Work, from_ratio};
use std::collections::BTreeMap;
use tickproof_certificate::syntax::{Comparison, Condition, Expr, Variable};

/// A variable's index in a list of values.
pub type Slot = usize;

/// The slots of the variables met so far.
#[derive(Default)]
pub struct Slots(pub BTreeMap<Variable, Slot>);

pub enum Formula {
    Constant(Number),
    Variable(Slot),
    Sum(Vec<Formula>),
    Product(Vec<Formula>),
    Power(Box<Formula>, usize),
    Max(Box<[Formula; 2]>),
    Min(Box<[Formula; 2]>),
    Bracket(Box<Test>),
}

pub enum Test {
    Compare(Formula, Comparison, Formula),
    Not(Box<Test>),
    All(Vec<Test>),
    Any(Vec<Test>),
}

impl Slots {
    pub fn of(&mut self, variable: &Variable) -> Slot {
        let next = self.0.len();
        *self.0.entry(variable.clone()).or_insert(next)
    }

    pub fn formula(&mut self, expression: &Expr) -> Formula {
        match expression {
            Expr::Number(number) => Formula::Constant(from_ratio(number).into()),
            Expr::Variable(variable) => Formula::Variable(self.of(variable)),
            Expr::Reference(_) => Formula::Constant(Number::ZERO),
            Expr::Sum(parts) => Formula::Sum(parts.iter().map(|part| self.formula(part)).collect()),
            Expr::Product(parts) => Formula::Product(parts.iter().map(|part| self.formula(part)).collect()),
            Expr::Power(base, exponent) => Formula::Power(self.formula(base).into(), *exponent),
            Expr::Max(a, b) => Formula::Max([self.formula(a), self.formula(b)].into()),
            Expr::Min(a, b) => Formula::Min([self.formula(a), self.formula(b)].into()),
            Expr::Bracket(condition) => Formula::Bracket(self.test(condition).into()),
        }
    }

    pub fn test(&mut self, condition: &Condition) -> Test {
        match condition {
            Condition::Constant(true) => Test::All(Vec::new()),
            Condition::Constant(false) => Test::Any(Vec::new()),
            Condition::Compare(left, comparison, right) => {
                Test::Compare(self.formula(left), *comparison, self.formula(right))
            }
            Condition::Not(inner) => Test::Not(self.test(inner).into()),
            Condition::And(parts) => Test::All(parts.iter().map(|part| self.test(part)).collect()),
            Condition::Or(parts) => Test::Any(parts.iter().map(|part| self.test(part)).collect()),
        }
    }
}

impl Formula {
    #[inline]
    pub fn value(&self, values: &[Number], work: &mut Work) -> Result<Number, TooLarge> {
        let leaf = match self {
            Formula::Constant(number) => number,
            Formula::Variable(slot) => &values[*slot],
            _ => return self.compound_value(values, work),
        };
        *work += leaf.size();
        Ok(leaf.clone())
    }

    fn compound_value(&self, values: &[Number], work: &mut Work) -> Result<Number, TooLarge> {
        *work += 1;
        match self {
            Formula::Constant(_) | Formula::Variable(_) => self.value(values, work),
            Formula::Sum(parts) => {
                parts.iter().try_fold(Number::ZERO, |sum, part| sum.plus(&part.value(values, work)?, work))
            }
            Formula::Product(parts) => {
                parts.iter().try_fold(Number::ONE, |product, part| product.times(&part.value(values, work)?, work))
            }
            Formula::Power(base, exponent) => {
                let base = base.value(values, work)?;
                *work += *exponent as Work;
                (0..*exponent).try_fold(Number::ONE, |power, _| power.times(&base, work))
            }
            Formula::Max(pair) => Ok(pair[0].value(values, work)?.max(pair[1].value(values, work)?)),
            Formula::Min(pair) => Ok(pair[0].value(values, work)?.min(pair[1].value(values, work)?)),
            Formula::Bracket(test) => Ok(Number::Small(test.holds(values, work)?.into())),
        }
    }

    /// max(0, its value).
    pub fn norm(&self, values: &[Number], work: &mut Work) -> Result<Number, TooLarge> {
        Ok(self.value(values, work)?.max(Number::ZERO))
    }
}

impl Test {
    pub fn holds(&self, values: &[Number], work: &mut Work) -> Result<bool, TooLarge> {
        *work += 1;
        match self {
            Test::Compare(left, comparison, right) => {
                Ok(comparison.holds(&left.value(values, work)?, &right.value(values, work)?))
            }
            Test::Not(inner) => Ok(!inner.holds(values, work)?),
            Test::All(parts) => parts.iter().try_fold(true, |all, part| Ok(all && part.holds(values, work)?)),
            Test::Any(parts) => parts.iter().try_fold(false, |any, part| Ok(any || part.holds(values, work)?)),
        }
    }
}
