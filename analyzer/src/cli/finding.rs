//! What came of asking about one file.

use super::console;
use super::diagnostic::{Diagnostic, Fault};
use super::status::Status;
use tickproof::evaluation::Value;
use tickproof::present::values::Values;
use tickproof::{Certified, Refutation, Variance};

/// A certified bound, with its values at the requested stores.
pub struct Bound {
    pub certified: Box<Certified>,
    pub values: Vec<Values>,
    pub variance: Option<Box<VarianceBound>>,
}

/// What follows from a second moment, with its values at the requested stores.
pub struct VarianceBound {
    pub variance: Variance,
    pub values: Vec<Value>,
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
            Ok(Answer::Certified(Bound { variance: Some(bound), .. })) => Some(bound.variance.mean()),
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
