//! One query about one program, with its limits.

use super::allowance::Allowance;
use super::options::Options;
use crate::inference::Stop;
use crate::outcome::{AnalysisError, Outcome};
use std::time::Instant;
use tickproof_algebra::budget::progress::monitor;
use tickproof_algebra::budget::work;
use tickproof_certificate::Certificate;
use tickproof_certificate::syntax::{Expr, Query};
use tickproof_readers::Source;

/// Carries out a job that another rests on.
pub type Run = fn(&Job) -> Result<Outcome, AnalysisError>;

/// A bound that the user states.
#[derive(Clone, Copy)]
pub struct StatedClaim<'a> {
    pub bound: &'a Expr,
    pub text: &'a str,
}

#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub source: &'a Source,
    pub options: &'a Options,
    pub query: &'a Query,
    pub claim: Option<StatedClaim<'a>>,
    pub deadline: Option<Instant>,
    pub allowance: Allowance,
    /// What the certificate is to carry besides its own claim.
    pub parts: &'a [Certificate],
}

impl<'a> Job<'a> {
    /// The expression whose final value is asked for.
    pub fn expect(&self) -> Option<&'a Expr> {
        self.query.final_value()
    }

    /// Runs a phase that ends at the deadline.
    pub fn phase<T>(&self, allowance: u64, run: impl FnOnce() -> Result<T, Stop>) -> Result<T, Stop> {
        work::phase(allowance, self.deadline, run)?
    }

    /// Runs a phase that only writes down what has been found, and so may pass the deadline.
    pub fn finishing<T>(&self, run: impl FnOnce() -> Option<T>) -> Result<T, AnalysisError> {
        let finished = work::phase(self.allowance.phase, None, || run().filter(|_| work::check().is_ok()));
        finished.ok().flatten().ok_or(AnalysisError::Work)
    }

    pub fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| monitor().now() >= deadline)
    }

    pub fn out_of_work(&self) -> AnalysisError {
        if self.is_late() { AnalysisError::Timeout } else { AnalysisError::Work }
    }
}
