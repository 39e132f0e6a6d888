//! From a question about a loop or a recursive call to the problems that solvers get: remembered,
//! simplified and taken apart. Inside a linear program only templates can answer.

use super::exponential::Exponential;
use super::finite::joint_table;
use super::hints::by_hint;
use super::polynomial::{joint_call, joint_invariant};
use super::portfolio::best_answer;
use super::recursion::{ending_call, lower_call};
use super::solver::{Solver, Subject};
use super::tilted::exponential_moment;
use crate::inference::answer::{Answer, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::rules::{
    Loop, frame, in_parts, in_parts_or_jointly, in_parts_or_whole, may_escape, or_zero, post_parts, through_summary,
    whole_or_in_parts, with_simplified_terms,
};
use crate::inference::search::{Aim, search};
use crate::proof::Question;
use crate::support::Meter;
use tickproof_algebra::terms::Poly;
use tickproof_certificate::syntax::ProcedureId;
use tickproof_certificate::{Mode, Side};

pub fn answer_loop(cx: &Context, solvers: &[&dyn Solver], scope: &mut Scope, question: &Question) -> Answer {
    let the_loop = Loop::new(cx.model, question);
    if let Some(reading) = cx.model.meter.as_ref().and_then(Meter::exponential) {
        return match question.mode == Mode::Cost && !question.post.has_unknowns() {
            true => cx.memory.answer(question, || exponential_moment(cx, &the_loop, &reading)),
            false => Err(Stop::Defeated(question.place)),
        };
    }
    let is_hinted = cx.strategy.uses_hints && question.side == Side::Upper && question.mode == cx.mode;
    if let Some(hint) = the_loop.hint.filter(|_| is_hinted) {
        return by_hint(cx, scope, &the_loop, &cx.model.names.poly(hint));
    }
    if let Some(system) = scope.joint(cx.model, question) {
        return in_parts_or_jointly(cx, system, question, |system| {
            joint_table(cx, question).map_or_else(|| joint_invariant(cx, system, &the_loop), Ok)
        });
    }
    let whole = |question: &Question| best_answer(cx, solvers, question, Subject::Loop(&Loop::new(cx.model, question)));
    cx.memory.answer(question, || {
        let answer = with_simplified_terms(cx, question, |question| match question.side {
            // The constant 1 is an invariant without slack, so only a power can show that a run may escape.
            Side::Upper if is_ending(question) && may_escape(cx, question) => {
                best_answer(cx, &[&Exponential::Early], question, Subject::Loop(&the_loop))
                    .or_else(|_| frame(cx, &mut Scope::Closed, question, &Poly::one()))
            }
            Side::Upper => in_parts_or_whole(cx, question, whole),
            Side::Lower => whole_or_in_parts(cx, question, whole),
        });
        or_zero(cx, &mut Scope::Closed, question, answer)
    })
}

pub fn answer_recursive_call(
    cx: &Context,
    solvers: &[&dyn Solver],
    scope: &mut Scope,
    question: &Question,
    callee: ProcedureId,
) -> Answer {
    let summarised = |question: &Question| {
        through_summary(cx, &mut Scope::Closed, question, |_, inside| {
            cx.memory.answer(inside, || best_answer(cx, solvers, inside, Subject::Procedure(callee)))
        })
    };
    let answer = match scope.joint(cx.model, question) {
        Some(system) => joint_call(cx, system, question),
        None => cx.memory.answer(question, || {
            with_simplified_terms(cx, question, |question| match question.side {
                Side::Upper if is_ending(question) => ending_call(cx, question, callee),
                Side::Upper => call_in_parts(cx, question, summarised),
                Side::Lower => call_in_parts(cx, question, |question| lower_call(cx, question, callee)),
            })
        }),
    };
    or_zero(cx, scope, question, answer)
}

/// Whether the question is for the chance that the command ends.
fn is_ending(question: &Question) -> bool {
    question.mode == Mode::Value && question.post == Poly::one()
}

/// Only the cost alone, or the value of one part, gets a summary. Other questions are made of those.
fn call_in_parts(cx: &Context, question: &Question, summarised: impl Fn(&Question) -> Answer) -> Answer {
    let is_basic = |post: &Poly| post.is_zero() || question.mode == Mode::Value && post.primitive().1 == *post;
    match post_parts(cx, question) {
        _ if is_ending(question) => summarised(question),
        Some(parts) if is_basic(&question.post) && parts.framed.is_zero() && parts.changed.len() <= 1 => {
            summarised(question)
        }
        Some(parts) => in_parts(cx, &mut Scope::Closed, question, &parts),
        None => Ok(search(cx, question, Aim::default(), &|system| joint_call(cx, system, question))?.step),
    }
}
