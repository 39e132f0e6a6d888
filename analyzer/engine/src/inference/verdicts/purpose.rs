//! Sending a lower question to the methods for the verdict that is sought.

use super::{divergence, infinity};
use crate::inference::context::{Context, Purpose};
use crate::inference::cycle::Cycle;
use crate::inference::rules::callee_body;
use crate::proof::{Question, Step};
use std::rc::Rc;
use tickproof_algebra::terms::Poly;
use tickproof_certificate::syntax::ProcedureId;

/// A step about a loop, if a verdict is sought and the loop gives grounds for it.
pub fn lower_loop(cx: &Context, question: &Question) -> Option<Rc<Step>> {
    match cx.strategy.purpose {
        _ if cx.model.names.mentions_depth(&question.post) => None,
        Purpose::Bound => None,
        Purpose::Infinity => infinity::of_loop(cx, question),
        Purpose::Divergence => divergence::of_loop(cx, question),
    }
}

/// The same for a recursive call.
pub fn lower_call(cx: &Context, question: &Question, callee: ProcedureId) -> Option<Rc<Step>> {
    let method = match cx.strategy.purpose {
        Purpose::Bound => return None,
        Purpose::Infinity => infinity::of_recursion,
        Purpose::Divergence => divergence::of_recursion,
    };
    let bodies = cx.model.recursive_group(callee);
    let step = method(&Cycle::of_recursion(cx, &question.about(callee_body(cx, question.place)), &bodies), &bodies)?;
    Some(Rc::new(Step { question: question.clone(), ..(*step).clone() }))
}

/// The step about the whole program in the form that the verdict needs, and the term that must be positive.
pub fn from_below(cx: &Context, question: &Question) -> Option<(Rc<Step>, Poly)> {
    let step = cx.answer(question).ok()?;
    match cx.strategy.purpose {
        Purpose::Bound => None,
        Purpose::Infinity => infinity::concluded(cx, step),
        Purpose::Divergence => divergence::concluded(cx, step),
    }
}
