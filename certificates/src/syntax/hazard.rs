//! Faults: the ways to end a run that no author means.

use super::{Application, Comparison, Condition, Expr};

/// A command at which a run could fault.
#[derive(Clone, Debug)]
pub struct Hazard {
    /// What could be wrong.
    pub kind: FaultKind,
    /// A run faults if this fails just before the command.
    pub safe: Condition,
}

/// What is wrong where a run faults.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
#[allow(missing_docs, reason = "each message is its variant's documentation")]
pub enum FaultKind {
    #[error("a probability is outside [0, 1] or divides by 0")]
    Probability,
    #[error("the probabilities are no distribution, or one divides by 0")]
    Distribution,
    #[error("the range of a draw is empty")]
    EmptyRange,
    #[error("an index is outside its array")]
    Index,
    #[error("the exponent of an integer is negative")]
    Exponent,
}

impl Expr {
    /// For each of its divisors, that it is not 0.
    pub(super) fn divisors_not_zero(&self) -> impl Iterator<Item = Condition> {
        self.applications().into_iter().filter_map(|application| {
            let Application::Reciprocal(divisor) = application else { return None };
            Some(divisor.clone().is(Comparison::Unequal, Expr::integer(0)))
        })
    }
}
