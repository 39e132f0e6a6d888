//! A term as a linear combination of moments: monomials in what a cycle changes, and indicators of its finite variables.

use crate::inference::cycle::Cycle;
use crate::inference::generators::sums::Fraction;
use std::collections::BTreeMap;
use tickproof_algebra::budget::work;
use tickproof_algebra::linear::{Sample, Spread};
use tickproof_algebra::terms::{Factor, Poly, Q, Test, Var};

/// A variable with at most this many values gets an indicator for each.
const FEW_VALUES: i64 = 8;

/// For each moment, its coefficient.
pub(super) type Combination = Vec<(Poly, Poly)>;

pub(super) struct Coordinates<'c> {
    pub cycle: &'c Cycle<'c>,
    /// It counts as part of the coefficients.
    pub counter: Option<Var>,
    /// Whether a finite variable's least value has an indicator too. Without one, a flag is a moment by itself.
    pub has_all_indicators: bool,
    /// A store far from the exits, whose case stands for all.
    pub sample: Sample,
    finite: BTreeMap<Var, Vec<Q>>,
}

impl<'c> Coordinates<'c> {
    pub fn new(cycle: &'c Cycle<'c>) -> Option<Self> {
        let values = |x: Var| {
            let (low, high) = cycle.inside.range(&x.into());
            let (low, high) = (low?, high?);
            let width = (&high - &low).to_i64().filter(|&width| width < FEW_VALUES)?;
            Some((x, (0..=width).map(|step| &low + &Q::from(step)).collect()))
        };
        let sample = cycle.inside.samples(&[Spread::Large(0)], cycle.effects.unit()).pop()?;
        let finite = cycle.carried().filter(|&x| Poly::from(x).is_integer()).filter_map(values).collect();
        Some(Coordinates { cycle, counter: None, has_all_indicators: false, sample, finite })
    }

    pub fn is_finite(&self, variable: Var) -> bool {
        self.finite.contains_key(&variable)
    }

    /// Whether some variable has more than two values, so that the choice of indicators matters.
    pub fn has_wide_variables(&self) -> bool {
        self.finite.values().any(|values| values.len() > 2)
    }

    /// A quotient in lowest terms, as far as its factors can be found. There is none if `below` is 0.
    pub fn quotient(&self, above: &Poly, below: &Poly) -> Option<Poly> {
        Some(Fraction::new(above, below, &self.sample)?.term().cancelled())
    }

    pub fn reduced(&self, term: &Poly) -> Poly {
        self.quotient(term, &Poly::one()).unwrap_or_else(|| term.clone())
    }

    /// There is none if the term applies a function to something that changes, other than the counter.
    pub fn of(&self, term: &Poly) -> Option<Combination> {
        let mut combination = Vec::new();
        self.expand(&Poly::one(), &self.cycle.inside.resolve_entailed(term), &mut combination)?;
        Some(combination)
    }

    /// Shannon's expansion, on one finite variable after the other.
    fn expand(&self, indicator: &Poly, term: &Poly, into: &mut Combination) -> Option<()> {
        work::checkpoint();
        let Some((&x, values)) = self.finite.iter().find(|&(&x, _)| term.mentions(x)) else {
            return self.add_monomials(indicator, term, into);
        };
        let at = |value: &Q| term.substitute(x, &value.clone().into());
        let has_base = !self.has_all_indicators || values.len() == 1;
        let base = if has_base { at(&values[0]) } else { Poly::zero() };
        self.expand(indicator, &base, into)?;
        for value in &values[usize::from(has_base)..] {
            self.expand(&(indicator * &is_equal(x, value, values)), &(&at(value) - &base), into)?;
        }
        Some(())
    }

    fn add_monomials(&self, indicator: &Poly, term: &Poly, into: &mut Combination) -> Option<()> {
        let effects = self.cycle.effects;
        let settled = |factor: &Factor| match effects.changes(factor) {
            true => self.sample.case_of(&factor.clone().into()),
            false => factor.clone().into(),
        };
        let products = term.terms().iter().map(|(monomial, coefficient)| {
            monomial.iter().fold(Poly::from(coefficient.clone()), |product, factor| &product * &settled(factor))
        });
        let moves = |x: &Var| effects.assigned.contains(x) && Some(*x) != self.counter;
        for (monomial, coefficient) in products.sum::<Poly>().group_by(|factor| factor.variables().iter().any(moves)) {
            let monomial = Some(Poly::from(monomial)).filter(Poly::is_plain)?;
            into.push((indicator * &monomial, coefficient));
        }
        Some(())
    }
}

/// 1 where the variable has this one of its values, and 0 where it has another.
fn is_equal(x: Var, value: &Q, values: &[Q]) -> Poly {
    let gap = &Poly::from(x) - &value.clone().into();
    match values {
        [low, _] if low == value => &Poly::one() - &gap,
        [_, _] => gap.shift(1),
        _ => Poly::one().given(&Test::new(&gap)).given(&Test::new(&-&gap)),
    }
}
