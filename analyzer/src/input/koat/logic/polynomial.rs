//! Terms multiplied out. A variable may have a negative exponent, as in a rule's weights.

use crate::input::term::{Sign, Term};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::collections::BTreeMap;
use tickproof_certificate::limits::{BITS, DEGREE, bits};

/// A product with more summands than this is not multiplied out.
const MOST_PRODUCTS: usize = 256;

/// Each variable with its exponent, which is not 0.
pub type Monomial = BTreeMap<String, i32>;

/// Each monomial with its coefficient, which is not 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial(BTreeMap<Monomial, BigRational>);

impl Polynomial {
    pub fn number(value: BigRational) -> Self {
        let mut polynomial = Polynomial::default();
        polynomial.add(Monomial::new(), value);
        polynomial
    }

    /// Nothing if the term is too large, has a draw or a function, or divides by a sum.
    pub fn of(term: &Term) -> Option<Self> {
        let one = || Polynomial::number(BigRational::one());
        match term {
            Term::Number(number) => Some(Polynomial::number(number.clone())),
            Term::Name(name) => Some(Polynomial([([(name.clone(), 1)].into(), BigRational::one())].into())),
            Term::Sum(parts) => parts.iter().try_fold(Polynomial::default(), |sum, (sign, part)| {
                let scale = if *sign == Sign::Plus { BigRational::one() } else { -BigRational::one() };
                let sum = sum.plus(&scale, &Polynomial::of(part)?);
                (bits(&sum.constant()) <= BITS).then_some(sum)
            }),
            Term::Product(factors) => factors.iter().try_fold(one(), |all, factor| all.times(&Polynomial::of(factor)?)),
            Term::Power(base, exponent) => {
                let base = Polynomial::of(base)?;
                (0..*exponent).try_fold(one(), |power, _| power.times(&base))
            }
            Term::Reciprocal(divisor) => {
                let mut summands = Polynomial::of(divisor)?.0;
                let (monomial, coefficient) = summands.pop_first().filter(|_| summands.is_empty())?;
                let inverse = monomial.into_iter().map(|(name, exponent)| (name, -exponent)).collect();
                Some(Polynomial([(inverse, coefficient.recip())].into()))
            }
            _ => None,
        }
    }

    fn add(&mut self, monomial: Monomial, coefficient: BigRational) {
        let sum = self.0.remove(&monomial).map_or(coefficient.clone(), |old| old + coefficient);
        if !sum.is_zero() {
            self.0.insert(monomial, sum);
        }
    }

    /// `self + scale·other`.
    pub fn plus(mut self, scale: &BigRational, other: &Polynomial) -> Self {
        other.0.iter().for_each(|(monomial, coefficient)| self.add(monomial.clone(), scale * coefficient));
        self
    }

    pub fn scaled(&self, scale: &BigRational) -> Self {
        Polynomial::default().plus(scale, self)
    }

    pub fn negated(&self) -> Self {
        Polynomial(self.0.iter().map(|(monomial, coefficient)| (monomial.clone(), -coefficient)).collect())
    }

    pub fn shifted(mut self, offset: BigRational) -> Self {
        self.add(Monomial::new(), offset);
        self
    }

    fn times(&self, other: &Polynomial) -> Option<Self> {
        if self.0.len() * other.0.len() > MOST_PRODUCTS {
            return None;
        }
        let mut product = Polynomial::default();
        for ((left, a), (right, b)) in self.0.iter().flat_map(|left| other.0.iter().map(move |right| (left, right))) {
            let mut monomial = left.clone();
            right.iter().for_each(|(name, exponent)| *monomial.entry(name.clone()).or_default() += exponent);
            monomial.retain(|_, exponent| *exponent != 0);
            let degree: u32 = monomial.values().map(|exponent| exponent.unsigned_abs()).sum();
            if degree as usize > DEGREE || bits(a) + bits(b) > BITS {
                return None;
            }
            product.add(monomial, a * b);
        }
        Some(product)
    }

    pub fn summands(&self) -> impl Iterator<Item = (&Monomial, &BigRational)> {
        self.0.iter()
    }

    fn constant(&self) -> BigRational {
        self.0.get(&Monomial::new()).cloned().unwrap_or_default()
    }

    pub fn as_constant(&self) -> Option<BigRational> {
        self.0.keys().all(Monomial::is_empty).then(|| self.constant())
    }

    /// The a and b with which it is a·`name` + b, if a is a number and b lacks the variable.
    pub fn split(&self, name: &str) -> Option<(BigRational, Polynomial)> {
        let mut rest = self.clone();
        let coefficient = rest.0.remove(&Monomial::from([(name.into(), 1)])).unwrap_or_default();
        rest.0.keys().all(|monomial| !monomial.contains_key(name)).then_some((coefficient, rest))
    }

    /// The summands with a positive coefficient.
    pub fn positive_part(&self) -> Self {
        Polynomial(self.0.clone().into_iter().filter(|(_, coefficient)| coefficient.is_positive()).collect())
    }

    /// As a person would write it: no leading minus if that can be helped, and otherwise the number last.
    pub fn term(&self) -> Term {
        let mut summands: Vec<_> = self.0.iter().collect();
        summands.sort_by_key(|(monomial, _)| monomial.is_empty());
        if let Some(first_positive) = summands.iter().position(|(_, coefficient)| coefficient.is_positive()) {
            summands[..=first_positive].rotate_right(1);
        }
        let mut parts: Vec<_> = summands.into_iter().map(|(monomial, factor)| summand(monomial, factor)).collect();
        match parts[..] {
            [] | [(_, Term::Number(_))] => Term::Number(self.constant()),
            [(Sign::Plus, _)] => parts.remove(0).1,
            _ => Term::Sum(parts),
        }
    }
}

fn summand(monomial: &Monomial, coefficient: &BigRational) -> (Sign, Term) {
    let power = |(name, exponent): (&String, &i32)| {
        let size = exponent.unsigned_abs() as usize;
        let power = if size == 1 { Term::name(name) } else { Term::Power(Term::name(name).into(), size) };
        if *exponent < 0 { Term::Reciprocal(power.into()) } else { power }
    };
    let size = Some(coefficient.abs()).filter(|size| !size.is_one()).map(Term::Number);
    let sign = if coefficient.is_negative() { Sign::Minus } else { Sign::Plus };
    (sign, Term::product(size.into_iter().chain(monomial.iter().map(power)).collect()))
}

/// A term of the same value, multiplied out wherever that is shorter.
pub fn tidied(mut term: Term) -> Term {
    // Cancelling x/x would change a weight where x is 0.
    let divides = term.subterms().any(|part| matches!(part, Term::Reciprocal(_)));
    if let Some(polynomial) = Polynomial::of(&term).filter(|_| !divides) {
        let expanded = polynomial.term();
        return if expanded.subterms().count() < term.subterms().count() { expanded } else { term };
    }
    term.parts_mut().into_iter().for_each(|part| *part = tidied(std::mem::replace(part, Term::Arbitrary)));
    term
}
