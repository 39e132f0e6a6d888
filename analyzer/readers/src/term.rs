//! Expressions and conditions as the input languages write them.

use super::error::Cause;
use num_rational::BigRational;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};
use tickproof_certificate::limits::{BITS, DEGREE, Limit, bits};
use tickproof_certificate::syntax::{Comparison, Problem};

/// An expression or a condition. The `.pw` parser finds those that are ill-typed, once printed.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    /// A literal.
    Number(BigRational),
    /// A variable or a parameter.
    Name(String),
    /// Terms that are added or subtracted.
    Sum(Vec<(Sign, Term)>),
    /// Terms that are multiplied.
    Product(Vec<Term>),
    /// A divisor among a product's factors.
    Reciprocal(Box<Term>),
    /// A power with a literal exponent.
    Power(Box<Term>, usize),
    /// A function or a draw, with its arguments.
    Apply(Function, Vec<Term>),
    /// 1 where the condition holds, and 0 elsewhere.
    Bracket(Box<Term>),
    /// `true` or `false`.
    Truth(bool),
    /// `.imp`'s condition `random`, which the adversary decides.
    Arbitrary,
    /// A comparison.
    Compare(Box<Term>, Comparison, Box<Term>),
    /// A negation.
    Not(Box<Term>),
    /// A conjunction.
    And(Vec<Term>),
    /// A disjunction.
    Or(Vec<Term>),
}

/// How a summand counts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sign {
    /// It is added.
    Plus,
    /// It is subtracted.
    Minus,
}

/// The functions of `.pw`, with its order of arguments.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Function {
    /// `unif`.
    Uniform,
    /// `uniform`.
    Continuous,
    /// `ber`.
    Bernoulli,
    /// `bin`.
    Binomial,
    /// `hyper`.
    Hypergeometric,
    /// `geo`.
    Geometric,
    /// The adversary's pick, from a range or from all integers.
    Any,
    /// `max`.
    Max,
    /// `min`.
    Min,
    /// `a div b`.
    Quotient,
    /// `a mod b`.
    Remainder,
    /// A power whose exponent is no small constant.
    Exponential,
    /// `abs`.
    Absolute,
    /// `H`.
    Harmonic,
    /// `bits`.
    Bits,
    /// `isqrt`.
    Root,
    /// `a[e]`, of the array's name and the index.
    Cell,
    /// Only the core commands of a coin have it.
    Denominator,
    /// `.pgcl`'s `iid(d, n)`, the sum of n draws.
    Repeated,
}

impl Function {
    /// Whether its last argument is a probability.
    pub fn takes_probability(self) -> bool {
        matches!(self, Function::Bernoulli | Function::Binomial | Function::Geometric)
    }
}

/// What subtraction means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arithmetic {
    /// It goes below 0.
    Integer,
    /// It stops at 0.
    Natural,
}

impl Term {
    /// The literal.
    pub fn integer(value: i32) -> Self {
        Term::Number(BigRational::from_integer(value.into()))
    }

    /// The variable.
    pub fn name(name: &str) -> Self {
        Term::Name(name.into())
    }

    /// The condition that this compares so with the other.
    pub fn compare(self, comparison: Comparison, other: Term) -> Self {
        Term::Compare(self.into(), comparison, other.into())
    }

    /// How a flag that holds 0 or 1 is tested: by one inequality, which gives the analyzer a norm.
    pub fn is_set(flag: &str) -> Self {
        Term::name(flag).compare(Comparison::Greater, Term::integer(0))
    }

    /// This divided by the other.
    pub fn over(self, divisor: Term) -> Self {
        Term::Product(vec![self, Term::Reciprocal(divisor.into())])
    }

    /// The product of any number of factors.
    pub fn product(mut factors: Vec<Term>) -> Self {
        if factors.len() > 1 { Term::Product(factors) } else { factors.pop().unwrap_or(Term::integer(1)) }
    }

    /// `self ± other`, without nesting one sum in another.
    pub fn followed_by(self, sign: Sign, other: Term) -> Self {
        let mut parts = match self {
            Term::Sum(parts) => parts,
            zero if zero == Term::integer(0) && sign == Sign::Plus => return other,
            single => vec![(Sign::Plus, single)],
        };
        parts.push((sign, other));
        Term::Sum(parts)
    }

    /// The conjunction, without nesting and without `true`.
    pub fn all(conditions: impl IntoIterator<Item = Term>) -> Self {
        let mut parts = Vec::new();
        for condition in conditions {
            match condition {
                Term::Truth(true) => {}
                Term::And(inner) => parts.extend(inner),
                other => parts.push(other),
            }
        }
        if parts.len() > 1 { Term::And(parts) } else { parts.pop().unwrap_or(Term::Truth(true)) }
    }

    /// The disjunction, without nesting and without `false`.
    pub fn any(conditions: impl IntoIterator<Item = Term>) -> Self {
        let mut parts = Vec::new();
        for condition in conditions {
            match condition {
                Term::Truth(true) => return condition,
                Term::Truth(false) => {}
                Term::Or(inner) => parts.extend(inner),
                other => parts.push(other),
            }
        }
        if parts.len() > 1 { Term::Or(parts) } else { parts.pop().unwrap_or(Term::Truth(false)) }
    }

    /// The negation, taken down to the comparisons.
    pub fn opposite(self) -> Self {
        match self {
            Term::And(parts) => Term::any(parts.into_iter().map(Term::opposite)),
            Term::Or(parts) => Term::all(parts.into_iter().map(Term::opposite)),
            other => other.negation(),
        }
    }

    /// The condition that holds where this one fails.
    pub fn negation(self) -> Self {
        match self {
            Term::Truth(value) => Term::Truth(!value),
            Term::Compare(left, comparison, right) => Term::Compare(left, comparison.negated(), right),
            Term::Not(inner) => *inner,
            other => Term::Not(other.into()),
        }
    }

