//! The numbers behind a report's plot.

use super::sweep::Sweep;
use super::tail;
use crate::evidence::Evidence;
use crate::notation::state;
use crate::theorem::quantity;
use crate::values::decimal;
use num_traits::Zero;
use tickproof_algebra::evaluation::approximate;
use tickproof_certificate::syntax::{Expr, Query, Valuation};
use tickproof_checker::Verified;
use tickproof_engine::semantics::{Sampling, Scheduler, Totals, sample, total_costs};

const RUNS: u64 = 1_000;
const STEP_CAP: u64 = 200_000;
/// The work for one point, so that a report is quick however long the runs are.
const WORK: u64 = 3_000_000;
/// Larger values are left out: drawing them would overflow.
const LARGEST: f64 = 1e300;

/// A mean and its 95% confidence interval.
pub struct Sample {
    pub low: f64,
    pub mean: f64,
    pub high: f64,
    runs: u64,
    /// The runs that were cut off, and so count for too little.
    pub capped: u64,
}

pub struct Point {
    pub position: f64,
    pub upper: Option<f64>,
    pub lower: Option<f64>,
    pub sample: Option<Sample>,
}

pub struct Series {
    pub quantity: String,
    /// What the positions are values of.
    pub variable: Option<String>,
    /// Whether the positions grow by a constant factor.
    pub is_logarithmic: bool,
    pub has_lower: bool,
    pub points: Vec<Point>,
    /// The other variables that are not 0.
    held: Valuation,
    demonic: bool,
    seed: u64,
}

fn sampling(scheduler: Scheduler, seed: u64) -> Sampling {
    Sampling { runs: RUNS, step_cap: STEP_CAP, work_limit: WORK, seed, scheduler }
}

fn worst_sample(theorem: &Verified, store: &Valuation, schedulers: &[Scheduler], seed: u64) -> Option<Sample> {
    let estimate =
        |scheduler: &Scheduler| sample(theorem.program(), theorem.query(), store, &sampling(*scheduler, seed));
    let worst = schedulers.iter().map(estimate).max_by(|a, b| a.mean.total_cmp(&b.mean))?;
    let (low, high) = worst.interval();
    let capped = worst.capped + worst.overflowed;
    // Runs that all gave 0 have no interval, and are drawn as a bare point.
    let (low, high) = if worst.mean == 0.0 && high.is_infinite() { (0.0, 0.0) } else { (low, high) };
    (high < LARGEST && low > -LARGEST && worst.runs > 0).then_some(Sample {
        low,
        mean: worst.mean,
        high,
        runs: worst.runs,
        capped,
    })
}

/// The tail at one store, for thresholds around the certificate's own.
fn tail_points(evidence: &Evidence, store: &Valuation, schedulers: &[Scheduler], seed: u64) -> Vec<Point> {
    let program = evidence.theorem().program();
    let totals: Vec<_> =
        schedulers.iter().map(|scheduler| total_costs(program, store, &sampling(*scheduler, seed))).collect();
    let dearest = totals.iter().filter_map(|totals| totals.costs.last()).copied().fold(0.0, f64::max);
    let point = |position: i64| {
        let sample = |totals: &Totals| {
            let [low, mean, high] = tail::share(&totals.costs, position as f64)?;
            Some(Sample { low, mean, high, runs: totals.costs.len() as u64, capped: totals.cut_off })
        };
        let sample = totals.iter().filter_map(sample).max_by(|a, b| a.mean.total_cmp(&b.mean));
        Point {
            position: position as f64,
            upper: Some(tail::markov(evidence, store, position as f64)),
            lower: None,
            sample,
        }
    };
    tail::thresholds(evidence, store, dearest).into_iter().map(point).collect()
}

