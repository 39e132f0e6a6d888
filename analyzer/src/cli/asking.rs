//! What `analyze` and `simulate` share in putting a question.

use super::diagnostic::Fault;
use super::program::Loaded;
use super::{option_text, state};
use tickproof::{AnalysisError, Options};
use tickproof_certificate::Dialect;
use tickproof_certificate::limits::DEGREE;

// The questions that go beyond the mean.
#[derive(clap::Args)]
pub struct MomentOrTail {
    /// Ask for the expectation of (total cost)^K, and not the mean
    #[arg(long, value_name = "K", conflicts_with_all = ["expect", "tail"], value_parser = clap::value_parser!(u8).range(1..=DEGREE as i64))]
    moment: Option<u8>,
    /// Ask for the probability that the total cost is at least T, an expression in the inputs
    #[arg(long, value_name = "T", conflicts_with = "expect", allow_hyphen_values = true, value_parser = option_text::expression)]
    tail: Option<String>,
}

impl MomentOrTail {
    /// The options that ask for this, or for the final value of `expect`.
    pub fn options(&self, expect: Option<&str>) -> Options {
        let mut options = Options::default();
        options.expect = expect.map(Into::into);
        options.moment = self.moment.map(Into::into);
        options.tail = self.tail.clone();
        options
    }
}

/// What to tell the user whose options led to this error.
pub fn fault(error: &AnalysisError, loaded: &Loaded, options: &Options) -> Fault {
    let name = &loaded.name;
    let text = |option: &Option<String>| option.clone().unwrap_or_default();
    let is_koat = loaded.source.original().is_some_and(|original| original.dialect == Dialect::Koat);
    match error {
        AnalysisError::Expect(error) => Fault::syntax("--expect", &text(&options.expect), error),
        AnalysisError::Claim(error) => Fault::syntax("--claim", &text(&options.claim), error),
        AnalysisError::Tail(error) => Fault::syntax("--tail", &text(&options.tail), error),
        AnalysisError::UnknownVariable(_) if options.expect.is_some() && is_koat => Fault::bad_input(format!(
            "{name}: --expect can name no variable, as a .koat file is read for its cost alone"
        )),
        AnalysisError::UnknownVariable(unknown) => state::unknown_variable(
            name,
            unknown,
            if options.expect.is_some() { loaded.source.final_variables() } else { loaded.source.variables() },
        ),
        AnalysisError::Timeout | AnalysisError::Work => Fault::limit(format!("{name}: {error}")),
        AnalysisError::NotAccepted(error) => Fault::rejection(name, error),
        _ => Fault::bad_input(format!("{name}: {error}")),
    }
}
