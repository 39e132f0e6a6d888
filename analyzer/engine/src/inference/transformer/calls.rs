//! Calls. A procedure that is not recursive is read in place, as a summary for that one question.

use crate::inference::answer::Answer;
use crate::inference::context::{Context, Scope};
use crate::inference::rules::{in_parts, in_parts_or_jointly, post_parts, through_summary, with_simplified_terms};
use crate::proof::Question;
use tickproof_certificate::Side;

pub(super) fn call(cx: &Context, scope: &mut Scope, question: &Question) -> Answer {
    if let Some(system) = scope.joint(cx.model, question) {
        return in_parts_or_jointly(cx, system, question, |system| {
            call_in_place(cx, &mut Scope::Open(system), question)
        });
    }
    cx.memory.answer(question, || {
        let parts = post_parts(cx, question).filter(|parts| parts.changed.is_empty() && !parts.framed.is_zero());
        match parts.filter(|_| question.side == Side::Upper && !cx.model.effects(question.place).may_halt) {
            Some(parts) => in_parts(cx, &mut Scope::Closed, question, &parts),
            None => with_simplified_terms(cx, question, |question| call_in_place(cx, &mut Scope::Closed, question)),
        }
    })
}

fn call_in_place(cx: &Context, scope: &mut Scope, question: &Question) -> Answer {
    through_summary(cx, scope, question, |scope, inside| match scope.joint(cx.model, inside) {
        Some(system) => cx.answer_in(&mut Scope::Open(system), inside),
        None => cx.memory.answer(inside, || cx.answer(inside)),
    })
}
