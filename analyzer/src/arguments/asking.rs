//! What `analyze` and `simulate` share in putting a question.

use crate::answers::failure::faulting_run;
use crate::arguments::option_text;
use crate::arguments::state;
use crate::files::program::Loaded;
use crate::terminal::diagnostic::{Diagnostic, Fault};
use crate::terminal::status::Status;
use tickproof_certificate::limits::DEGREE;
use tickproof_certificate::syntax::Condition;
use tickproof_certificate::{Dialect, Side};
use tickproof_checker::Reason;
use tickproof_engine::{AnalysisError, Options};

// The questions that go beyond the mean.
#[derive(Clone, Default, PartialEq, clap::Args)]
pub struct Distribution {
    /// Ask for the expectation of (total cost)^K, and not the mean
    #[arg(long, value_name = "K", conflicts_with_all = ["expect", "tail"], value_parser = clap::value_parser!(u8).range(1..=DEGREE as i64))]
    moment: Option<u8>,
    /// Ask for the probability that the total cost is at least T, an expression in the inputs or a new name
    #[arg(long, value_name = "T", conflicts_with = "expect", allow_hyphen_values = true, value_parser = option_text::expression)]
    tail: Option<String>,
    /// Ask for a cost that is not exceeded with probability at least Q, such as 0.99, at each --at
    #[arg(long, value_name = "Q", conflicts_with_all = ["expect", "moment", "tail"])]
    quantile: Option<String>,
}

impl Distribution {
    /// The options that ask for this, or for the final value of `expect`.
    pub fn options(&self, expect: Option<&str>) -> Options {
        Options {
            expect: expect.map(Into::into),
            moment: self.moment.map(Into::into),
            tail: self.tail.clone(),
            quantile: self.quantile.clone(),
            ..Options::default()
        }
    }
}

/// What to tell the user whose options led to this error.
pub fn fault(error: &AnalysisError, loaded: &Loaded, options: &Options) -> Fault {
    let name = &loaded.name;
    let text = |option: &Option<String>| option.clone().unwrap_or_default();
    let is_koat = loaded.source.dialect() == Dialect::Koat;
    match error {
        AnalysisError::Expect(error) if Condition::parse(&text(&options.expect)).is_ok() => {
            let advice = format!("its probability is --expect '[{}]'", text(&options.expect));
            Fault::syntax("--expect", &text(&options.expect), error).noting(vec![advice])
        }
        AnalysisError::Expect(error) => Fault::syntax("--expect", &text(&options.expect), error),
        AnalysisError::Claim(error) if options.claim_side == Side::Lower => {
            Fault::syntax("--claim-lower", &text(&options.claim), error)
        }
        AnalysisError::Claim(error) => Fault::syntax("--claim", &text(&options.claim), error),
        AnalysisError::Tail(error) => Fault::syntax("--tail", &text(&options.tail), error),
        AnalysisError::Quantile(error) => Fault::syntax("--quantile", &text(&options.quantile), error),
        AnalysisError::QuantileNeedsStore => {
            let advice = "name one, as in --at n=100; `--tail T` gives a formula for all stores";
            Diagnostic::new(format!("{name}: {error}")).note(advice).exits(Status::BadInput)
        }
        AnalysisError::UnknownVariable(_) if options.expect.is_some() && is_koat => Fault::bad_input(format!(
            "{name}: --expect can name no variable, as a .koat file is read for its cost alone"
        )),
        AnalysisError::UnknownVariable(unknown) => state::unknown_variable(
            name,
            unknown,
            if options.expect.is_some() { loaded.source.final_variables() } else { loaded.source.variables() },
        ),
        AnalysisError::Timeout | AnalysisError::Work => Fault::limit(format!("{name}: {error}")),
        AnalysisError::NotAccepted(rejection) if matches!(rejection.reason, Reason::Limit(_)) => {
            Fault::rejection(name, rejection)
        }
        AnalysisError::NotAccepted(_) | AnalysisError::Panic | AnalysisError::Cancelled => {
            Fault::internal(format!("{name}: {error}"))
        }
        AnalysisError::Fault(run) => faulting_run(run, error, loaded).exits(Status::BadInput),
        AnalysisError::NeverPassed(place) => {
            let diagnostic = Diagnostic::new(error).on(loaded.excerpt(*place));
            diagnostic.note("if runs are meant to end here, write `halt`").exits(Status::BadInput)
        }
        AnalysisError::NothingObserved => Diagnostic::new(format!("{name}: {error}")).exits(Status::Unproved),
        AnalysisError::NoTotalCost
        | AnalysisError::ObservedCost
        | AnalysisError::ObservedAdversary
        | AnalysisError::NoStore
        | AnalysisError::OpenPick
        | AnalysisError::Moment
        | AnalysisError::Conflict => Fault::bad_input(format!("{name}: {error}")),
    }
}
