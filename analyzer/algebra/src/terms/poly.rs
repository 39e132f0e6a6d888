//! Polynomials and their arithmetic.

use super::buffer::Terms;
use super::{Factor, Key, Monomial, Poly, Q, Var};
use crate::budget::work;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Add, Mul, Neg, Sub};
use std::rc::Rc;
use tickproof_certificate::limits::DEGREE;

/// A product with more monomials than this would take more memory than any useful expectation.
const LARGEST_PRODUCT: usize = 200_000;

impl Default for Poly {
    fn default() -> Poly {
        Poly::zero()
    }
}

impl Poly {
    /// The constant 0.
    pub fn zero() -> Poly {
        thread_local!(static ZERO: Poly = Poly(Rc::new([])));
        ZERO.with(Poly::clone)
    }

    /// The constant 1.
    pub fn one() -> Poly {
        Q::ONE.into()
    }

    /// The polynomial with this one term.
    pub fn term(monomial: Monomial, coefficient: Q) -> Poly {
        if coefficient.is_zero() { Poly::zero() } else { Poly(Rc::new([(monomial, coefficient)])) }
    }

    /// Its monomials in order, each with a coefficient that is not 0.
    pub fn terms(&self) -> &[(Monomial, Q)] {
        &self.0
    }

    /// Its fingerprint.
    pub fn key(&self) -> Key {
        Key::of(self)
    }

    /// Whether it has no term.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The constant term, and the other terms.
    pub fn split_constant(&self) -> (Q, &[(Monomial, Q)]) {
        match self.terms() {
            [(monomial, constant), rest @ ..] if monomial.is_empty() => (constant.clone(), rest),
            all => (Q::ZERO, all),
        }
    }

    /// Its value, if it has no factor.
    pub fn as_constant(&self) -> Option<Q> {
        let (constant, rest) = self.split_constant();
        rest.is_empty().then_some(constant)
    }

    /// The factors of its monomials, without looking inside guarded terms or applications.
    pub fn factors(&self) -> impl Iterator<Item = &Factor> {
        self.0.iter().flat_map(|(monomial, _)| monomial)
    }

    /// Its variables, at any depth.
    pub fn variables(&self) -> BTreeSet<Var> {
        let mut variables = BTreeSet::new();
        self.factors().for_each(|factor| variables.extend(factor.variables()));
        variables
    }

    /// Whether the variable occurs, at any depth.
    pub fn mentions(&self, variable: Var) -> bool {
        self.factors().any(|factor| factor.variables().contains(&variable))
    }

    /// Whether an unknown of a template occurs, at any depth.
    pub fn has_unknowns(&self) -> bool {
        self.factors().any(Factor::has_unknowns)
    }

    /// Whether it is a polynomial in the variables alone.
    pub fn is_plain(&self) -> bool {
        self.factors().all(|factor| matches!(factor, Factor::Var(_)))
    }

    /// Whether a guarded term occurs in it, perhaps inside an application.
    pub fn has_guards(&self) -> bool {
        self.factors().any(Factor::has_guards)
    }

    /// Whether all its atoms are integers. Only a test on such a term may be rounded.
    pub fn is_discrete(&self) -> bool {
        self.factors().all(Factor::is_integer)
    }

    /// Whether it is discrete, with integer coefficients.
    pub fn is_integer(&self) -> bool {
        self.is_discrete() && self.0.iter().all(|(_, coefficient)| *coefficient == coefficient.floor())
    }

    /// Whether it is a constant plus multiples of variables.
    pub fn is_linear(&self) -> bool {
        self.is_plain() && self.degree() <= 1
    }

    /// The highest degree of a monomial.
    pub fn degree(&self) -> usize {
        self.0.iter().map(|(monomial, _)| monomial.iter().map(Factor::degree).sum()).max().unwrap_or(0)
    }

