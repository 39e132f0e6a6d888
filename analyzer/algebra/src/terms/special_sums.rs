//! Indefinite sums of a polynomial times a harmonic number, a reciprocal or powers.

use super::{Factor, Function, Monomial, Poly, Q, Var};
use crate::budget::work;

impl Poly {
    /// An indefinite sum of a term that has no guard on x. It holds where the arguments of H and
    /// of reciprocals are positive.
    pub(super) fn unguarded_sum(&self, x: Var) -> Option<Poly> {
        let groups = self.group_by(|factor| factor.applied().is_some() && factor.variables().contains(&x));
        groups.iter().map(|(atoms, polynomial)| sum_of_product(polynomial, atoms, x)).sum()
    }
}

fn sum_of_product(polynomial: &Poly, atoms: &Monomial, x: Var) -> Option<Poly> {
    let Some(first) = atoms.first().and_then(Factor::applied) else { return Some(polynomial.polynomial_sum(x)) };
    if first.function == Function::Power {
        return geometric_sum(polynomial, atoms, x);
    }
    let argument = &first.arguments[0];
    let slope = slope_of(argument, x).filter(|_| atoms.len() == 1)?;
    if slope == Q::from(-1) {
        // If G sums f(−x), then −G(1 − x) sums f.
        let mirrored = (polynomial * &atoms.clone().into()).substitute(x, &-&Poly::from(x));
        return Some(-&mirrored.unguarded_sum(x)?.substitute(x, &(-&Poly::from(x)).shift(1)));
    }
    match first.function {
        Function::Harmonic if slope.is_one() => Some(harmonic_sum(polynomial, argument, x)),
        Function::Reciprocal if slope.is_one() => {
            let (whole, remainder) = polynomial.divide(argument, x);
            Some(&whole.polynomial_sum(x) + &(&remainder * &argument.shift(-1).harmonic()))
        }
        _ => None,
    }
}

/// The k with which the term is k·x plus something without x.
fn slope_of(term: &Poly, x: Var) -> Option<Q> {
    let slope = term.slope(x);
    (!(term - &Poly::from(x).scale(&slope)).mentions(x)).then_some(slope)
}

fn next(term: &Poly, x: Var) -> Poly {
    term.substitute(x, &Poly::from(x).shift(1))
}

/// By parts: if S sums P and is 0 where a is, then S·H(a) − Σ S(x + 1)/(a + 1) sums P·H(a).
fn harmonic_sum(polynomial: &Poly, argument: &Poly, x: Var) -> Poly {
    let sum = polynomial.polynomial_sum(x);
    let sum = &sum - &sum.substitute(x, &(&Poly::from(x) - argument));
    let correction = next(&sum, x).divide(&argument.shift(1), x).0;
    &(&sum * &argument.harmonic()) - &correction.polynomial_sum(x)
}

/// Powers E that a step multiplies by r: G·E sums P·E if r·G(x + 1) − G = P.
fn geometric_sum(polynomial: &Poly, powers: &Monomial, x: Var) -> Option<Poly> {
    let mut ratio = Q::ONE;
    for power in powers {
        let power = power.applied().filter(|atom| atom.function == Function::Power)?;
        let slope = slope_of(&power.arguments[1], x)?;
        ratio = &ratio * &power.arguments[0].raised_to(&slope.into()).as_constant()?;
    }
    if ratio.is_one() {
        return Some(&polynomial.polynomial_sum(x) * &powers.clone().into());
    }
    let (mut factor, mut rest) = (Poly::zero(), polynomial.clone());
    // Each round lowers the degree of what is left.
    while !rest.is_zero() {
        work::checkpoint();
        let part = rest.scale(&(&ratio - &Q::ONE).recip());
        rest = &rest - &(&next(&part, x).scale(&ratio) - &part);
        factor = &factor + &part;
    }
    Some(&factor * &powers.clone().into())
}
