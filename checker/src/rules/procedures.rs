//! Procedure summaries, and the calls that use them.

use super::{Inference, Judgement, cited};
use crate::algebra::Id;
use crate::context::Context;
use crate::error::{Checked, Obligation, Reason, ensure};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::Command;
use tickproof_certificate::{Side, Summary};

/// A summary is about a body, and its `post` does not depend on the locals that a return restores.
/// An upper summary is the hypothesis of an induction on call depth, which starts from 0 ≤ `pre`.
pub fn summary<'c>(context: &mut Context<'c>, stated: &[Judgement], summary: &'c Summary) -> Checked {
    let Judgement { place, side, post, pre, .. } = cited(stated, summary.step)?;
    let procedures = context.program.procedures();
    context.terms.budget().spend(procedures.len() / 16)?;
    let procedure = procedures.iter().find(|procedure| procedure.body == place).ok_or(Reason::NotAProcedure)?;
    let escapes = context.terms.mentions(post, |variable| procedure.locals.binary_search(variable).is_ok())?;
    ensure(!escapes, Reason::LocalEscapes)?;
    let goals = match side {
        Side::Upper => vec![
            context.non_negative(Obligation::PostSign, context.flow.after(place), post),
            context.non_negative(Obligation::SummarySign, Point::before(place), pre),
        ],
        Side::Lower => Vec::new(),
    };
    context.discharge(goals, &summary.proofs)
}

impl Inference<'_, '_> {
    /// A call is bounded as its summary bounds the body. Induction gives no lower bounds, so a
    /// lower summary must already be proved.
    pub fn call(&mut self) -> Checked<Id> {
        let Command::Call(callee) = self.command() else { return Err(Reason::WrongCommand) };
        let number = self.step.summary.ok_or(Reason::Operand)?;
        let step = self.certificate.summaries.get(number).ok_or(Reason::UnknownSummary(number))?.step;
        ensure(self.claim.side == Side::Upper || step.0 < self.index, Reason::NotEarlier(step.0))?;
        cited(self.stated, step)?.answers(Judgement { place: self.context.program[*callee].body, ..self.claim })
    }
}
