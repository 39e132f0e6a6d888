//! The initial stores along which a report plots its bound.

use crate::growth::Growth;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use tickproof_algebra::evaluation::approximate;
use tickproof_certificate::syntax::{Expr, Query, Valuation, Variable};
use tickproof_checker::Verified;
use tickproof_engine::semantics::{Sampling, sample};
use tickproof_engine::survey::Domain;

const INTERVALS: i64 = 10;
/// The ranges that are tried, from the most natural.
const RANGES: [RangeInclusive<i32>; 4] = [0..=20, 0..=200, -20..=0, 0..=2000];
/// What is tried first for a bound that is exponential, and for one that is logarithmic.
const SHORT_RANGE: RangeInclusive<i32> = 0..=10;
const LONG_RANGE: RangeInclusive<i32> = 1..=1024;
/// A positive range whose ends are this far apart is sampled and drawn on a logarithmic scale.
const WIDE_RATIO: i32 = 1000;
/// The values that are tried for a parameter, as fractions.
const CHANCES: [(i32, i32); 6] = [(1, 2), (3, 4), (1, 4), (9, 10), (1, 1), (2, 1)];
/// The values at which all other variables are held in turn. One that is too small hides the rest
/// of a minimum, or fails an assumption.
const HELD: [i32; 4] = [10, 1, 100, 1000];
const MOST_VARIABLES: usize = 12;
/// How many of the most promising sweeps get trial runs.
const TRIALS: usize = 12;

/// One variable goes through a range, and the others stay as they are in `base`.
#[derive(Clone)]
pub struct Sweep {
    /// The input along the horizontal axis, and its values.
    pub varied: Option<(Variable, RangeInclusive<BigRational>)>,
    /// Whether that input takes fractions too.
    is_rational: bool,
    /// The values of the other inputs.
    pub base: Valuation,
}

impl Sweep {
    /// Fills in what the user left open, so that the bound changes along the plot and runs get
    /// past the program's assumptions. How close the bound is to the samples plays no part.
    pub fn choose(
        theorem: &Verified,
        varied: Option<(Variable, RangeInclusive<BigRational>)>,
        base: Option<Valuation>,
    ) -> Self {
        let rational = &theorem.program().tree().declared.rational;
        let is_rational = varied.as_ref().is_some_and(|(variable, _)| rational.contains(variable));
        if let (Query::Tail(_), None, Some(base)) = (theorem.query(), &varied, &base) {
            return Sweep { varied: None, is_rational, base: base.clone() };
        }
        let Some(bound) = theorem.upper() else {
            return Sweep { varied: None, is_rational, base: base.unwrap_or_default() };
        };
        let inputs = &theorem.program().inputs() - theorem.program().parameters();
        let named = bound.variables();
        let (mut variables, others): (Vec<_>, Vec<_>) = inputs.into_iter().partition(|input| named.contains(input));
        let axes: Vec<_> = match varied {
            None if !variables.is_empty() => {
                let each = |range: RangeInclusive<i32>| {
                    let range = number((*range.start()).into())..=number((*range.end()).into());
                    variables.iter().take(MOST_VARIABLES).map(move |variable| Some((variable.clone(), range.clone())))
                };
                let growth = Growth::of(theorem);
                let fitting = [(growth.degree().is_none(), SHORT_RANGE), (growth.is_logarithmic(), LONG_RANGE)];
                let fitting = fitting.into_iter().filter(|(fits, _)| *fits).map(|(_, range)| range);
                fitting.chain(RANGES).flat_map(each).collect()
            }
            varied => vec![varied],
        };
        let bases = match base {
            Some(base) => vec![base],
            None => {
                let parameters = parameters(theorem);
                let costly = costly_store(bound, &variables, &parameters);
                variables.extend(others);
                let levels = HELD.map(|value| level(&variables, value, &parameters));
                [parameters, costly].into_iter().chain(levels).collect()
            }
        };
        let sweeps = axes
            .iter()
            .flat_map(|axis| bases.iter().map(|base| Sweep { varied: axis.clone(), is_rational, base: base.clone() }));
        let mut sweeps: Vec<_> = sweeps.collect();
        sweeps.sort_by_cached_key(|sweep| Reverse(sweep.variety(bound)));
        let lively = sweeps.iter().take(TRIALS).position(|sweep| sweep.has_results(theorem));
        sweeps.swap_remove(lively.unwrap_or(0))
    }

