//! Expressions and conditions, and their values at a store.

use crate::limits::{BASE_WORK, BITS, Budget, Limit, bits};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// A variable. The local `a` of procedure `f` is `f.a`, and a statement's k-th draw is `@k`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(Arc<str>);

impl Variable {
    /// The variable of this name.
    pub fn new(name: &str) -> Self {
        Variable(name.into())
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.0
    }

    /// Whether it is a procedure's local.
    pub fn is_local(&self) -> bool {
        self.0.contains('.')
    }

    /// Whether it is a global that the program's author wrote.
    pub fn is_input(&self) -> bool {
        !self.0.contains(['.', '@'])
    }
}

/// The variables' values. One that is missing is 0.
pub type Store = BTreeMap<Variable, BigInt>;

/// An arithmetic or cost expression. Subtraction and division are products with constants.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// An exact number.
    Number(BigRational),
    /// A variable.
    Variable(Variable),
    /// `$k`: a shared term of a certificate or, in a context, the k-th placeholder.
    Reference(usize),
    /// A sum.
    Sum(Vec<Expr>),
    /// A product.
    Product(Vec<Expr>),
    /// A power.
    Power(Box<Expr>, usize),
    /// The larger of two.
    Max(Box<Expr>, Box<Expr>),
    /// The smaller of two.
    Min(Box<Expr>, Box<Expr>),
    /// 1 where the condition holds, otherwise 0.
    Bracket(Box<Condition>),
}

/// A condition on the store.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    /// `true` or `false`.
    Constant(bool),
    /// A comparison.
    Compare(Box<Expr>, Comparison, Box<Expr>),
    /// A negation.
    Not(Box<Condition>),
    /// A conjunction.
    And(Vec<Condition>),
    /// A disjunction.
    Or(Vec<Condition>),
}

/// A comparison operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `==`
    Equal,
    /// `!=`
    Unequal,
    /// `>=`
    AtLeast,
    /// `>`
    Greater,
}

impl Comparison {
    /// The operator that holds exactly where this one fails.
    pub fn negated(self) -> Self {
        match self {
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Equal => Self::Unequal,
            Self::Unequal => Self::Equal,
            Self::AtLeast => Self::Less,
            Self::Greater => Self::AtMost,
        }
    }

    /// Whether `left` and `right` stand in this relation.
    pub fn holds<T: Ord>(self, left: &T, right: &T) -> bool {
        match self {
            Self::Less => left < right,
            Self::AtMost => left <= right,
            Self::Equal => left == right,
            Self::Unequal => left != right,
            Self::AtLeast => left >= right,
            Self::Greater => left > right,
        }
    }
}

impl Expr {
    /// An integer constant.
    pub fn integer(value: impl Into<BigInt>) -> Self {
        Expr::Number(BigRational::from_integer(value.into()))
    }

    /// Calls `visit` on the expression and on every expression inside it.
    pub fn walk(&self, visit: &mut dyn FnMut(&Expr)) {
        visit(self);
        match self {
            Expr::Number(_) | Expr::Variable(_) | Expr::Reference(_) => {}
            Expr::Sum(parts) | Expr::Product(parts) => parts.iter().for_each(|e| e.walk(visit)),
            Expr::Power(base, _) => base.walk(visit),
            Expr::Max(a, b) | Expr::Min(a, b) => [a, b].iter().for_each(|e| e.walk(visit)),
            Expr::Bracket(condition) => condition.operands().iter().for_each(|e| e.walk(visit)),
        }
    }

    /// The variables that it mentions.
    pub fn variables(&self) -> BTreeSet<Variable> {
        let mut variables = BTreeSet::new();
        self.walk(&mut |part| {
            if let Expr::Variable(variable) = part {
                variables.insert(variable.clone());
            }
        });
        variables
    }

    /// Its exact value. Like a variable that the store lacks, a reference counts as 0.
    pub fn value(&self, store: &Store) -> Result<BigRational, Limit> {
        self.evaluate(store, &mut Budget(BASE_WORK))
    }

    pub(super) fn evaluate(&self, store: &Store, budget: &mut Budget) -> Result<BigRational, Limit> {
        let (zero, one) = (BigRational::zero, BigRational::one);
        let mut of = |part: &Expr| part.evaluate(store, budget);
        let value = match self {
            Expr::Number(number) => number.clone(),
            Expr::Variable(variable) => store.get(variable).cloned().unwrap_or_default().into(),
            Expr::Reference(_) => zero(),
            Expr::Sum(parts) | Expr::Product(parts) => {
                let sum = matches!(self, Expr::Sum(_));
                parts.iter().try_fold(if sum { zero() } else { one() }, |all, part| {
                    let part = part.evaluate(store, budget)?;
                    budget.computed(if sum { all + part } else { all * part })
                })?
            }
            Expr::Power(base, exponent) => match of(base)? {
                base if bits(&base).saturating_mul(*exponent as u64) > BITS => return Err(Limit::Bits),
                base => num_traits::Pow::pow(base, *exponent),
            },
            // By subtraction: comparing two long fractions directly would recurse very deeply.
            Expr::Max(left, right) | Expr::Min(left, right) => {
                let (a, b) = (of(left)?, of(right)?);
                if (&a - &b).is_positive() == matches!(self, Expr::Max(..)) { a } else { b }
            }
            Expr::Bracket(condition) => BigInt::from(condition.evaluate(store, budget)?).into(),
        };
        budget.computed(value)
    }
}

impl Condition {
    /// The expressions that it compares.
    pub fn operands(&self) -> Vec<&Expr> {
        match self {
            Condition::Constant(_) => Vec::new(),
            Condition::Compare(left, _, right) => vec![left, right],
            Condition::Not(inner) => inner.operands(),
            Condition::And(parts) | Condition::Or(parts) => parts.iter().flat_map(Condition::operands).collect(),
        }
    }

    /// Whether it holds at a store.
    pub fn holds(&self, store: &Store) -> Result<bool, Limit> {
        self.evaluate(store, &mut Budget(BASE_WORK))
    }

    fn evaluate(&self, store: &Store, budget: &mut Budget) -> Result<bool, Limit> {
        match self {
            Condition::Constant(value) => Ok(*value),
            Condition::Compare(left, comparison, right) => {
                let gap = left.evaluate(store, budget)? - right.evaluate(store, budget)?;
                Ok(comparison.holds(gap.numer(), &BigInt::ZERO))
            }
            Condition::Not(inner) => Ok(!inner.evaluate(store, budget)?),
            Condition::And(parts) => parts.iter().try_fold(true, |all, c| Ok(all && c.evaluate(store, budget)?)),
            Condition::Or(parts) => parts.iter().try_fold(false, |any, c| Ok(any || c.evaluate(store, budget)?)),
        }
    }
}
