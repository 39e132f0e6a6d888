//! What an analysis gives: a checked certificate, or the reason why there is none.

use num_rational::BigRational;
use tickproof_certificate::Certificate;
use tickproof_certificate::syntax::{Place, Store, SyntaxError, Valuation};
use tickproof_checker::{CheckError, Verified};

/// A certificate that the checker has accepted.
#[derive(Clone, Debug)]
pub struct Certified {
    certificate: Certificate,
    theorem: Verified,
    pub(crate) is_unrefined: bool,
}

impl Certified {
    /// Checks a certificate about an expected cost or value. One about a moment or a tail is refused.
    pub fn check(certificate: Certificate) -> Result<Self, CheckError> {
        tickproof_checker::check(&certificate).map(|theorem| Certified::new(certificate, theorem))
    }

    pub(crate) fn new(certificate: Certificate, theorem: Verified) -> Self {
        Certified { certificate, theorem, is_unrefined: false }
    }

    /// Checks a certificate about any quantity. Its theorem's [`query`](Verified::query) says which.
    pub fn check_any(certificate: Certificate) -> Result<Self, CheckError> {
        tickproof_checker::check_any(&certificate).map(|theorem| Certified::new(certificate, theorem))
    }

    /// The certificate.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// Whether the bound may be loose because a loop has more than [`MOST_STATES`](crate::MOST_STATES) states, or
    /// too many ways between them, so that it was not refined state by state. No certificate records this.
    pub fn is_unrefined(&self) -> bool {
        self.is_unrefined
    }

    /// What the checker concluded from it.
    pub fn theorem(&self) -> &Verified {
        &self.theorem
    }
}

/// The result of an analysis.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// A bound is proved: the claim, if one was given.
    Certified(Box<Certified>),
    /// No bound was found. The cost may still be finite.
    Unknown(Failure),
    /// The claim is false at a store of the program's [`Domain`](crate::Domain).
    Refuted(Box<Refutation>),
    /// The claim was neither proved nor refuted. This is the best bound found, or why there is none.
    Undecided(Result<Box<Certified>, Failure>),
}

/// Why no bound was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Failure {
    /// No template fits this loop, call or draw.
    Defeated(Place),
    /// The `invariant` written on this loop could not be proved.
    Hint(Place, Box<Violation>),
    /// The search gave up on this loop or call with methods still untried. See [`Options::patient`](crate::Options::patient).
    Unfinished(Place),
}

/// An inequality that a written invariant must meet, and that could not be proved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Violation {
    /// Which of the loop rule's inequalities it is.
    pub obligation: tickproof_checker::Obligation,
    /// The side that should be smaller, as a cost expression.
    pub low: String,
    /// The side that should be larger.
    pub high: String,
    /// A store that violates it, with the values of `low` and `high` there, if one was found.
    pub witness: Option<(Store, BigRational, BigRational)>,
}

/// An initial store at which the first steps of the program, or a certified lower bound, exceed the claim.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Refutation {
    /// The store, without any parameter whose value is a fraction.
    pub store: Store,
    /// The whole store.
    pub valuation: Valuation,
    /// The number of steps. It is 0 where `lower` refutes the claim.
    pub steps: usize,
    /// The exact worst-case expectation over those steps, or the value of `lower`. The truth is at least this.
    pub floor: BigRational,
    /// The claim's value at the store.
    pub claimed: BigRational,
    /// The certificate of the lower bound, if that is what refutes the claim. Its program may assume the store.
    pub lower: Option<Box<Certified>>,
}

/// Why an analysis could not be carried out.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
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
    /// [`Options::moment`](crate::Options::moment) is 0, or above the limit on degrees.
    #[error("the order of a moment must be from 1 to {}", tickproof_certificate::limits::DEGREE)]
    Moment,
    /// More than one of `expect`, `moment` and `tail` is given, or a tail with `lower`.
    #[error("only one of a final value, a moment and a tail can be asked for, and a tail has no lower bound")]
    Conflict,
    /// The query or the claim names a variable that the program lacks.
    #[error("the program has no variable `{0}`")]
    UnknownVariable(String),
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
