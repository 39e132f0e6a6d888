//! What a solver is: one method of bounding loops and recursive procedures.

use crate::inference::answer::{Found, Stop};
use crate::inference::context::Context;
use crate::inference::rules::Loop;
use crate::inference::templates::NEGLIGIBLE;
use crate::proof::Question;
use std::borrow::Cow;
use tickproof_certificate::syntax::ProcedureId;

/// What needs a fixed point.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Loop(&'a Loop<'a>),
    /// A recursive procedure. The question is about its body, and the answer becomes a summary.
    Procedure(ProcedureId),
}

/// A question without unknowns, of either side and either mode.
pub struct Problem<'a> {
    /// The model, and the transformer for the commands inside.
    pub cx: &'a Context<'a>,
    pub question: &'a Question,
    pub subject: Subject<'a>,
    /// The best answer of the solvers that came before.
    pub best: Option<&'a Found>,
}

impl Problem<'_> {
    /// Declines if there is an answer already, and it is tight or the search is hurrying.
    pub fn unless_settled(&self) -> Result<(), Declined> {
        match self.best {
            Some(best) if best.has_slack_within(NEGLIGIBLE) || !self.cx.refines() => {
                Err(Declined::because("the bound so far will do"))
            }
            _ => Ok(()),
        }
    }
}

/// Why a solver has no answer.
pub enum Declined {
    /// The problem is not of its kind. `--verbose` shows the reason.
    Unsuited(Cow<'static, str>),
    /// It tried and failed. If no solver succeeds, the first failure is what the user is told.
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

/// One method of bounding loops and recursive procedures.
pub trait Solver {
    /// Its name in the trace.
    fn name(&self) -> &'static str;

    /// Whether to ask it at all. The trace says nothing of a solver that is not concerned.
    fn is_concerned(&self, _problem: &Problem) -> bool {
        true
    }

    /// Whether it suits any problem, so that giving it more work is the best hope where it has run out.
    fn is_general(&self) -> bool {
        false
    }

    /// A closed step that answers exactly the problem's question. Only the phase bounds the work, so
    /// anything speculative belongs in a [`tickproof_algebra::budget::work::attempt`].
    fn solve(&self, problem: &Problem) -> Result<Found, Declined>;
}
