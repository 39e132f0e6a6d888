//! Asking the analyzer about one file.

use crate::answers::failure;
use crate::answers::finding::{Answer, Bound, Finding};
use crate::arguments::asking::{Distribution, fault};
use crate::arguments::option_text;
use crate::files::input::Input;
use crate::files::program::{Loaded, Reading};
use crate::terminal::diagnostic::Fault;
use std::sync::Arc;
use std::time::Duration;
use tickproof_algebra::budget::progress::Monitor;
use tickproof_certificate::Side;
use tickproof_engine::{Options, Outcome, Reply};
use tickproof_readers::ReadError;

// What to ask of each program.
#[derive(Clone, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Query")]
pub struct Question {
    /// Bound the expected final value of EXPR, and not the cost
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true, value_parser = option_text::expression)]
    expect: Option<String>,
    #[command(flatten)]
    distribution: Distribution,
    /// Ask whether the run ends or halts with probability 1, under every adversary
    #[arg(long, conflicts_with_all = ["expect", "moment", "tail", "quantile", "claim", "claim_lower", "lower"])]
    terminates: bool,
    /// Prove this upper bound, or refute it
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true, value_parser = option_text::expression)]
    claim: Option<String>,
    /// Prove this lower bound, or refute it
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true, value_parser = option_text::expression, conflicts_with_all = ["claim", "tail", "quantile"])]
    claim_lower: Option<String>,
    /// Certify a lower bound too
    #[arg(long, conflicts_with_all = ["tail", "quantile"])]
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
        self.claim.is_some() || self.claim_lower.is_some()
    }

    /// Analyses a file, and evaluates its bound at the states `at`.
    pub fn ask(&self, input: &Input, at: &[String], monitor: Arc<dyn Monitor>) -> Finding {
        match self.reading.load(input, self.expect.is_some()) {
            Ok(loaded) => self.ask_of(loaded, at, monitor),
            Err(fault) => Finding::of(input.name(), Err(fault)),
        }
    }

    /// The same for a text that stands for the file, as an editor has it, or else all of its errors.
    pub fn ask_text(
        &self,
        input: &Input,
        text: &str,
        at: &[String],
        monitor: Arc<dyn Monitor>,
    ) -> Result<Finding, Vec<ReadError>> {
        let asks_value = self.expect.is_some();
        let loaded = self
            .reading
            .read(input, text.into(), asks_value)
            .map_err(|_| self.reading.errors(input, text, asks_value))?;
        Ok(self.ask_of(loaded, at, monitor))
    }

    /// The question with a lower bound too, if it can have one and has none.
    pub fn with_lower(&self) -> Option<Self> {
        let options = self.options();
        let is_open = !(options.lower || options.terminates || self.claim_lower.is_some())
            && options.tail.is_none()
            && options.quantile.is_none();
        is_open.then(|| Question { lower: true, ..self.clone() })
    }

    fn ask_of(&self, mut loaded: Loaded, at: &[String], monitor: Arc<dyn Monitor>) -> Finding {
        let (mut notes, mut assumption) = (Vec::new(), None);
        let asked = self.options();
        loaded.source = asked.with_threshold(loaded.source);
        let mut options = asked.or_own_question(&loaded.source);
        // A mistake in `--at` need not wait for the analysis.
        let answer = loaded.stores(at).and_then(|stores| {
            options.stores = stores;
            let reply = tickproof_engine::ask(&loaded.source, &options, monitor)
                .map_err(|error| fault(&error, &loaded, &options))?;
            let assumed =
                reply.precondition.iter().map(|assumed| format!("{assumed} is assumed, as otherwise a run may fault"));
            notes.extend(assumed.chain(reply.reservation.map(String::from)));
            assumption = reply.remedy.clone().or(reply.precondition.clone());
            loaded.source = reply.source.clone();
            answer(reply, &loaded, &options, at).map_err(|fault| fault.noting(std::mem::take(&mut notes)))
        });
        let warnings = loaded.warnings(options.expect.is_none() && !options.terminates);
        Finding { warnings, bytes: loaded.bytes, notes, assumption, ..Finding::of(loaded.name, answer) }
    }

    fn options(&self) -> Options {
        Options {
            claim: self.claim.clone().or(self.claim_lower.clone()),
            claim_side: if self.claim_lower.is_some() { Side::Lower } else { Side::Upper },
            lower: self.lower,
            terminates: self.terminates,
            timeout: self.timeout,
            patient: self.patient,
            monolithic: self.no_modular,
            ..self.distribution.options(self.expect.as_deref())
        }
    }
}

fn answer(reply: Reply, loaded: &Loaded, options: &Options, at: &[String]) -> Result<Answer, Fault> {
    let mut stores = loaded.stores(at)?;
    // A tail's formula says less than the parts do of a program without inputs.
    if let (Outcome::Certified(certified), []) = (&reply.outcome, at)
        && options.tail.is_some()
        && certified.certificate().parts.iter().any(|part| part.claim.at.is_some())
    {
        stores.push(Default::default());
    }
    let bound = |certified, variance| Bound::new(certified, variance, loaded, &stores);
    let described = |reason| failure::describe(&reason, loaded, options, reply.remedy.as_deref());
    Ok(match reply.outcome {
        Outcome::Certified(certified) => Answer::Certified(bound(certified, reply.variance)?),
        Outcome::Infinite(certified) => Answer::Infinite(bound(certified, None)?),
        Outcome::Unknown(reason) => Answer::Unknown(described(reason)),
        Outcome::Refuted(refutation) => {
            Answer::Refuted(refutation, reply.positive_part.map(|mended| bound(mended, None)).transpose()?)
        }
        Outcome::Undecided(Ok(best)) => Answer::Undecided(Ok(bound(best, None)?)),
        Outcome::Undecided(Err(reason)) => Answer::Undecided(Err(described(reason))),
    })
}
