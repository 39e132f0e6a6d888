//! Estimating an expectation by running the program many times.

use super::code::Code;
use super::machine::{Configuration, Step};
use super::number::{Number, TooLarge, Work};
use super::quantity::{Experiment, Measure};
use super::random::Random;

use tickproof_certificate::syntax::{Expr, Program, Query, Valuation};

/// The range from which a scheduler picks for `any()`.
const ANY: [Number; 2] = [Number::Small(-100), Number::Small(100)];

/// The half-width of a normal distribution's central 95%, in standard deviations.
const NORMAL_95: f64 = 1.959_963_984_540_054;

/// How demonic choices are made. None need be the worst, so an estimate may be below the truth.
/// They treat `any()` as `any(-100, 100)`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scheduler {
    /// Always the first branch, and the least value of `any`.
    Left,
    /// Always the second branch, and the greatest value of `any`.
    Right,
    /// By a fair coin, and uniformly for `any`.
    #[default]
    Random,
}

/// How to sample.
#[derive(Clone, Debug)]
pub struct Sampling {
    /// How many runs to make: 10,000 by default.
    pub runs: u64,
    /// The same seed gives the same estimate on every machine.
    pub seed: u64,
    /// How demonic choices are made.
    pub scheduler: Scheduler,
    /// A run is cut off after this many steps: a million by default.
    pub step_cap: u64,
    /// No run starts after this many elementary operations, of which a step takes about five: a
    /// thousand million by default.
    pub work_limit: u64,
}

impl Default for Sampling {
    fn default() -> Self {
        Sampling { runs: 10_000, seed: 0, scheduler: Scheduler::Random, step_cap: 1_000_000, work_limit: 1_000_000_000 }
    }
}

/// The result of sampling. A run that is cut off counts with the cost that it has paid, or with the
/// final value 0, so that the mean is then too low.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Estimate {
    /// The mean over the runs. It is not finite if a result was beyond the range of `f64`.
    pub mean: f64,
    /// The mean's standard error; infinite with fewer than two runs.
    pub standard_error: f64,
    /// How many runs were made: fewer than asked for only if [`Sampling::work_limit`] was reached.
    pub runs: u64,
    /// How many of them were cut off by [`Sampling::step_cap`].
    pub capped: u64,
    /// How many were cut off because a number or the call stack grew too large.
    pub overflowed: u64,
    /// How many ended by a fault.
    pub faulted: u64,
    /// How many ended by `halt`, or by an assumption that failed.
    pub halted: u64,
    /// How many failed an `observe`. For a conditional mean they are discarded, and are not among the runs.
    pub rejected: u64,
    /// Whether a result may be negative.
    is_signed: bool,
    /// Whether the query is for a probability, so that each result is 0 or 1.
    is_probability: bool,
}

impl Estimate {
    /// The 95% confidence interval for the mean: Wilson's for a probability, and otherwise by the normal approximation.
    /// Where no run gave anything but 0, the runs cannot tell how large a rare result is, and there is no upper end.
    pub fn interval(&self) -> (f64, f64) {
        if self.is_probability {
            return wilson_interval(self.mean, self.runs as f64);
        }
        let margin = if self.mean == 0.0 && self.standard_error == 0.0 {
            f64::INFINITY
        } else {
            NORMAL_95 * self.standard_error
        };
        (if self.is_signed { self.mean - margin } else { (self.mean - margin).max(0.0) }, self.mean + margin)
    }
}

/// Wilson's 95% interval around the share of some runs.
pub fn wilson_interval(share: f64, runs: f64) -> (f64, f64) {
    let weight = NORMAL_95 * NORMAL_95 / runs;
    let centre = share + weight / 2.0;
    let margin = (weight * share * (1.0 - share) + weight * weight / 4.0).sqrt();
    (((centre - margin) / (1.0 + weight)).max(0.0), ((centre + margin) / (1.0 + weight)).min(1.0))
}

/// Estimates what any query asks for, and for a quantile the mean cost.
pub fn sample(program: &Program, query: &Query, store: &Valuation, sampling: &Sampling) -> Estimate {
    let is_probability = matches!(
        query,
        Query::Tail(_)
            | Query::Value(Expr::Bracket(_))
            | Query::Mean(Expr::Bracket(_))
            | Query::Faults
            | Query::Rejections
    );
    let mut estimate =
        Estimate { standard_error: f64::INFINITY, is_probability, is_signed: query.is_signed(), ..Estimate::default() };
    let mut squared_deviations = 0.0;
    each_run(&Experiment::new(program, query), store, sampling, |result, ending| {
        match ending {
            Ok(Ending::Over) => {}
            Ok(Ending::Halted) => estimate.halted += 1,
            Ok(Ending::Faulted) => estimate.faulted += 1,
            Ok(Ending::Rejected) if query.is_signed() => return estimate.rejected += 1,
            Ok(Ending::Rejected) => estimate.rejected += 1,
            Ok(Ending::Capped) => estimate.capped += 1,
            Err(TooLarge) => estimate.overflowed += 1,
        }
        // Welford's update, which stays accurate where the variance is small beside the mean.
        estimate.runs += 1;
        let deviation = result - estimate.mean;
        estimate.mean += deviation / estimate.runs as f64;
        squared_deviations += deviation * (result - estimate.mean);
    });
    if estimate.runs > 1 {
        let runs = estimate.runs as f64;
        estimate.standard_error = (squared_deviations / (runs - 1.0) / runs).sqrt();
    }
    estimate
}

