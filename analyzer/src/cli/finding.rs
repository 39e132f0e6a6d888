//! Asking the analyzer about one file.

use super::asking::{Spread, fault};
use super::diagnostic::{Diagnostic, Fault};
use super::input::Input;
use super::program::{Loaded, Reading};
use super::status::Status;
use super::{console, failure, option_text};
use num_traits::Signed;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};
use tickproof::evaluation::{Direction, Value};
use tickproof::present::theorem::Values;
use tickproof::{Certified, Options, Outcome, Refutation, Variance};
use tickproof_certificate::syntax::Valuation;

/// What to ask of each program.
#[derive(clap::Args)]
#[command(next_help_heading = "Query")]
pub struct Query {
    /// Bound the expected final value of max(0, EXPR), and not the cost
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true, value_parser = option_text::expression)]
    expect: Option<String>,
    #[command(flatten)]
    spread: Spread,
    /// Prove this upper bound, or refute it
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true, value_parser = option_text::expression)]
    claim: Option<String>,
    /// Certify a lower bound too
    #[arg(long, conflicts_with = "tail")]
    lower: bool,
    /// Stop each program's search after this long, and keep the best bound found by then
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    timeout: Option<Duration>,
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

/// A certified bound, with its values at the requested stores.
pub struct Bound {
    pub certified: Box<Certified>,
    pub values: Vec<Values>,
    /// What follows from a second moment, with its value at each of those stores.
    pub variance: Option<Box<(Variance, Vec<Value>)>>,
}

/// The analyzer's answer, ready to be shown.
pub enum Answer {
    Certified(Bound),
    Unknown(Diagnostic),
    /// The claim is false. If that is only for being negative, this is the certified max(0, claim).
    Refuted(Box<Refutation>, Option<Bound>),
    /// The claim is open. This is the best bound found, or why there is none.
    Undecided(Result<Bound, Diagnostic>),
}

/// All that came of one file.
pub struct Finding {
    pub name: String,
    /// The file as it was read.
    pub bytes: Vec<u8>,
    pub warnings: Vec<Diagnostic>,
    pub answer: Result<Answer, Fault>,
}

impl Query {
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
        let mut options = loaded.or_own_question(self.spread.options(self.expect.as_deref()));
        options.claim = self.claim.clone();
        options.lower = self.lower;
        options.timeout = self.timeout.map(|timeout| timeout.saturating_sub(started.elapsed()));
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
                        values.collect::<Option<_>>().map(|values| (variance, values).into())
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

impl Finding {
    pub fn certified(&self) -> Option<&Certified> {
        match &self.answer {
            Ok(Answer::Certified(bound)) => Some(&bound.certified),
            _ => None,
        }
    }

    /// The certificate that a printed variance rests on, besides that of the second moment.
    pub fn mean(&self) -> Option<&Certified> {
        match &self.answer {
            Ok(Answer::Certified(Bound { variance: Some(variance), .. })) => Some(variance.0.mean()),
            _ => None,
        }
    }

    /// Leaves the variance out, where its second certificate cannot be kept.
    pub fn forget_variance(&mut self) {
        if let Ok(Answer::Certified(bound)) = &mut self.answer {
            bound.variance = None;
        }
    }

    pub fn status(&self) -> Status {
        match &self.answer {
            Ok(Answer::Certified(_)) => Status::Success,
            Ok(_) => Status::Unproved,
            Err(fault) => fault.status,
        }
    }

    /// Why there is no bound, if there is none.
    pub fn failure(&self) -> Option<&Diagnostic> {
        match &self.answer {
            Err(Fault { diagnostic, .. }) | Ok(Answer::Unknown(diagnostic) | Answer::Undecided(Err(diagnostic))) => {
                Some(diagnostic)
            }
            _ => None,
        }
    }

    /// Draws [`Finding::failure`] on standard error.
    pub fn explain_failure(&self) {
        match (&self.answer, self.failure()) {
            (Err(fault), _) => console::complain(fault),
            (_, Some(reason)) => console::inform(reason),
            _ => {}
        }
    }
}
