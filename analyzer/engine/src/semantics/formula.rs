//! Expressions and conditions over numbered variables.

use super::number::{Number, TooLarge, Work};
use std::collections::BTreeMap;
use std::convert::Infallible;
use tickproof_algebra::terms::bignum::from_ratio;
use tickproof_certificate::syntax::{Application, Comparison, Condition, Expr, Variable};

/// A variable's index in a list of values.
pub type Slot = usize;

/// The slots of the variables met so far.
#[derive(Default)]
pub struct Slots(pub BTreeMap<Variable, Slot>);

/// What a formula reads.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Memory {
    pub values: Vec<Number>,
    /// The draws that the running statement has made, by number.
    pub drawn: Vec<Option<Number>>,
}

/// Why a formula has no value yet.
pub enum Interruption {
    /// Evaluation has come to this draw, which must be made first. So one that it skips is never made.
    Undrawn(usize),
    TooLarge,
}

impl From<TooLarge> for Interruption {
    fn from(_: TooLarge) -> Self {
        Interruption::TooLarge
    }
}

pub enum Formula {
    Constant(Number),
    Variable(Slot),
    Draw(usize),
    Sum(Vec<Formula>),
    Product(Vec<Formula>),
    Power(Box<Formula>, usize),
    Max(Box<[Formula; 2]>),
    Min(Box<[Formula; 2]>),
    Bracket(Box<Test>),
    Application(Box<Application<Formula>>),
}

pub enum Test {
    Compare(Formula, Comparison, Formula),
    Not(Box<Test>),
    All(Vec<Test>),
    Any(Vec<Test>),
}

/// A probability that reads the store.
pub struct Chance {
    value: Formula,
    divisors: Vec<Formula>,
}

impl Slots {
    pub fn of(&mut self, variable: &Variable) -> Slot {
        let next = self.0.len();
        *self.0.entry(variable.clone()).or_insert(next)
    }

    pub fn formula(&mut self, expression: &Expr) -> Formula {
        match expression {
            Expr::Number(number) => Formula::Constant(from_ratio(number).into()),
            Expr::Variable(variable) => {
                variable.draw_number().map_or_else(|| Formula::Variable(self.of(variable)), Formula::Draw)
            }
            Expr::Apply(application) => {
                let Ok(application) = application.try_map(|argument| Ok::<_, Infallible>(self.formula(argument)));
                Formula::Application(application.into())
            }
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

    pub fn chance(&mut self, probability: &Expr) -> Chance {
        let divisors = probability.applications().into_iter().filter_map(|application| match application {
            Application::Reciprocal(divisor) => Some(self.formula(divisor)),
            _ => None,
        });
        let divisors = divisors.collect();
        Chance { value: self.formula(probability), divisors }
    }
}

impl Formula {
    #[inline]
    pub fn value(&self, memory: &Memory, work: &mut Work) -> Result<Number, Interruption> {
        let leaf = match self {
            Formula::Constant(number) => number,
            Formula::Variable(slot) => &memory.values[*slot],
            _ => return self.compound_value(memory, work),
        };
        *work += leaf.size();
        Ok(leaf.clone())
    }

    fn compound_value(&self, memory: &Memory, work: &mut Work) -> Result<Number, Interruption> {
        *work += 1;
        match self {
            Formula::Constant(_) | Formula::Variable(_) => self.value(memory, work),
            Formula::Draw(number) => memory.drawn.get(*number).cloned().flatten().ok_or(Interruption::Undrawn(*number)),
            Formula::Sum(parts) => {
                parts.iter().try_fold(Number::ZERO, |sum, part| Ok(sum.plus(&part.value(memory, work)?, work)?))
            }
            Formula::Product(parts) => {
                parts.iter().try_fold(Number::ONE, |product, part| Ok(product.times(&part.value(memory, work)?, work)?))
            }
            Formula::Power(base, exponent) => Ok(base.value(memory, work)?.power(*exponent as u64, work)?),
            Formula::Max(pair) => Ok(pair[0].value(memory, work)?.max(pair[1].value(memory, work)?)),
            Formula::Min(pair) => Ok(pair[0].value(memory, work)?.min(pair[1].value(memory, work)?)),
            Formula::Bracket(test) => Ok(Number::Small(test.holds(memory, work)?.into())),
            Formula::Application(application) => {
                let application = application.try_map(|argument| argument.value(memory, work))?;
                Ok(super::functions::apply(&application, work)?)
            }
        }
    }

    /// max(0, its value).
    pub fn norm(&self, memory: &Memory, work: &mut Work) -> Result<Number, Interruption> {
        Ok(self.value(memory, work)?.max(Number::ZERO))
    }
}

impl Test {
    pub fn holds(&self, memory: &Memory, work: &mut Work) -> Result<bool, Interruption> {
        *work += 1;
        match self {
            Test::Compare(left, comparison, right) => {
                Ok(comparison.holds(&left.value(memory, work)?, &right.value(memory, work)?))
            }
            Test::Not(inner) => Ok(!inner.holds(memory, work)?),
            Test::All(parts) => parts.iter().try_fold(true, |all, part| Ok(all && part.holds(memory, work)?)),
            Test::Any(parts) => parts.iter().try_fold(false, |any, part| Ok(any || part.holds(memory, work)?)),
        }
    }
}

impl Chance {
    pub fn divides_by_zero(&self, memory: &Memory, work: &mut Work) -> Result<bool, Interruption> {
        self.divisors.iter().try_fold(false, |any, divisor| Ok(any || divisor.value(memory, work)? == Number::ZERO))
    }

    /// Its value, in which a quotient by 0 is 0, unless that lies outside [0, 1].
    pub fn value(&self, memory: &Memory, work: &mut Work) -> Result<Option<Number>, Interruption> {
        let value = self.value.value(memory, work)?;
        Ok((Number::ZERO..=Number::ONE).contains(&value).then_some(value))
    }
}