/// What some runs have paid.
#[derive(Default)]
pub struct Totals {
    /// The total cost of each, in rising order. A run that is cut off counts with what it has paid.
    pub costs: Vec<f64>,
    /// How many were cut off.
    pub cut_off: u64,
}

impl Totals {
    /// The least cost that this share of the runs does not exceed.
    pub fn quantile(&self, level: f64) -> f64 {
        self.of_rank(level * self.costs.len() as f64)
    }

    /// A 95% interval for the quantile, from the ranks of the runs. It has no upper end where they are too few.
    pub fn quantile_interval(&self, level: f64) -> (f64, f64) {
        let runs = self.costs.len() as f64;
        let (low, high) = wilson_interval(level, runs);
        let most = if high * runs + 1.0 > runs { f64::INFINITY } else { self.of_rank(high * runs + 1.0) };
        (if low * runs < 1.0 { 0.0 } else { self.of_rank((low * runs).floor()) }, most)
    }

    fn of_rank(&self, rank: f64) -> f64 {
        self.costs.get((rank.ceil() as usize).saturating_sub(1)).or(self.costs.last()).copied().unwrap_or(0.0)
    }
}

/// Samples the total cost.
pub fn total_costs(program: &Program, store: &Valuation, sampling: &Sampling) -> Totals {
    let mut totals = Totals::default();
    each_run(&Experiment::new(program, &Query::Cost), store, sampling, |total, ending| {
        totals.costs.push(total);
        totals.cut_off += u64::from(matches!(ending, Ok(Ending::Capped) | Err(_)));
    });
    totals.costs.sort_by(f64::total_cmp);
    totals
}

enum Ending {
    Over,
    Halted,
    Faulted,
    Rejected,
    Capped,
}

/// Makes the runs, and gives each one's result and ending to `record`.
fn each_run(
    experiment: &Experiment,
    store: &Valuation,
    sampling: &Sampling,
    mut record: impl FnMut(f64, Result<Ending, TooLarge>),
) {
    let Ok((initial, measure)) = experiment.start(store) else { return record(0.0, Err(TooLarge)) };
    let mut runner = Runner { code: &experiment.code, measure, sampling, random: Random::new(sampling.seed), work: 0 };
    for _ in 0..sampling.runs {
        if runner.work >= sampling.work_limit {
            return;
        }
        let mut total = Total { rough: 0.0, exact: Number::ZERO };
        let ending = runner.run(initial.clone(), &mut total);
        let measure = &runner.measure;
        let result = if measure.is_tail() {
            measure.is_settled(&total.exact).into()
        } else {
            measure.of_rough_total(total.rough)
        };
        record(result, ending);
    }
}

/// A run's cost or final value. Only a tail needs it exactly: ten ticks of 1/10 reach 1.
struct Total {
    rough: f64,
    exact: Number,
}

struct Runner<'c> {
    code: &'c Code,
    measure: Measure<'c>,
    sampling: &'c Sampling,
    random: Random,
    work: Work,
}

impl Runner<'_> {
    /// Makes one run, adding its cost or final value to `total`.
    fn run(&mut self, mut now: Configuration, total: &mut Total) -> Result<Ending, TooLarge> {
        let Runner { code, measure, sampling, random, work } = self;
        let ticks = measure.ticks();
        *work += now.size();
        for _ in 0..sampling.step_cap {
            match now.step(code, ticks, work)? {
                Step::Moved => {}
                Step::Paid(cost) if measure.is_tail() => total.exact = total.exact.plus(&cost, work)?,
                Step::Paid(cost) => total.rough += cost.approximate(),
                Step::Halted => return Ok(Ending::Halted),
                Step::Faulted => {
                    total.rough += measure.of_fault().approximate();
                    return Ok(Ending::Faulted);
                }
                Step::Rejected => {
                    total.rough += measure.of_rejection().approximate();
                    return Ok(Ending::Rejected);
                }
                Step::Random(lottery, branches) => now.at = branches[lottery.sample(random, work)],
                Step::Demonic(branches) => {
                    now.at = match sampling.scheduler {
                        Scheduler::Left => branches[0],
                        Scheduler::Right => branches[1],
                        Scheduler::Random => *random.pick(&branches),
                    }
                }
                Step::Uniform { low, count, into } => now.receive(into, low.plus(&random.below(&count), work)?),
                Step::Continuous([low, high], into) => {
                    let offset = high.minus(&low, work)?.times(&random.share(), work)?;
                    now.receive(into, low.plus(&offset, work)?)
                }
                Step::Urn(urn, purpose) => now.receive_hits(purpose, urn.sample(random, work)?),
                Step::Any(range, into) => {
                    now.receive(into, sampling.scheduler.pick(range.unwrap_or(ANY), random, work)?)
                }
            }
            if now.has_ended() || measure.is_settled(&total.exact) {
                total.rough += measure.of_final_store(&now.memory, work)?.approximate();
                return Ok(Ending::Over);
            }
        }
        Ok(Ending::Capped)
    }
}

impl Scheduler {
    fn pick(self, [low, high]: [Number; 2], random: &mut Random, work: &mut Work) -> Result<Number, TooLarge> {
        match self {
            Scheduler::Left => Ok(low),
            Scheduler::Right => Ok(high),
            Scheduler::Random => low.plus(&random.below(&high.minus(&low, work)?.plus(&Number::ONE, work)?), work),
        }
    }
}
