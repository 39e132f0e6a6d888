//! `tickproof simulate`.

use crate::answers::json;
use crate::arguments::asking::{Distribution, fault};
use crate::arguments::option_text;
use crate::files::input::Input;
use crate::files::program::Reading;
use crate::terminal::console::{self, printable};
use crate::terminal::diagnostic::Fault;
use crate::terminal::status::Status;
use num_traits::ToPrimitive;
use serde::Serialize;
use std::path::PathBuf;
use tickproof_certificate::syntax::{Query, Valuation};
use tickproof_engine::semantics::{self, Estimate, Sampling, read_before_written, sample, total_costs};
use tickproof_engine::{Options, survey};
use tickproof_present::notation::{self, counted};
use tickproof_present::theorem::quantity;
use tickproof_present::values::decimal;

#[derive(clap::Args)]
pub struct Simulate {
    /// The program, or - for standard input
    file: PathBuf,
    /// Start at this state, such as x=1,n=100; other integers are 0
    #[arg(long, value_name = "STATE", default_value = "", hide_default_value = true)]
    at: Vec<String>,
    /// Estimate the expected final value of EXPR, and not the cost
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true, value_parser = option_text::expression)]
    expect: Option<String>,
    #[command(flatten)]
    distribution: Distribution,
    /// The number of runs from each state
    #[arg(long, value_name = "N", default_value_t = Sampling::default().runs, value_parser = clap::value_parser!(u64).range(2..))]
    runs: u64,
    /// The seed: the same one gives the same result
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How demonic choices are made
    #[arg(long, default_value = "random")]
    scheduler: Scheduler,
    /// Cut a run off after this many steps
    #[arg(long, value_name = "N", default_value_t = Sampling::default().step_cap, value_parser = clap::value_parser!(u64).range(1..))]
    max_steps: u64,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, clap::ValueEnum, Serialize)]
#[serde(rename_all = "snake_case")]
enum Scheduler {
    Left,
    Right,
    Random,
}

#[derive(Serialize)]
struct Line<'a> {
    file: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    moment: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tail: Option<&'a str>,
    seed: u64,
    scheduler: Scheduler,
    max_steps: u64,
    values: Vec<Value<'a>>,
}

#[derive(Serialize)]
struct Value<'a> {
    at: json::State<'a>,
    mean: f64,
    standard_error: f64,
    interval: (f64, f64),
    runs: u64,
    capped: u64,
    overflowed: u64,
    faulted: u64,
    halted: u64,
    rejected: u64,
    #[serde(flatten)]
    quantile: Option<Quantile>,
}

#[derive(Clone, Copy, Serialize)]
struct Quantile {
    quantile: f64,
    quantile_interval: (f64, f64),
}

type Sampled<'s> = (&'s Valuation, (Estimate, Option<Quantile>));

impl Simulate {
    pub fn run(self) -> Result<Status, Fault> {
        let mut program = self.reading.load(&Input::new(&self.file), self.expect.is_some())?;
        let asked = self.distribution.options(self.expect.as_deref());
        program.source = asked.with_threshold(program.source);
        let options = asked.or_own_question(&program.source);
        let query = options.query(&program.source).map_err(|error| fault(&error, &program, &options))?;
        if let (None, Some(step)) = (&options.expect, survey::refund(&program.source)) {
            let message = "this step may lower the cost variable, and a run here cannot refund that as Absynth does";
            return Err(Fault::bad_input(message).on(program.excerpt(step)));
        }
        let mut stores = program.stores(&self.at)?;
        let read = read_before_written(program.source.program(), query.final_value());
        for store in &mut stores {
            read.intersection(program.source.variables()).for_each(|input| _ = store.entry(input.clone()).or_default());
        }
        program.warnings(options.expect.is_none()).iter().for_each(console::warn);
        let (runnable, sampling) = (program.source.program(), &self.sampling());
        let level = if let Query::Quantile { level, .. } = &query { level.to_f64() } else { None };
        let quantile = |store, level| {
            let totals = total_costs(runnable, store, sampling);
            Quantile { quantile: totals.quantile(level), quantile_interval: totals.quantile_interval(level) }
        };
        let estimate = |store| (sample(runnable, &query, store, sampling), level.map(|level| quantile(store, level)));
        let results: Vec<_> = stores.iter().map(|store| (store, estimate(store))).collect();
        let text = match self.json {
            true => self.line(&program.name, &options, &results),
            false => self.words(&program.name, &query, &results),
        };
        console::emit(text.as_bytes()).and(Ok(Status::Success))
    }

