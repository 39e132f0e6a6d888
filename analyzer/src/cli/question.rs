//! Asking the analyzer about one file.

use super::asking::{MomentOrTail, fault};
use super::diagnostic::{Diagnostic, Fault};
use super::finding::{Answer, Bound, Finding, VarianceBound};
use super::input::Input;
use super::program::{Loaded, Reading};
use super::status::Status;
use super::{failure, option_text};
use num_traits::Signed;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};
use tickproof::evaluation::{Direction, Value};
use tickproof::present::values::Values;
use tickproof::{Certified, Options, Outcome, Variance};
use tickproof_certificate::syntax::Valuation;

// What to ask of each program.
#[derive(clap::Args)]
#[command(next_help_heading = "Query")]
pub struct Question {
    /// Bound the expected final value of max(0, EXPR), and not the cost
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true, value_parser = option_text::expression)]
    expect: Option<String>,
    #[command(flatten)]
    moment_or_tail: MomentOrTail,
    /// Prove this upper bound, or refute it
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true, value_parser = option_text::expression)]
    claim: Option<String>,
    /// Certify a lower bound too
    #[arg(long, conflicts_with = "tail")]
    lower: bool,
    /// Stop each program's search after this long, and keep the best bound found by then
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    timeout: Option<Duration>,
    /// Search for up to ten times as long before giving up
    #[arg(long)]
    patient: bool,
    /// Do without the modular rules: a slower baseline for benchmarks
    #[arg(long)]
    no_modular: bool,
    #[command(flatten)]
    reading: Reading,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    // No run lasts a century, and a clock can overflow on more.
    const LONGEST: f64 = 3e9;
    let seconds = text.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0);
    seconds.map(|seconds| Duration::from_secs_f64(seconds.min(LONGEST))).ok_or("expected seconds, such as 10 or 0.5")
}

impl Question {
    pub fn has_claim(&self) -> bool {
        self.claim.is_some()
    }

    /// Analyses a file, and evaluates its bound at the states `at`.
    pub fn ask(&self, input: &Input, at: &[String]) -> Finding {
        let loaded = match self.reading.load(input) {
            Ok(loaded) => loaded,
            Err(fault) => {
                return Finding { name: input.name(), bytes: Vec::new(), warnings: Vec::new(), answer: Err(fault) };
            }
        };
        let (loaded, answer, stores) = match loaded.stores(at) {
            Ok(stores) => {
                let started = Instant::now();
                let (loaded, outcome) = self.outcome_by_ranges_if_need_be(loaded, started);
                let answer = outcome.and_then(|outcome| self.answer(outcome, &loaded, &stores, started));
                (loaded, answer, stores)
            }
            Err(fault) => (loaded, Err(fault), Vec::new()),
        };
        let expect = self.options(&loaded, Instant::now()).expect;
        let warnings = [loaded.warnings(expect.as_deref()), loaded.warnings_at(&stores)].concat();
        Finding { name: loaded.name, bytes: loaded.bytes, warnings, answer }
    }

    /// The analyzer's options, with the time that is left for this file.
    fn options(&self, loaded: &Loaded, started: Instant) -> Options {
        let mut options = loaded.or_own_question(self.moment_or_tail.options(self.expect.as_deref()));
        options.claim = self.claim.clone();
        options.lower = self.lower;
        options.timeout = self.timeout.map(|timeout| timeout.saturating_sub(started.elapsed()));
        options.patient = self.patient;
        options.monolithic = self.no_modular;
        options
    }

    /// The outcome and the program that it is about: declared ranges are assumed only to get a certificate.
    fn outcome_by_ranges_if_need_be(&self, loaded: Loaded, started: Instant) -> (Loaded, Result<Outcome, Fault>) {
        let outcome = self.outcome(&loaded, &self.options(&loaded, started));
        let is_open = match &outcome {
            Ok(outcome) => !matches!(outcome, Outcome::Certified(_) | Outcome::Refuted(_)),
            Err(fault) => fault.status == Status::Limit,
        };
        if is_open
            && let Some(ranged) = loaded.within_ranges()
            && let certified @ Ok(Outcome::Certified(_)) = self.outcome(&ranged, &self.options(&ranged, started))
        {
            return (ranged, certified);
        }
        (loaded, outcome)
    }

    fn answer(
        &self,
        outcome: Outcome,
        loaded: &Loaded,
        stores: &[Valuation],
        started: Instant,
    ) -> Result<Answer, Fault> {
        let evaluated = |certified: Box<Certified>| {
            let values: Result<_, _> = stores.iter().map(|store| Values::at(certified.theorem(), store)).collect();
            let values = values.map_err(|limit| Fault::limit(format!("{}: evaluating --at: {limit}", loaded.name)))?;
            Ok(Bound { certified, values, variance: None })
        };
        let described = |reason| failure::describe(&reason, loaded, &self.options(loaded, started));
        Ok(match outcome {
            Outcome::Certified(certified) => {
                let variance =
                    Variance::of(&loaded.source, &certified, &self.options(loaded, started)).and_then(|variance| {
                        let values = stores.iter().map(|store| Value::of(variance.upper(), store, Direction::Up).ok());
                        values.collect::<Option<_>>().map(|values| VarianceBound { variance, values }.into())
                    });
                Answer::Certified(Bound { variance, ..evaluated(certified)? })
            }
            Outcome::Unknown(reason) => Answer::Unknown(described(reason)),
            Outcome::Refuted(refutation) => {
                let mended = refutation.claimed.is_negative().then(|| self.positive_part(loaded, started)).flatten();
                Answer::Refuted(refutation, mended.map(evaluated).transpose()?)
            }
            Outcome::Undecided(Ok(best)) => Answer::Undecided(Ok(evaluated(best)?)),
            Outcome::Undecided(Err(reason)) => Answer::Undecided(Err(described(reason))),
            _ => Answer::Unknown(Diagnostic::new("no bound was found")),
        })
    }

    /// A certificate for max(0, claim), which is what a claim that goes negative usually means.
    fn positive_part(&self, loaded: &Loaded, started: Instant) -> Option<Box<Certified>> {
        let mut options = self.options(loaded, started);
        options.claim = options.claim.map(|claim| format!("max(0, {claim})"));
        if let Ok(Outcome::Certified(certified)) = self.outcome(loaded, &options) { Some(certified) } else { None }
    }

    fn outcome(&self, loaded: &Loaded, options: &Options) -> Result<Outcome, Fault> {
        let name = &loaded.name;
        // A bug that one program meets must not cost the rest of a batch.
        let Ok(result) = catch_unwind(AssertUnwindSafe(|| tickproof::analyze(&loaded.source, options))) else {
            return Err(Diagnostic::new(format!("{name}: the analyzer failed, which is a bug")).exits(Status::Unproved));
        };
        result.map_err(|error| fault(&error, loaded, options))
    }
}