    /// The coefficient of the monomial that is just this variable.
    pub fn slope(&self, variable: Var) -> Q {
        let found = self.0.iter().find(|(monomial, _)| monomial[..] == [Factor::Var(variable)]);
        found.map_or(Q::ZERO, |(_, coefficient)| coefficient.clone())
    }

    /// This times a number.
    pub fn scale(&self, by: &Q) -> Poly {
        match by {
            _ if by.is_one() => self.clone(),
            _ if by.is_zero() => Poly::zero(),
            _ => {
                work::spend(self.0.len());
                Poly(self.0.iter().map(|(monomial, coefficient)| (monomial.clone(), coefficient * by)).collect())
            }
        }
    }

    /// The sum with the other, whose coefficients are mapped first.
    fn merged(&self, other: &Poly, map: impl Fn(&Q) -> Q) -> Poly {
        work::spend(2 + self.0.len() + other.0.len());
        let (mut sum, mut own) = (Terms::new(), self.0.iter().peekable());
        for (monomial, coefficient) in other.terms() {
            while let Some(earlier) = own.next_if(|term| term.0 < *monomial) {
                sum.push(earlier.clone());
            }
            let total = match own.next_if(|term| term.0 == *monomial) {
                Some((_, alike)) => alike + &map(coefficient),
                None => map(coefficient),
            };
            if !total.is_zero() {
                sum.push((monomial.clone(), total));
            }
        }
        sum.extend(own.cloned());
        sum.in_order()
    }

    /// Adds to a list its terms, each times a monomial and a number.
    pub(super) fn multiply_into(&self, products: &mut Vec<(Monomial, Q)>, left: &Monomial, weight: &Q) {
        work::checkpoint();
        for (right, coefficient) in self.terms() {
            let monomial = left.times(right);
            if monomial.len() > DEGREE + 1 {
                work::abandon();
            }
            work::spend(1 + monomial.len() / 4);
            products.push((monomial, weight * coefficient));
        }
    }

    /// This plus an integer.
    pub fn shift(&self, by: i64) -> Poly {
        let (constant, rest) = self.split_constant();
        Poly::with_constant(&constant + &by.into(), rest.iter().cloned())
    }

    /// A constant plus terms that are in order, and have none.
    pub(super) fn with_constant(constant: Q, rest: impl ExactSizeIterator<Item = (Monomial, Q)>) -> Poly {
        work::spend(2 + rest.len());
        match constant.is_zero() {
            true => Poly(rest.collect()),
            false => Poly(std::iter::once((Monomial::new(), constant)).chain(rest).collect()),
        }
    }

    /// This times itself so often.
    pub fn power(&self, exponent: usize) -> Poly {
        (0..exponent).fold(Poly::one(), |product, _| &product * self)
    }

    /// The k > 0 and the polynomial with coprime integer coefficients whose product this is.
    pub fn primitive(&self) -> (Q, Poly) {
        let content = content(self.terms());
        let primitive = self.scale(&content.recip());
        (content, primitive)
    }

    /// The terms whose monomial is wanted, and the others.
    pub fn partition(&self, mut wanted: impl FnMut(&Monomial, &Q) -> bool) -> (Poly, Poly) {
        work::spend(self.0.len());
        let (mut yes, mut no) = (Terms::new(), Terms::new());
        for term in self.terms() {
            if wanted(&term.0, &term.1) { &mut yes } else { &mut no }.push(term.clone());
        }
        (yes.in_order(), no.in_order())
    }

    /// The polynomial as Σ m·pₘ, where each m is made of selected factors and no pₘ has any.
    pub fn group_by(&self, selected: impl Fn(&Factor) -> bool) -> BTreeMap<Monomial, Poly> {
        let mut groups: BTreeMap<Monomial, Vec<_>> = BTreeMap::new();
        for (monomial, coefficient) in self.terms() {
            let (inside, outside): (Monomial, Monomial) = monomial.iter().cloned().partition(&selected);
            groups.entry(inside).or_default().push((outside, coefficient.clone()));
        }
        groups.into_iter().map(|(monomial, terms)| (monomial, terms.into_iter().collect())).collect()
    }

