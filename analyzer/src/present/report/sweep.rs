//! The initial stores along which a report plots its bound.

use crate::semantics::{Sampling, sample};
use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use tickproof_certificate::syntax::{Expr, Store, Variable};
use tickproof_checker::Verified;

const INTERVALS: i64 = 10;
/// The ranges that are tried, from the most natural.
const RANGES: [RangeInclusive<i32>; 4] = [0..=20, 0..=200, -20..=0, 0..=2000];
/// The values at which all other variables are held in turn. One that is too small hides the rest
/// of a minimum, or fails an assumption.
const HELD: [i32; 4] = [10, 1, 100, 1000];
const MOST_VARIABLES: usize = 12;
/// How many of the most promising sweeps get trial runs.
const TRIALS: usize = 12;

/// One variable goes through a range, and the others stay as they are in `base`.
#[derive(Clone)]
pub struct Sweep {
    pub varied: Option<(Variable, RangeInclusive<i32>)>,
    pub base: Store,
}

impl Sweep {
    /// Fills in what the user left open, so that the bound changes along the plot and runs get
    /// past the program's assumptions. How close the bound is to the samples plays no part.
    pub fn choose(theorem: &Verified, varied: Option<(Variable, RangeInclusive<i32>)>, base: Option<Store>) -> Self {
        let (bound, inputs) = (theorem.upper(), theorem.program().inputs());
        let named = bound.variables();
        let (mut variables, others): (Vec<_>, Vec<_>) = inputs.into_iter().partition(|input| named.contains(input));
        let axes: Vec<_> = match varied {
            None if !variables.is_empty() => {
                let each = |range: RangeInclusive<i32>| {
                    variables.iter().take(MOST_VARIABLES).map(move |variable| Some((variable.clone(), range.clone())))
                };
                RANGES.into_iter().flat_map(each).collect()
            }
            varied => vec![varied],
        };
        let bases = match base {
            Some(base) => vec![base],
            None => {
                let costly = costly_store(bound, &variables);
                variables.extend(others);
                let level = |value: i32| variables.iter().map(|variable| (variable.clone(), value.into())).collect();
                [Store::new(), costly].into_iter().chain(HELD.map(level)).collect()
            }
        };
        let sweeps =
            axes.iter().flat_map(|axis| bases.iter().map(|base| Sweep { varied: axis.clone(), base: base.clone() }));
        let mut sweeps: Vec<_> = sweeps.collect();
        sweeps.sort_by_cached_key(|sweep| Reverse(sweep.variety(bound)));
        let lively = sweeps.iter().take(TRIALS).position(|sweep| sweep.has_results(theorem));
        sweeps.swap_remove(lively.unwrap_or(0))
    }

    /// Each position on the axis, and its store.
    pub fn stores(&self) -> Vec<(i64, Store)> {
        let Some((variable, range)) = &self.varied else { return vec![(0, self.base.clone())] };
        let (from, to) = (i64::from(*range.start()), i64::from(*range.end()));
        let positions: BTreeSet<_> = (0..=INTERVALS).map(|k| from + (to - from) * k / INTERVALS).collect();
        let store =
            |position: i64| self.base.clone().into_iter().chain([(variable.clone(), position.into())]).collect();
        positions.into_iter().map(|position| (position, store(position))).collect()
    }

    /// The number of different values that the bound takes, as far as more make a better plot.
    fn variety(&self, bound: &Expr) -> usize {
        let values: BTreeSet<_> = self.stores().iter().filter_map(|(_, store)| bound.value(store).ok()).collect();
        values.len().min(INTERVALS as usize / 2 + 1)
    }

    /// Whether a few trial runs give anything but 0 at half of the stores.
    fn has_results(&self, theorem: &Verified) -> bool {
        let mut trial = Sampling::default();
        (trial.runs, trial.step_cap, trial.work_limit) = (8, 10_000, 20_000);
        let stores = self.stores();
        let estimates = stores.iter().map(|(_, store)| sample(theorem.program(), theorem.expect(), store, &trial));
        2 * estimates.filter(|estimate| estimate.mean > 0.0).count() >= stores.len()
    }
}

/// A store of small values at which the bound is large, found one variable at a time.
fn costly_store(bound: &Expr, variables: &[Variable]) -> Store {
    let mut store: Store = variables.iter().map(|variable| (variable.clone(), 10.into())).collect();
    for variable in variables.iter().take(MOST_VARIABLES) {
        let worth = |value: &i32| {
            store.insert(variable.clone(), (*value).into());
            bound.value(&store).ok()
        };
        let best = [1, 10, 0].into_iter().max_by_key(worth).unwrap_or(0);
        store.insert(variable.clone(), best.into());
    }
    store
}