impl Series {
    pub fn sample(evidence: &Evidence, sweep: &Sweep, seed: u64) -> Self {
        let theorem = evidence.theorem();
        let program = theorem.program();
        let demonic = program.has_adversary();
        let schedulers = &[Scheduler::Random, Scheduler::Left, Scheduler::Right][..if demonic { 3 } else { 1 }];
        if let (Query::Tail(_), Some((_, mut held))) = (theorem.query(), sweep.stores().pop()) {
            held.retain(|_, value| !value.is_zero());
            return Series {
                quantity: "probability of (total cost ≥ t)".into(),
                variable: Some("t".into()),
                is_logarithmic: false,
                has_lower: false,
                points: tail_points(evidence, &held, schedulers, seed),
                held,
                demonic,
                seed,
            };
        }
        let points = (0..).zip(sweep.stores()).map(|(index, (position, store))| {
            let height = |bound: &Expr| Some(approximate(bound, &store)).filter(|value| value.abs() < LARGEST);
            let sample = worst_sample(theorem, &store, schedulers, seed.wrapping_add(index));
            Point { position, upper: theorem.upper().and_then(height), lower: theorem.lower().and_then(height), sample }
        });
        let varied = sweep.varied.as_ref().map(|(variable, _)| variable);
        let mut held = sweep.base.clone();
        held.retain(|variable, value| Some(variable) != varied && !value.is_zero());
        Series {
            quantity: if theorem.query().final_value().is_some() {
                "expected final value".into()
            } else {
                quantity(theorem.query())
            },
            is_logarithmic: sweep.is_logarithmic(),
            variable: varied.map(|variable| format!("initial {}", variable.name())),
            has_lower: theorem.lower().is_some(),
            points: points.collect(),
            held,
            demonic,
            seed,
        }
    }

    /// What must be known to read the plot.
    pub fn caption(&self) -> String {
        let held =
            if self.held.is_empty() { String::new() } else { format!("Runs start with {}. ", state(&self.held)) };
        let capped = self.points.iter().flat_map(|point| &point.sample).any(|sample| sample.capped > 0);
        let hollow =
            format!(" At a hollow point some runs were cut off, after at most {STEP_CAP} steps, so it is too low.");
        format!("{held}Variables that are not named start at 0.{}", if capped { &hollow } else { "" })
    }

    /// How the samples were made.
    pub fn method(&self) -> String {
        let sentences = [
            Some(format!("Each point is the mean of up to {RUNS} runs, with seed {}.", self.seed)),
            Some("The bars are 95% confidence intervals, so about one in twenty misses the truth.".into()),
            self.demonic.then(|| {
                "Demonic choices go always left, always right or by a fair coin, whichever gives the highest mean; \
                 the worst case may be higher still."
                    .into()
            }),
        ];
        sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    /// The plotted values, under a row of titles.
    pub fn table(&self) -> Vec<Vec<String>> {
        let cell = |value: Option<f64>| value.map_or("–".into(), decimal);
        let row = |position: String, lower: String, rest: [String; 5]| {
            let optional = [self.variable.as_ref().map(|_| position), self.has_lower.then_some(lower)];
            optional.into_iter().flatten().chain(rest).collect()
        };
        let titles = ["upper bound", "mean", "95% interval", "runs", "cut off"].map(String::from);
        let rows = self.points.iter().map(|Point { position, upper, lower, sample }| {
            let of = |show: fn(&Sample) -> String| sample.as_ref().map_or("–".into(), show);
            let interval = of(|sample| {
                if sample.high == 0.0 {
                    "–".into()
                } else {
                    format!("{} to {}", decimal(sample.low), decimal(sample.high))
                }
            });
            let (runs, capped) = (of(|sample| sample.runs.to_string()), of(|sample| sample.capped.to_string()));
            row(
                decimal(*position),
                cell(*lower),
                [cell(*upper), of(|sample| decimal(sample.mean)), interval, runs, capped],
            )
        });
        [row(self.variable.clone().unwrap_or_default(), "lower bound".into(), titles)].into_iter().chain(rows).collect()
    }
}