    /// The quotient and the remainder on dividing by a polynomial that is linear in `pivot`, with a
    /// constant slope. Guarded terms count as coefficients.
    pub fn divide(&self, divisor: &Poly, pivot: Var) -> (Poly, Poly) {
        let (factor, inverse) = ([Factor::Var(pivot)], divisor.slope(pivot).recip());
        let (mut quotient, mut remainder) = (Poly::zero(), self.clone());
        loop {
            work::checkpoint();
            let lowered = remainder
                .terms()
                .iter()
                .filter_map(|(monomial, coefficient)| Some((monomial.divided_by(&factor)?, coefficient * &inverse)));
            let part: Poly = lowered.collect();
            if part.is_zero() {
                break;
            }
            remainder = &remainder - &(&part * divisor);
            quotient = &quotient + &part;
        }
        (quotient, remainder)
    }
}

/// The greatest k > 0 of which each coefficient is an integer multiple.
pub(super) fn content(terms: &[(Monomial, Q)]) -> Q {
    terms.iter().map(|(_, coefficient)| coefficient.abs()).reduce(|a, b| a.common_factor(&b)).unwrap_or(Q::ONE)
}

impl From<Q> for Poly {
    fn from(constant: Q) -> Poly {
        thread_local!(static ONE: Poly = Poly::term(Monomial::new(), Q::ONE));
        if constant.is_one() { ONE.with(Poly::clone) } else { Poly::term(Monomial::new(), constant) }
    }
}

impl From<Monomial> for Poly {
    fn from(monomial: Monomial) -> Poly {
        Poly::term(monomial, Q::ONE)
    }
}

impl From<Factor> for Poly {
    fn from(factor: Factor) -> Poly {
        Monomial::from(factor).into()
    }
}

impl From<Var> for Poly {
    fn from(variable: Var) -> Poly {
        Factor::Var(variable).into()
    }
}

impl FromIterator<(Monomial, Q)> for Poly {
    fn from_iter<I: IntoIterator<Item = (Monomial, Q)>>(terms: I) -> Poly {
        let mut all = Terms::new();
        all.extend(terms);
        all.sum()
    }
}

impl std::iter::Sum for Poly {
    fn sum<I: Iterator<Item = Poly>>(parts: I) -> Poly {
        let mut terms = Terms::new();
        parts.for_each(|part| terms.extend_from_slice(part.terms()));
        terms.sum()
    }
}

impl Add for &Poly {
    type Output = Poly;

    fn add(self, other: &Poly) -> Poly {
        match (self.is_zero(), other.is_zero()) {
            (true, _) => other.clone(),
            (_, true) => self.clone(),
            _ => self.merged(other, Q::clone),
        }
    }
}

impl Neg for &Poly {
    type Output = Poly;

    fn neg(self) -> Poly {
        self.scale(&Q::from(-1))
    }
}

impl Sub for &Poly {
    type Output = Poly;

    fn sub(self, other: &Poly) -> Poly {
        if other.is_zero() { self.clone() } else { self.merged(other, |coefficient| -coefficient) }
    }
}

impl Mul for &Poly {
    type Output = Poly;

    fn mul(self, other: &Poly) -> Poly {
        match (self.as_constant(), other.as_constant()) {
            (Some(constant), _) => return other.scale(&constant),
            (_, Some(constant)) => return self.scale(&constant),
            (None, None) => {}
        }
        if self.0.len() * other.0.len() > LARGEST_PRODUCT {
            work::abandon();
        }
        let mut products = Terms::new();
        for (monomial, coefficient) in self.terms() {
            other.multiply_into(&mut products, monomial, coefficient);
        }
        products.sum()
    }
}