    /// Whether its positions grow by a constant factor.
    pub fn is_logarithmic(&self) -> bool {
        let is_wide = |range: &RangeInclusive<BigRational>| {
            range.start().is_positive() && range.end() / range.start() >= number(WIDE_RATIO.into())
        };
        !self.is_rational && self.varied.as_ref().is_some_and(|(_, range)| is_wide(range))
    }

    /// Each position on the axis, and its store.
    pub fn stores(&self) -> Vec<(f64, Valuation)> {
        let Some((variable, range)) = &self.varied else { return vec![(0.0, self.base.clone())] };
        let (from, to) = (range.start(), range.end());
        let rough = |number: &BigRational| number.to_f64().unwrap_or(0.0);
        let value = |k: i64| {
            let even = from + (to - from) * number(k) / number(INTERVALS);
            match self.is_logarithmic() {
                true => number((rough(from) * rough(&(to / from)).powf(k as f64 / INTERVALS as f64)).round() as i64),
                false if self.is_rational => even,
                false => even.floor(),
            }
        };
        let values: BTreeSet<_> = (0..=INTERVALS).map(value).collect();
        let store = |value| self.base.clone().into_iter().chain([(variable.clone(), value)]).collect();
        values.into_iter().map(|value| (rough(&value), store(value))).collect()
    }

    /// The number of different values that the bound takes, as far as more make a better plot.
    fn variety(&self, bound: &Expr) -> usize {
        let values: BTreeSet<_> = self.stores().iter().map(|(_, store)| approximate(bound, store).to_bits()).collect();
        values.len().min(INTERVALS as usize / 2 + 1)
    }

    /// Whether a few trial runs give anything but 0 at half of the stores.
    fn has_results(&self, theorem: &Verified) -> bool {
        let mut trial = Sampling::default();
        (trial.runs, trial.step_cap, trial.work_limit) = (8, 10_000, 20_000);
        let query = if let Query::Tail(_) = theorem.query() { &Query::Cost } else { theorem.query() };
        let stores = self.stores();
        let estimates = stores.iter().map(|(_, store)| sample(theorem.program(), query, store, &trial));
        2 * estimates.filter(|estimate| estimate.mean != 0.0).count() >= stores.len()
    }
}

fn number(value: i64) -> BigRational {
    BigRational::from_integer(value.into())
}

/// The store with this value for all the variables.
fn level(variables: &[Variable], value: i32, parameters: &Valuation) -> Valuation {
    variables.iter().map(|variable| (variable.clone(), number(value.into()))).chain(parameters.clone()).collect()
}

/// Values of the parameters that pass the program's assumptions, if some simple ones do.
fn parameters(theorem: &Verified) -> Valuation {
    let program = theorem.program();
    let domain = Domain::of(program);
    let others: Vec<_> = (&program.inputs() - program.parameters()).into_iter().collect();
    // The k-th parameter takes the candidate that is k strides after the first's.
    let candidate = |(stride, first): (usize, usize)| -> Valuation {
        let chances = CHANCES.iter().cycle().skip(first).step_by(stride);
        let chances = chances.map(|&(top, bottom)| BigRational::new(top.into(), bottom.into()));
        program.parameters().iter().cloned().zip(chances).collect()
    };
    let choices = (1..=CHANCES.len()).rev().flat_map(|stride| (0..CHANCES.len()).map(move |first| (stride, first)));
    let passes = |chosen: &Valuation| HELD.iter().any(|&value| domain.admits(&level(&others, value, chosen)));
    choices.map(candidate).find(passes).unwrap_or_else(|| candidate((CHANCES.len(), 0)))
}

/// A store of small values at which the bound is large, found one variable at a time.
fn costly_store(bound: &Expr, variables: &[Variable], parameters: &Valuation) -> Valuation {
    let mut store = level(variables, 10, parameters);
    for variable in variables.iter().take(MOST_VARIABLES) {
        let worths = [1, 10, 0].map(|value| {
            store.insert(variable.clone(), number(value));
            (approximate(bound, &store), value)
        });
        let best = worths.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, value)| value);
        store.insert(variable.clone(), number(best));
    }
    store
}
