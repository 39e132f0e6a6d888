//! Estimating an expectation by running the program many times.

use super::code::Code;
use super::machine::{Configuration, Step};
use super::number::{TooLarge, Work};
use super::random::Random;
use tickproof_certificate::syntax::{Expr, Program, Store, Valuation};

/// The half-width of a normal distribution's central 95%, in standard deviations.
const NORMAL_95: f64 = 1.959_963_984_540_054;

/// How demonic choices are made. None need be the worst, so an estimate may be below the truth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scheduler {
    /// Always the first branch.
    Left,
    /// Always the second branch.
    Right,
    /// By a fair coin.
    #[default]
    Random,
}

/// How to sample.
#[derive(Clone, Debug)]
#[non_exhaustive]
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
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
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
}

impl Estimate {
    /// The 95% confidence interval for the mean, by the normal approximation, and not below 0.
    pub fn interval(&self) -> (f64, f64) {
        let margin = NORMAL_95 * self.standard_error;
        ((self.mean - margin).max(0.0), self.mean + margin)
    }
}

/// Estimates the expected cost from `store` or, with `expect`, the expected final max(0, `expect`).
pub fn sample(program: &Program, expect: Option<&Expr>, store: &Store, sampling: &Sampling) -> Estimate {
    sample_at(program, expect, &crate::evaluation::valuation(store), sampling)
}

/// Estimates as [`sample`] does, from a store in which parameters may be fractions.
pub fn sample_at(program: &Program, expect: Option<&Expr>, store: &Valuation, sampling: &Sampling) -> Estimate {
    let code = Code::new(program, expect);
    let initial = Configuration::initial(&code, store);
    let mut runner = Runner { code: &code, sampling, random: Random::new(sampling.seed), work: 0 };
    let mut estimate = Estimate { mean: 0.0, standard_error: f64::INFINITY, runs: 0, capped: 0, overflowed: 0 };
    let mut squared_deviations = 0.0;
    while estimate.runs < sampling.runs && runner.work < sampling.work_limit {
        let mut result = 0.0;
        match runner.run(initial.clone(), &mut result) {
            Ok(Ending::Over) => {}
            Ok(Ending::Capped) => estimate.capped += 1,
            Err(TooLarge) => estimate.overflowed += 1,
        }
        // Welford's update, which stays accurate where the variance is small beside the mean.
        estimate.runs += 1;
        let deviation = result - estimate.mean;
        estimate.mean += deviation / estimate.runs as f64;
        squared_deviations += deviation * (result - estimate.mean);
    }
    if estimate.runs > 1 {
        let runs = estimate.runs as f64;
        estimate.standard_error = (squared_deviations / (runs - 1.0) / runs).sqrt();
    }
    estimate
}

enum Ending {
    Over,
    Capped,
}

struct Runner<'c> {
    code: &'c Code,
    sampling: &'c Sampling,
    random: Random,
    work: Work,
}

impl Runner<'_> {
    /// Makes one run, adding its cost or final value to `result`.
    fn run(&mut self, mut now: Configuration, result: &mut f64) -> Result<Ending, TooLarge> {
        let Runner { code, sampling, random, work } = self;
        *work += now.size();
        for _ in 0..sampling.step_cap {
            match now.step(code, work)? {
                Step::Moved => {}
                Step::Paid(cost) => *result += cost.approximate(),
                Step::Halted => return Ok(Ending::Over),
                Step::Random(lottery, branches) => now.at = branches[lottery.sample(random, work)],
                Step::Demonic(branches) => {
                    now.at = match sampling.scheduler {
                        Scheduler::Left => branches[0],
                        Scheduler::Right => branches[1],
                        Scheduler::Random => *random.pick(&branches),
                    }
                }
                Step::Uniform { target, low, count } => now.values[target] = low.plus(&random.below(&count), work)?,
                Step::Urn(target, urn) => now.values[target] = urn.sample(random, work)?,
            }
            if now.has_ended(code) {
                *result += now.final_value(code, work)?.approximate();
                return Ok(Ending::Over);
            }
        }
        Ok(Ending::Capped)
    }
}