    /// Whether it is true or false, and no number.
    pub fn is_condition(&self) -> bool {
        use Term::*;
        matches!(self, Truth(_) | Arbitrary | Compare(..) | Not(_) | And(_) | Or(_))
    }

    /// Whether it is itself a draw.
    pub fn is_draw(&self) -> bool {
        use Function::*;
        matches!(
            self,
            Term::Apply(Uniform | Continuous | Bernoulli | Binomial | Hypergeometric | Geometric | Any | Repeated, _)
        )
    }

    /// Whether a draw occurs in it.
    pub fn has_draw(&self) -> bool {
        self.subterms().any(Term::is_draw)
    }

    /// Its operands.
    pub fn parts(&self) -> Vec<&Term> {
        use Term::*;
        match self {
            Number(_) | Name(_) | Truth(_) | Arbitrary => Vec::new(),
            Sum(parts) => parts.iter().map(|(_, part)| part).collect(),
            Product(parts) | Apply(_, parts) | And(parts) | Or(parts) => parts.iter().collect(),
            Reciprocal(inner) | Power(inner, _) | Bracket(inner) | Not(inner) => vec![inner],
            Compare(left, _, right) => vec![left, right],
        }
    }

    /// Its operands, to be changed.
    pub fn parts_mut(&mut self) -> Vec<&mut Term> {
        use Term::*;
        match self {
            Number(_) | Name(_) | Truth(_) | Arbitrary => Vec::new(),
            Sum(parts) => parts.iter_mut().map(|(_, part)| part).collect(),
            Product(parts) | Apply(_, parts) | And(parts) | Or(parts) => parts.iter_mut().collect(),
            Reciprocal(inner) | Power(inner, _) | Bracket(inner) | Not(inner) => vec![inner],
            Compare(left, _, right) => vec![left, right],
        }
    }

    /// The term and every term inside it.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|term| pending.extend(term.parts())))
    }

    /// Calls `change` on every subterm, the inner ones first.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Term)) {
        self.parts_mut().into_iter().for_each(|part| part.rewrite(change));
        change(self);
    }

    /// The names in it, with repeats.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.subterms().filter_map(|term| if let Term::Name(name) = term { Some(name.as_str()) } else { None })
    }

    /// Whether the name occurs in it.
    pub fn mentions(&self, name: &str) -> bool {
        self.names().any(|other| other == name)
    }

    /// Whether it is built from integers without division, and so has an integer value.
    pub fn is_integral(&self) -> bool {
        self.subterms().all(|term| match term {
            Term::Number(number) => number.is_integer(),
            other => !matches!(other, Term::Reciprocal(_) | Term::Apply(Function::Exponential | Function::Harmonic, _)),
        })
    }

    /// Its value, if it is arithmetic on numbers alone.
    pub fn constant(&self, arithmetic: Arithmetic) -> Result<BigRational, Cause> {
        let bounded = |number: BigRational| if bits(&number) > BITS { Err(Limit::Bits.into()) } else { Ok(number) };
        match self {
            Term::Number(number) => Ok(number.clone()),
            Term::Sum(parts) => parts.iter().try_fold(BigRational::zero(), |sum, (sign, part)| {
                let part = part.constant(arithmetic)?;
                let sum = if *sign == Sign::Plus { sum + part } else { sum - part };
                bounded(if arithmetic == Arithmetic::Natural && sum.is_negative() { Zero::zero() } else { sum })
            }),
            Term::Product(parts) => {
                parts.iter().try_fold(BigRational::one(), |product, part| bounded(product * part.constant(arithmetic)?))
            }
            Term::Reciprocal(divisor) => match divisor.constant(arithmetic)? {
                zero if zero.is_zero() => Err(Problem::ZeroDenominator.into()),
                divisor => Ok(divisor.recip()),
            },
            Term::Power(base, exponent) => match base.constant(arithmetic)? {
                base if bits(&base) * *exponent as u64 > BITS => Err(Limit::Bits.into()),
                base => Ok(Pow::pow(base, *exponent)),
            },
            Term::Apply(Function::Remainder, operands) if self.is_integral() => {
                let (dividend, divisor) = (operands[0].constant(arithmetic)?, operands[1].constant(arithmetic)?);
                Ok(if divisor.is_zero() { dividend } else { &dividend - (&dividend / &divisor).floor() * divisor })
            }
            _ => Err(Cause::expected("a constant")),
        }
    }

    /// Its truth value, if it is a condition on numbers alone.
    pub fn truth(&self, arithmetic: Arithmetic) -> Result<bool, Cause> {
        let each = |parts: &[Term]| parts.iter().map(|part| part.truth(arithmetic)).collect::<Result<Vec<_>, _>>();
        match self {
            Term::Truth(value) => Ok(*value),
            Term::Not(inner) => Ok(!inner.truth(arithmetic)?),
            Term::And(parts) => Ok(!each(parts)?.contains(&false)),
            Term::Or(parts) => Ok(each(parts)?.contains(&true)),
            Term::Compare(left, comparison, right) => {
                Ok(comparison.holds(&left.constant(arithmetic)?, &right.constant(arithmetic)?))
            }
            _ => Err(Cause::expected("a constant condition")),
        }
    }

    /// Its value as an exponent.
    pub fn exponent(&self, arithmetic: Arithmetic) -> Result<usize, Cause> {
        let value = self.constant(arithmetic)?;
        if value.is_negative() || !value.is_integer() {
            return Err(Cause::expected("a natural number"));
        }
        value.to_integer().to_usize().filter(|exponent| *exponent <= DEGREE).ok_or(Limit::Degree.into())
    }
}