    fn sampling(&self) -> Sampling {
        let mut sampling = Sampling::default();
        // The limit on work grows with the runs that are asked for.
        sampling.work_limit = sampling.work_limit.saturating_mul(self.runs.div_ceil(sampling.runs));
        (sampling.runs, sampling.seed, sampling.step_cap) = (self.runs, self.seed, self.max_steps);
        sampling.scheduler = match self.scheduler {
            Scheduler::Left => semantics::Scheduler::Left,
            Scheduler::Right => semantics::Scheduler::Right,
            Scheduler::Random => semantics::Scheduler::Random,
        };
        sampling
    }

    fn line(&self, file: &str, options: &Options, results: &[Sampled]) -> String {
        let values = results.iter().map(|(store, (estimate, quantile))| {
            let Estimate { mean, standard_error, runs, capped, overflowed, faulted, halted, rejected, .. } = *estimate;
            Value {
                at: json::state(store),
                mean: if runs == 0 { f64::NAN } else { mean },
                standard_error,
                interval: estimate.interval(),
                runs,
                capped,
                overflowed,
                faulted,
                halted,
                rejected,
                quantile: *quantile,
            }
        });
        let Simulate { seed, scheduler, max_steps, .. } = *self;
        let (moment, tail) = (options.moment, options.tail.as_deref());
        json::line(&Line { file, moment, tail, seed, scheduler, max_steps, values: values.collect() })
    }

    fn words(&self, file: &str, query: &Query, results: &[Sampled]) -> String {
        let scheduler = match self.scheduler {
            Scheduler::Left => "left (always the first branch of `<>`)",
            Scheduler::Right => "right (always the second branch of `<>`)",
            Scheduler::Random => "random (a fair coin at each `<>`)",
        };
        let mut lines = vec![
            format!("{file}: {}, estimated by sampling; this is no proof", quantity(query)),
            format!("  seed {}, scheduler {scheduler}, step cap {}", self.seed, self.max_steps),
        ];
        for (store, (estimate, quantile)) in results {
            let (result, (low, high)) = match quantile {
                Some(it) => (format!("quantile {}", decimal(it.quantile)), it.quantile_interval),
                None if estimate.runs == 0 => ("no mean".into(), estimate.interval()),
                None => (format!("mean {}", decimal(estimate.mean)), estimate.interval()),
            };
            let (state, runs) = (notation::state(store), counted(estimate.runs as usize, "run", "runs"));
            let interval = match high {
                _ if estimate.runs == 0 => "no interval".into(),
                f64::INFINITY if quantile.is_some() => "no interval, as the runs are too few for this level".into(),
                f64::INFINITY if estimate.mean == 0.0 => "no interval, as a rare run could give more than 0".into(),
                _ => format!("95% interval {} to {}", decimal(low), decimal(high)),
            };
            lines.push(format!("  at {state}: {result}, {interval}, {runs}"));
            let caveats = [
                (estimate.faulted, "faulted, and ended there; `tickproof analyze` looks for the cause"),
                (estimate.halted, "halted, or failed an assumption"),
                (estimate.capped, "hit the step cap, so the mean is too low; see --max-steps"),
                (estimate.overflowed, "outgrew the limit on numbers or calls, so the mean is too low"),
                (estimate.rejected, "failed an `observe`, and were discarded"),
                (self.runs - estimate.runs - estimate.rejected, "did not start, as a limit was reached"),
            ];
            let caveats = caveats.into_iter().filter(|(count, _)| *count > 0);
            lines.extend(caveats.map(|(count, what)| format!("    {} {what}", counted(count as usize, "run", "runs"))));
        }
        lines.iter().map(|line| printable(line) + "\n").collect()
    }
}
