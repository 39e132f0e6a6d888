//! Summing a rate over the distance to the exit, by partial fractions.

use super::drift::Drift;
use super::fraction::{Fraction, reciprocal_of_all};
use crate::support::Effects;
use tickproof_algebra::linear::Sample;
use tickproof_algebra::terms::{Factor, Function, Poly, Var};

/// The sum of a rate, as far as it can be told.
pub struct Total {
    /// It is exact if the distance falls by single steps, or the rate is constant.
    pub sum: Option<Poly>,
    /// What a bound is likely to be made of where that is not so.
    pub atoms: Vec<Poly>,
}

/// A distance that one variable changes, by as much as it changes itself.
struct Chain<'p> {
    distance: &'p Poly,
    sample: &'p Sample,
    counter: Var,
    /// The counter's value at distance 1.
    last: Poly,
}

pub fn total(drift: &Drift, rate: &Fraction, effects: &Effects) -> Total {
    let term = rate.term();
    let changing = |poly: &Poly| -> Vec<Var> { poly.variables().intersection(&effects.assigned).copied().collect() };
    match changing(&drift.distance)[..] {
        [counter] if changing(&term) == [counter] && drift.distance.slope(counter).abs().is_one() => {
            Chain::new(&drift.distance, counter, &drift.sample).total(rate)
        }
        // A rate that other variables change is often a martingale, and as good as constant.
        _ => {
            let mut atoms = vec![term.clone(), reciprocal_of_all(&rate.factors)];
            atoms.dedup();
            Total { sum: Some(&drift.distance * &term), atoms }
        }
    }
}

/// The sum of a rate over the counter's values up to the exit, if it has a closed form.
pub fn sum_to_exit(distance: &Poly, counter: Var, rate: &Fraction, sample: &Sample) -> Option<Poly> {
    Chain::new(distance, counter, sample).total(rate).sum
}

/// The value of `x` at which a polynomial that is linear in it is 0.
fn root(linear: &Poly, x: Var) -> Poly {
    &Poly::from(x) - &linear.scale(&linear.slope(x).recip())
}

impl<'p> Chain<'p> {
    fn new(distance: &'p Poly, counter: Var, sample: &'p Sample) -> Self {
        Chain { distance, sample, counter, last: root(&distance.shift(-1), counter) }
    }

    fn total(&self, rate: &Fraction) -> Total {
        let (moving, fixed): (Vec<_>, Vec<_>) = rate.factors.iter().cloned().partition(|f| f.mentions(self.counter));
        let scale = reciprocal_of_all(&fixed);
        let sum = self.by_partial_fractions(&rate.numerator, &moving, &fixed);
        let inner = rate.numerator.applications().into_iter().map(Poly::from);
        let growing = moving.iter().filter_map(|factor| self.harmonic_like(factor)).chain(inner);
        let mut atoms: Vec<Poly> = growing.flat_map(|atom| [self.at_last(&atom), atom]).collect();
        atoms.extend(moving.iter().flat_map(|factor| [self.at_last(factor).reciprocal(), factor.reciprocal()]));
        atoms.push(Poly::one());
        Total { sum, atoms: atoms.iter().map(|atom| atom * &scale).collect() }
    }

    fn at_last(&self, term: &Poly) -> Poly {
        term.substitute(self.counter, &self.last)
    }

    /// Whether the factor falls as the exit comes nearer.
    fn falls(&self, factor: &Poly) -> bool {
        factor.slope(self.counter).sign() == self.distance.slope(self.counter).sign()
    }

    /// A harmonic number that changes as the sum of 1/factor does, up to a constant multiple.
    fn harmonic_like(&self, factor: &Poly) -> Option<Poly> {
        let slope = Some(factor.slope(self.counter).abs()).filter(|slope| !slope.is_zero())?;
        let scaled = factor.scale(&slope.recip());
        if (&scaled - self.distance).as_constant().is_some() {
            return Some(self.distance.harmonic());
        }
        let constant = scaled.split_constant().0;
        let argument = &scaled - &(&constant - &constant.floor()).into();
        argument.is_integer().then(|| argument.harmonic())
    }

    /// There is none unless the moving factors differ, and each moves by 1 with the counter.
    fn by_partial_fractions(&self, numerator: &Poly, moving: &[Poly], fixed: &[Poly]) -> Option<Poly> {
        let k = self.counter;
        let is_simple = |factor: &Poly| factor.is_linear() && factor.is_integer() && factor.slope(k).abs().is_one();
        let is_polynomial = numerator.applications().iter().all(|atom| !atom.variables.contains(&k));
        (moving.is_empty() || is_polynomial && moving.iter().all(is_simple)).then_some(())?;
        let whole = moving.iter().fold(numerator.clone(), |rest, factor| rest.divide(factor, k).0);
        let mut sum = &self.polynomial_sum(&whole)? * &reciprocal_of_all(fixed);
        for (index, factor) in moving.iter().enumerate() {
            let at_root = |term: &Poly| term.substitute(k, &root(factor, k));
            let others = moving[..index].iter().chain(&moving[index + 1..]).chain(fixed);
            let divisor = others.fold(Poly::one(), |product, other| &product * &at_root(other));
            let residue = Fraction::new(&at_root(numerator), &divisor, self.sample)?.term();
            sum = &sum + &(&residue * &self.harmonic_sum(factor));
        }
        Some(telescoped(sum))
    }

    fn polynomial_sum(&self, summand: &Poly) -> Option<Poly> {
        let (k, indefinite) = (self.counter, summand.indefinite_sum(self.counter)?);
        let (low, high) = match self.distance.slope(k).is_positive() {
            true => (self.last.clone(), k.into()),
            false => (k.into(), self.last.clone()),
        };
        Some(&indefinite.substitute(k, &high.shift(1)) - &indefinite.substitute(k, &low))
    }

    /// The sum of 1/factor from here to the exit.
    fn harmonic_sum(&self, factor: &Poly) -> Poly {
        let last = self.at_last(factor);
        let (least, greatest) = if self.falls(factor) { (&last, factor) } else { (factor, &last) };
        &greatest.harmonic() - &least.shift(-1).harmonic()
    }
}

/// The sum with 1/n for each H(n) − H(n − 1).
fn telescoped(sum: Poly) -> Poly {
    let harmonics = sum.applications().into_iter().filter(|atom| atom.function == Function::Harmonic);
    harmonics.fold(sum, |sum, atom| {
        let n = &atom.arguments[0];
        let stepped = sum.replace_applied(&atom, &(&n.shift(-1).harmonic() + &n.reciprocal()));
        let is_below = |factor: &Factor| Poly::from(factor.clone()) == n.shift(-1).harmonic();
        if stepped.factors().any(is_below) { sum } else { stepped }
    })
}
