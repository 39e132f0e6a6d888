//! `tickproof simulate`.

use crate::cli::asking::{MomentOrTail, fault};
use crate::cli::console::{self, printable};
use crate::cli::diagnostic::Fault;
use crate::cli::input::Input;
use crate::cli::json;
use crate::cli::option_text;
use crate::cli::program::Reading;
use crate::cli::status::Status;
use serde::Serialize;
use std::path::PathBuf;
use tickproof::Options;
use tickproof::present::notation::{self, counted};
use tickproof::present::theorem::quantity;
use tickproof::present::values::decimal;
use tickproof::semantics::{self, Estimate, Sampling, sample_of};
use tickproof_certificate::syntax::{Query, Valuation};

#[derive(clap::Args)]
pub struct Simulate {
    /// The program, or - for standard input
    file: PathBuf,
    /// Start at this state, such as x=1,n=100; other variables are 0
    #[arg(long, value_name = "STATE", default_value = "", hide_default_value = true)]
    at: Vec<String>,
    /// Estimate the expected final value of max(0, EXPR), and not the cost
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true, value_parser = option_text::expression)]
    expect: Option<String>,
    #[command(flatten)]
    moment_or_tail: MomentOrTail,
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
}

impl Simulate {
    pub fn run(self) -> Result<Status, Fault> {
        let program = self.reading.load(&Input::new(&self.file))?;
        let options = program.or_own_question(self.moment_or_tail.options(self.expect.as_deref()));
        let query = options.query(&program.source).map_err(|error| fault(&error, &program, &options))?;
        let stores = program.stores(&self.at)?;
        program.warnings(options.expect.as_deref()).iter().chain(&program.warnings_at(&stores)).for_each(console::warn);
        let estimate = |store| sample_of(program.source.program(), &query, store, &self.sampling());
        let results: Vec<_> = stores.iter().map(|store| (store, estimate(store))).collect();
        let text = match self.json {
            true => self.line(&program.name, &options, &query, &results),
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

    fn line(&self, file: &str, options: &Options, query: &Query, results: &[(&Valuation, Estimate)]) -> String {
        let values = results.iter().map(|(store, estimate)| {
            let Estimate { mean, standard_error, runs, capped, overflowed, .. } = *estimate;
            Value {
                at: json::state(store),
                mean,
                standard_error,
                interval: interval(query, estimate),
                runs,
                capped,
                overflowed,
            }
        });
        let Simulate { seed, scheduler, max_steps, .. } = *self;
        let (moment, tail) = (options.moment, options.tail.as_deref());
        json::line(&Line { file, moment, tail, seed, scheduler, max_steps, values: values.collect() })
    }

    fn words(&self, file: &str, query: &Query, results: &[(&Valuation, Estimate)]) -> String {
        let scheduler = match self.scheduler {
            Scheduler::Left => "left (always the first branch of `<>`)",
            Scheduler::Right => "right (always the second branch of `<>`)",
            Scheduler::Random => "random (a fair coin at each `<>`)",
        };
        let mut lines = vec![
            format!("{file}: {}, estimated by sampling; this is no proof", quantity(query)),
            format!("  seed {}, scheduler {scheduler}, step cap {}", self.seed, self.max_steps),
        ];
        for (store, estimate) in results {
            let (mean, (low, high)) = (decimal(estimate.mean), interval(query, estimate));
            let (state, runs) = (notation::state(store), counted(estimate.runs as usize, "run", "runs"));
            lines.push(format!(
                "  at {state}: mean {mean}, 95% interval {} to {}, {runs}",
                decimal(low),
                decimal(high)
            ));
            let caveats = [
                (estimate.capped, "hit the step cap, so the mean is too low; see --max-steps"),
                (estimate.overflowed, "outgrew the limit on numbers or calls, so the mean is too low"),
                (self.runs - estimate.runs, "did not start, as a limit was reached"),
            ];
            let caveats = caveats.into_iter().filter(|(count, _)| *count > 0);
            lines.extend(caveats.map(|(count, what)| format!("    {} {what}", counted(count as usize, "run", "runs"))));
        }
        lines.iter().map(|line| printable(line) + "\n").collect()
    }
}

fn interval(query: &Query, estimate: &Estimate) -> (f64, f64) {
    if matches!(query, Query::Tail(_)) { estimate.interval_of_probability() } else { estimate.interval() }
}
