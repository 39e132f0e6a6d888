//! What the enclosing guards plainly say, so that a subtraction that cannot go below 0 is left alone.

use crate::input::term::{Arithmetic, Sign, Term};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::collections::BTreeMap;
use tickproof_certificate::limits::{BITS, bits};
use tickproof_certificate::syntax::Comparison;

/// Facts past these sizes are dropped, which costs at most a needless test in the translation.
const MOST_FACTS: usize = 32;
const MOST_VARIABLES: usize = 8;

/// A linear form over the naturals.
#[derive(Clone, Default)]
struct Linear {
    coefficients: BTreeMap<String, BigRational>,
    constant: BigRational,
}

impl Linear {
    /// The term with ordinary subtraction, if it is linear.
    fn of(term: &Term) -> Option<Self> {
        let mut form = Linear::default();
        form.add(term, &BigRational::one())?;
        Some(form)
    }

    fn add(&mut self, term: &Term, scale: &BigRational) -> Option<()> {
        match term {
            Term::Name(name) => *self.coefficients.entry(name.clone()).or_default() += scale,
            Term::Sum(parts) => {
                for (sign, part) in parts {
                    self.add(part, &if *sign == Sign::Plus { scale.clone() } else { -scale })?;
                }
            }
            Term::Product(factors) if factors.len() == 2 && term.names().next().is_some() => {
                let constant = |index: usize| Some((factors[index].constant(Arithmetic::Integer).ok()?, 1 - index));
                let (factor, other) = constant(0).or_else(|| constant(1))?;
                self.add(&factors[other], &Some(scale * factor).filter(|scale| bits(scale) <= BITS)?)?;
            }
            _ => self.constant += scale * term.constant(Arithmetic::Integer).ok()?,
        }
        Some(())
    }

    /// Whether it is at least `other` on all naturals, coefficient by coefficient.
    fn dominates(&self, other: &Linear) -> bool {
        let zero = BigRational::zero();
        let mut names = self.coefficients.keys().chain(other.coefficients.keys());
        self.constant >= other.constant
            && names.all(|name| {
                self.coefficients.get(name).unwrap_or(&zero) >= other.coefficients.get(name).unwrap_or(&zero)
            })
    }
}

/// Linear forms that are known not to be negative. Terms here have ordinary subtraction.
#[derive(Clone, Default)]
pub struct Facts(Vec<Linear>);

impl Facts {
    /// These facts, and those that follow from the condition.
    pub fn given(&self, condition: &Term) -> Self {
        let mut facts = self.clone();
        facts.learn(condition);
        facts
    }

    fn learn(&mut self, condition: &Term) {
        match condition {
            Term::And(parts) => parts.iter().for_each(|part| self.learn(part)),
            Term::Compare(left, comparison, right) => match comparison {
                Comparison::Less => self.learn_order(left, right, true),
                Comparison::AtMost => self.learn_order(left, right, false),
                Comparison::Greater => self.learn_order(right, left, true),
                Comparison::AtLeast => self.learn_order(right, left, false),
                Comparison::Equal => {
                    self.learn_order(left, right, false);
                    self.learn_order(right, left, false);
                }
                Comparison::Unequal => {
                    for (low, high) in [(left, right), (right, left)] {
                        if self.is_never_negative(&difference(high, low)) {
                            self.learn_order(low, high, true);
                        }
                    }
                }
            },
            _ => {}
        }
    }

    fn learn_order(&mut self, low: &Term, high: &Term, strict: bool) {
        let gap = difference(high, low);
        if let Some(mut form) =
            Linear::of(&gap).filter(|form| self.0.len() < MOST_FACTS && form.coefficients.len() <= MOST_VARIABLES)
        {
            if strict && gap.is_integral() {
                form.constant -= BigRational::one();
            }
            self.0.push(form);
        }
    }

    pub fn forget(&mut self, variable: &str) {
        self.0.retain(|fact| !fact.coefficients.contains_key(variable));
    }

    pub fn is_never_negative(&self, term: &Term) -> bool {
        Linear::of(term)
            .is_some_and(|form| form.dominates(&Linear::default()) || self.0.iter().any(|fact| form.dominates(fact)))
    }
}

pub fn is_always_positive(term: &Term) -> bool {
    Linear::of(term).is_some_and(|form| form.constant.is_positive() && form.dominates(&Linear::default()))
}

fn difference(high: &Term, low: &Term) -> Term {
    Term::Sum(vec![(Sign::Plus, high.clone()), (Sign::Minus, low.clone())])
}
