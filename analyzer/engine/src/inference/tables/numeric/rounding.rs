//! From a solution in floating point to exact numbers on the safe side of it.
//!
//! Let V be the solution, and W the greatest expected sum of V along a run. Then V + η·W is kept by
//! every step with η·V to spare, and so is V − η·W from below. That pays for the rounding.

use super::elimination::{bits, exact};
use super::equations::Equations;
use super::floating::Floating;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::Q;
use tickproof_certificate::Side;

/// The share by which a rounded solution is meant to miss the truth.
const ERROR: f64 = 1e-9;
/// A smaller η would drown in the errors of floating point.
const LEAST_MARGIN: f64 = 1e-13;
/// Where rounding would lose more than this share, long fractions are the lesser evil.
const TOLERABLE_ERROR: f64 = 3e-7;
/// The bits of a short fraction's parts, and of a long one's.
const SHORT: u32 = 62;
const LONG: u32 = 512;
/// The work that seeking the exact solution may take, and the more for each unknown.
const EXACT_WORK: (u64, u64) = (1_500_000, 30);
/// The significant digits of a rounded bound.
const DIGITS: i32 = 9;

/// The solution in floating point.
struct Estimate {
    values: Vec<f64>,
    /// The values, but no less than a small share of the wanted ones, so that tiny ones need few digits.
    sizes: Vec<f64>,
    /// W, for the sizes.
    sums: Vec<f64>,
    /// The most that W is of V, among the wanted unknowns: about the length of a run.
    length: f64,
}

/// What is known of the least solution.
pub struct Solution<'e> {
    equations: &'e Equations,
    exact: Option<Vec<Q>>,
    estimate: Option<Estimate>,
}

/// A value for each unknown, which still has to be checked.
pub struct Candidate<'s> {
    pub value: Box<dyn Fn(usize) -> Q + 's>,
    /// The share by which it may miss the truth.
    pub error: f64,
}

impl Estimate {
    fn new(floating: &mut Floating, values: Vec<f64>, wanted: &[usize]) -> Option<Estimate> {
        let least = 1e-3 * wanted.iter().map(|&unknown| values[unknown]).fold(f64::MAX, f64::min);
        let sizes: Vec<_> = values.iter().map(|value| value.max(least).max(1e-200)).collect();
        let sums = floating.solve(&sizes)?;
        let length = wanted.iter().map(|&unknown| sums[unknown] / sizes[unknown]).fold(1.0, f64::max);
        Some(Estimate { values, sizes, sums, length })
    }
}

impl<'e> Solution<'e> {
    /// Solves the equations, with an eye to the accuracy of the wanted unknowns.
    pub fn new(equations: &'e Equations, wanted: impl Iterator<Item = usize>) -> Self {
        let wanted: Vec<_> = wanted.filter_map(|unknown| equations.standing_for[unknown]).collect();
        let mut floating = Floating::new(equations);
        let values = floating.solve(&Vec::from_iter(equations.all.iter().map(|equation| equation.constant.to_f64())));
        let policy = floating.policy.clone();
        let estimate = values.and_then(|values| Estimate::new(&mut floating, values, &wanted));
        let rounds_well = estimate.as_ref().is_some_and(|estimate| estimate.length * LEAST_MARGIN <= TOLERABLE_ERROR);
        let allowance = EXACT_WORK.0 + EXACT_WORK.1 * equations.all.len() as u64;
        let exact = work::attempt(allowance, || exact(equations, &policy, if rounds_well { SHORT } else { LONG }));
        Solution { equations, exact: exact.ok().flatten(), estimate }
    }

    /// The candidates, the best first.
    pub fn candidates(&self, side: Side) -> impl Iterator<Item = Candidate<'_>> {
        let exact = self.exact.iter().map(|values| self.candidate(0.0, |unknown| values[unknown].clone()));
        let rounded = self.estimate.iter().flat_map(move |Estimate { values, sizes, sums, length }| {
            [1.0, 30.0, 1e4].map(|caution| {
                let margin = caution * LEAST_MARGIN.max(ERROR / length);
                let shift = if side == Side::Upper { margin } else { -margin };
                self.candidate(margin * length, move |unknown| {
                    decimal((values[unknown] + shift * sums[unknown]).max(0.0), margin * sizes[unknown])
                })
            })
        });
        exact.chain(rounded)
    }

    /// A witness for any of the lower candidates: 2·W, which leaves room for its own rounding.
    pub fn witness(&self) -> Option<Candidate<'_>> {
        let Estimate { sizes, sums, .. } = self.estimate.as_ref()?;
        Some(self.candidate(0.0, |unknown| decimal(2.0 * sums[unknown], sizes[unknown])))
    }

    fn candidate<'s>(&'s self, error: f64, value: impl Fn(usize) -> Q + 's) -> Candidate<'s> {
        Candidate {
            value: Box::new(move |unknown| self.equations.standing_for[unknown].map_or(Q::ZERO, &value)),
            error,
        }
    }
}

fn power_of_ten(exponent: i32) -> Q {
    let chunks = (0..exponent.unsigned_abs()).step_by(18).map(|done| 10i64.pow(18.min(exponent.unsigned_abs() - done)));
    let power = chunks.fold(Q::ONE, |power, chunk| &power * &chunk.into());
    if exponent < 0 { power.recip() } else { power }
}

/// A short decimal that is nearer to the value than an eighth of the room.
fn decimal(value: f64, room: f64) -> Q {
    let exponent = (room / 4.0).log10().floor() as i32;
    &Q::from((value / 10f64.powi(exponent)).round() as i64) * &power_of_ten(exponent)
}

/// A bound as people read it: as it is if it is exact and short, and otherwise rounded outwards.
pub fn shortened(bound: &Q, side: Side, is_exact: bool) -> Q {
    let size = bound.abs().to_f64();
    if is_exact && bits(bound) <= SHORT || !size.is_normal() {
        return bound.clone();
    }
    let unit = power_of_ten(size.log10().floor() as i32 + 1 - DIGITS);
    let units = bound / &unit;
    &if side == Side::Upper { units.ceil() } else { units.floor() } * &unit
}
