//! What a question gets: a step of a derivation, or the reason why there is none.

use crate::Violation;
use crate::proof::Step;
use std::borrow::Cow;
use std::rc::Rc;
use tickproof_algebra::budget::work::Exhausted;
use tickproof_certificate::syntax::Place;

/// Why a question has no answer.
#[derive(Clone, Debug)]
pub enum Stop {
    /// No template fits this command.
    Defeated(Place),
    /// The invariant written on this loop could not be proved.
    Hint(Place, Box<Violation>),
    Exhausted,
}

impl From<Exhausted> for Stop {
    fn from(_: Exhausted) -> Stop {
        Stop::Exhausted
    }
}

pub type Answer = Result<Rc<Step>, Stop>;

/// A step without unknowns, and how good its bound is thought to be.
#[derive(Clone)]
pub struct Found {
    pub step: Rc<Step>,
    /// An estimate of the share of the bound that is slack, if there is one. 0 is exact.
    pub slack: Option<f64>,
}

impl Found {
    /// Whether its slack is known, and at most this share.
    pub fn has_slack_within(&self, share: f64) -> bool {
        self.slack.is_some_and(|slack| slack <= share)
    }
}

/// Why one method has no answer.
pub enum Declined {
    /// The question is not of its kind. `--verbose` shows the reason.
    Unsuited(Cow<'static, str>),
    /// It tried and failed.
    Failed(Stop),
}

impl Declined {
    pub fn because(reason: impl Into<Cow<'static, str>>) -> Declined {
        Declined::Unsuited(reason.into())
    }
}

impl From<Stop> for Declined {
    fn from(stop: Stop) -> Declined {
        Declined::Failed(stop)
    }
}
