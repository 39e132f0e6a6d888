//! Procedure summaries, and the calls that use them.

use super::{Inference, Judgement, cited};
use crate::algebra::Id;
use crate::context::Context;
use crate::error::{Checked, Obligation, Reason, ensure};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Command, Variable};
use tickproof_certificate::{Certificate, Rule, Side, StepId, Summary};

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

/// For each step, whether it is closed: no `recursion` up to it names a summary of a later step.
pub fn closed_steps(certificate: &Certificate) -> Vec<bool> {
    let mut furthest = 0;
    let mut closed = Vec::new();
    for (index, step) in certificate.steps.iter().enumerate() {
        if step.rule == Rule::Recursion
            && let Some(summary) = step.summary.and_then(|number| certificate.summaries.get(number))
        {
            furthest = furthest.max(summary.step.0);
        }
        closed.push(furthest <= index);
    }
    closed
}

impl Inference<'_, '_> {
    /// The step of this call's summary.
    fn summary_step(&self) -> Checked<StepId> {
        ensure(matches!(self.command(), Command::Call(_)), Reason::WrongCommand)?;
        let number = self.step.summary.ok_or(Reason::Operand)?;
        Ok(self.certificate.summaries.get(number).ok_or(Reason::UnknownSummary(number))?.step)
    }

    /// The bound that the step states of the callee's body.
    fn summary_bound(&self, step: StepId) -> Checked<Id> {
        let Command::Call(callee) = self.command() else { return Err(Reason::WrongCommand.into()) };
        let body = self.context.program[*callee].body;
        cited(self.stated, step)?.answers(Judgement { place: body, ..self.claim })
    }

    /// A call is bounded as its summary bounds the body. Induction on the depth of calls gives no
    /// lower bounds, so a lower summary must already be proved.
    pub fn call(&mut self) -> Checked<Id> {
        let step = self.summary_step()?;
        ensure(self.claim.side == Side::Upper || step.0 < self.index, Reason::NotEarlier(step.0))?;
        self.summary_bound(step)
    }

    /// A call from below, by its summary with the operand t for `@depth`. Unless the summary is
    /// settled, it is the hypothesis of an induction on `@depth`, and holds only for 0 ≤ t < `@depth`.
    pub fn recursion(&mut self) -> Checked<Id> {
        ensure(self.claim.side == Side::Lower, Reason::LowerOnly)?;
        let step = self.summary_step()?;
        let bound = self.summary_bound(step)?;
        let measure = self.measure()?;
        let depth = Variable::depth();
        let terms = &mut self.context.terms;
        let bound = terms.substitute(bound, &depth, measure)?;
        if step.0 < self.index && self.closed[step.0] {
            return Ok(bound);
        }
        let depth = terms.variable(&depth)?;
        let fall = terms.minus(depth, measure)?;
        let falls = terms.minus(fall, terms.one)?;
        let bound = terms.when(falls, bound)?;
        Ok(terms.when(measure, bound)?)
    }
}
