//! From a question about a loop or a recursive call to the cycles that the engine gets: remembered,
//! simplified and taken apart. Inside a linear program only templates can answer.

use super::lower::lower_bound;
use super::upper::{by_powers, upper_bound};
use crate::inference::answer::{Answer, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::cycle::Cycle;
use crate::inference::generators::powers::POWERS;
use crate::inference::induction::{
    by_hint, by_written_summaries, ending_call, has_written_summary, joint_call, joint_invariant, lower_call,
};
use crate::inference::rules::{
    Loop, frame, in_parts, in_parts_or_jointly, in_parts_or_whole, may_escape, or_zero, post_parts, through_summary,
    whole_or_in_parts, with_open_sums, with_simplified_terms,
};
use crate::inference::search::{Aim, search};
use crate::inference::tables::joint_table;
use crate::inference::tilted::exponential_moment;
use crate::inference::verdicts;
use crate::proof::Question;
use crate::support::Meter;
use tickproof_algebra::terms::Poly;
use tickproof_certificate::syntax::ProcedureId;
use tickproof_certificate::{Mode, Side};

pub fn answer_loop(cx: &Context, scope: &mut Scope, question: &Question) -> Answer {
    if let Some(reading) = cx.model.meter.as_ref().and_then(Meter::exponential) {
        return match question.mode == Mode::Cost && !question.post.has_unknowns() {
            true => cx.memory.answer(question, || exponential_moment(&Cycle::of_loop(cx, question), &reading)),
            false => Err(Stop::Defeated(question.place)),
        };
    }
    let the_loop = Loop::new(cx.model, question);
    let is_hinted = cx.strategy.uses_hints && question.side == Side::Upper && question.mode == cx.mode;
    if let Some(hint) = the_loop.hint.filter(|_| is_hinted) {
        return by_hint(cx, scope, &the_loop, &cx.model.names.poly(hint));
    }
    if let Some(system) = scope.joint(cx.model, question) {
        return in_parts_or_jointly(cx, system, question, |system| {
            joint_table(cx, question).map_or_else(|| joint_invariant(cx, system, question), Ok)
        });
    }
    cx.memory.answer(question, || {
        let solve = |question: &Question| match question.side {
            Side::Upper if is_ending(question) && may_escape(cx, question) => ending_loop(cx, question),
            Side::Upper => in_parts_or_whole(cx, question, |whole| upper_bound(&Cycle::of_loop(cx, whole))),
            Side::Lower => {
                let ordinary = || whole_or_in_parts(cx, question, |whole| lower_bound(&Cycle::of_loop(cx, whole)));
                verdicts::lower_loop(cx, question).map_or_else(ordinary, Ok)
            }
        };
        let answer = with_simplified_terms(cx, question, |question| with_open_sums(cx, question, solve));
        or_zero(cx, &mut Scope::Closed, question, answer)
    })
}

/// The constant 1 is an invariant without slack, so only a power can show that a run may escape.
fn ending_loop(cx: &Context, question: &Question) -> Answer {
    let by_decay = by_powers(&Cycle::of_loop(cx, question), &POWERS, &Poly::zero());
    by_decay.map_or_else(|| frame(cx, &mut Scope::Closed, question, &Poly::one()), Ok)
}

pub fn answer_recursive_call(cx: &Context, scope: &mut Scope, question: &Question, callee: ProcedureId) -> Answer {
    let summarised = |question: &Question| {
        through_summary(cx, &mut Scope::Closed, question, |_, inside| {
            let group = cx.model.recursive_group(callee);
            cx.memory.answer(inside, || match has_written_summary(cx, inside, &group) {
                true => by_written_summaries(&Cycle::of_recursion(cx, inside, &group)),
                false => upper_bound(&Cycle::of_recursion(cx, inside, &cx.model.cut_points(callee))),
            })
        })
    };
    let answer = match scope.joint(cx.model, question) {
        Some(system) => joint_call(cx, system, question),
        None => cx.memory.answer(question, || {
            with_simplified_terms(cx, question, |question| match question.side {
                _ if question.mode == Mode::Value && question.post.is_zero() => cx.answer(question),
                Side::Upper if is_ending(question) => ending_call(cx, question, callee),
                Side::Upper if cx.model.effects(question.place).may_halt && question.mode == Mode::Cost => {
                    in_parts_or_whole(cx, question, summarised).or_else(|_| call_in_parts(cx, question, summarised))
                }
                Side::Upper => call_in_parts(cx, question, summarised),
                Side::Lower => call_in_parts(cx, question, |question| {
                    verdicts::lower_call(cx, question, callee).map_or_else(|| lower_call(cx, question, callee), Ok)
                }),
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
