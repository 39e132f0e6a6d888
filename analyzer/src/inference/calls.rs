//! Calls. A procedure that is not recursive is read in place, as a summary for that one question.

use super::{Analyzer, Answer, Stop};
use crate::algebra::Poly;
use crate::proof::{Goal, Operand, Question, Step, Summary, SummaryId};
use std::rc::Rc;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Command, Place, ProcedureId};
use tickproof_certificate::{Rule, Side};

impl Analyzer<'_> {
    pub(super) fn call(&mut self, question: &Question, callee: ProcedureId) -> Answer {
        if self.model.is_recursive(callee) {
            return self.recursive_call(question, callee);
        }
        if self.is_joint(question) {
            return self.framed_or(question, |this| this.call_in_place(question));
        }
        self.remembered(question, |this| {
            let parts = this.parts(question).filter(|parts| parts.changed.is_empty() && !parts.framed.is_zero());
            match parts.filter(|_| question.side == Side::Upper && !this.model.effects(question.place).may_halt) {
                Some(parts) => this.in_parts(question, &parts),
                None => this.tidily(question, Self::call_in_place),
            }
        })
    }

    pub(super) fn callee_body(&self, call: Place) -> Place {
        let Command::Call(callee) = self.model.program[call] else { unreachable!("the question is about a call") };
        self.model.program[callee].body
    }

    fn call_in_place(&mut self, question: &Question) -> Answer {
        self.through_summary(question, |this, inside| match this.is_joint(inside) {
            true => this.answer(inside),
            false => this.remembered(inside, |this| this.answer(inside)),
        })
    }

    /// Answers a call by the step that `solve` gives for the callee's body.
    pub(super) fn through_summary(
        &mut self,
        question: &Question,
        solve: impl FnOnce(&mut Self, &Question) -> Answer,
    ) -> Answer {
        let body = self.callee_body(question.place);
        let inside = Question { place: body, post: self.post_for_all_callers(question, body), ..*question };
        let step = solve(self, &inside)?;
        let (id, pre) = (self.reserve_summary(), step.pre.clone());
        self.record_summary(id, step)?;
        let call = self.cite(&inside.about(question.place), id, pre.clone())?;
        self.weaken(call, &question.post, pre)
    }

    /// A summary's post must be non-negative wherever the body may end, for any caller. So it is
    /// guarded by what only this caller knows.
    fn post_for_all_callers(&self, question: &Question, body: Place) -> Poly {
        let (end, post) = (self.model.flow.after(body), &question.post);
        if question.side == Side::Lower || !post.has_unknowns() && self.is_non_negative(end, post) {
            return post.clone();
        }
        let known = self.model.invariant(self.after(question)).about(&post.variables());
        known
            .tests()
            .filter(|test| !self.model.invariant(end).entails(test))
            .fold(post.clone(), |post, test| post.given(&test))
    }

    pub(super) fn cite(&mut self, question: &Question, id: SummaryId, pre: Poly) -> Answer {
        self.complete(Step::new(Rule::Call, question, pre).using(Operand::Summary(id)))
    }

    pub(super) fn reserve_summary(&mut self) -> SummaryId {
        self.summaries.push(None);
        let id = SummaryId(self.summaries.len() - 1);
        if let Some(system) = &mut self.system {
            system.summaries.push(id);
        }
        id
    }

    pub(super) fn record_summary(&mut self, id: SummaryId, step: Rc<Step>) -> Result<(), Stop> {
        let Question { place, side, ref post, .. } = step.question;
        let mut goals = match side {
            Side::Upper => vec![
                Goal::new(self.model.flow.after(place), post.clone()),
                Goal::new(Point::before(place), step.pre.clone()),
            ],
            Side::Lower => Vec::new(),
        };
        self.settle(&mut goals, place)?;
        self.summaries[id.0] = Some(Summary { step, goals });
        Ok(())
    }
}
