//! Why a question gets no answer.

use num_rational::BigRational;
use tickproof_certificate::syntax::{FaultKind, Place, SyntaxError, Valuation};
use tickproof_checker::{CheckError, Reason};

/// A run that has a positive probability, and that faults.
#[derive(Clone, Debug)]
pub struct FaultingRun {
    /// The store from which it starts.
    pub start: Valuation,
    /// Its draws with their values, and its choices with the number of the branch, from 1.
    pub choices: Vec<(Place, BigRational)>,
    /// The command at which it faults.
    pub place: Place,
    /// What is wrong there.
    pub kind: FaultKind,
    /// The values there of the variables that the command reads.
    pub end: Valuation,
}

/// Why an analysis could not be carried out.
#[derive(Clone, Debug, thiserror::Error)]
pub enum AnalysisError {
    /// [`Options::expect`](crate::Options::expect) is not a cost expression.
    #[error("in the expression to expect: {0}")]
    Expect(SyntaxError),
    /// [`Options::claim`](crate::Options::claim) is not a cost expression.
    #[error("in the claim: {0}")]
    Claim(SyntaxError),
    /// [`Options::tail`](crate::Options::tail) is not a cost expression.
    #[error("in the threshold: {0}")]
    Tail(SyntaxError),
    /// [`Options::quantile`](crate::Options::quantile) is no probability.
    #[error("in the level of the quantile: {0}")]
    Quantile(SyntaxError),
    /// A quantile is asked of a program with inputs, and no store is given.
    #[error("a quantile is bounded at given stores, and none is given")]
    QuantileNeedsStore,
    /// Termination is asked of a program with `any()`.
    #[error("termination is not decided for a program with `any()`: give it a range, as in `any(a, b)`")]
    OpenPick,
    /// [`Options::moment`](crate::Options::moment) is 0, or above the limit on degrees.
    #[error("the order of a moment must be from 1 to {}", tickproof_certificate::limits::DEGREE)]
    Moment,
    /// The options ask two things, or for a lower bound that the question cannot have.
    #[error(
        "only one of a final value, a moment, a tail, a quantile and termination can be asked for, and the last three have no lower bound"
    )]
    Conflict,
    /// The query or the claim names a variable that the program lacks.
    #[error("the program has no variable `{0}`")]
    UnknownVariable(String),
    /// More than the mean is asked of a cost with `charge`.
    #[error(
        "with `charge` only the expected cost is bounded: moments, tails and quantiles need `tick`, which never refunds"
    )]
    NoTotalCost,
    /// Anything but a final value is asked of a program with `observe`.
    #[error("`observe` conditions a final value, and no cost: count in a variable, and ask for that with --expect")]
    ObservedCost,
    /// A program has both `observe` and an adversary.
    #[error(
        "`observe` cannot go with `<>` or `any`, as an adversary could choose what is observed: make the choice by chance"
    )]
    ObservedAdversary,
    /// No store is found from which a run passes every `observe`.
    #[error(
        "it is not proved that any run passes every `observe`, and without one there is no conditional expectation"
    )]
    NothingObserved,
    /// No store passes the assumptions, so every bound would hold.
    #[error("no initial store satisfies the assumptions, so every bound would hold and say nothing")]
    NoStore,
    /// A claim is stated, and no run passes the assumption at this place.
    #[error("no run passes this assumption, so a claim would hold only because runs end here")]
    NeverPassed(Place),
    /// A run faults, and no simple condition on the inputs prevents that.
    #[error("a run faults here: {}", .0.kind)]
    Fault(Box<FaultingRun>),
    /// The monitor has cancelled the call.
    #[error("the analysis was cancelled")]
    Cancelled,
    /// The analyzer has panicked.
    #[error("the analyzer panicked")]
    Panic,
    /// The time ran out before any bound was found.
    #[error("the time limit was reached before any bound was found")]
    Timeout,
    /// The program's expectations grew past the analyzer's limit on work.
    #[error("the limit on the analyzer's work was reached before any bound was found")]
    Work,
    /// The checker did not accept the certificate: one of its limits, or a fault of the analyzer.
    #[error("the checker did not accept the certificate: {0}")]
    NotAccepted(Box<CheckError>),
}

impl AnalysisError {
    /// Whether a limit was reached, which says nothing about the program.
    pub fn is_limit(&self) -> bool {
        match self {
            AnalysisError::NotAccepted(rejection) => matches!(rejection.reason, Reason::Limit(_)),
            _ => matches!(self, AnalysisError::Timeout | AnalysisError::Work),
        }
    }
}
