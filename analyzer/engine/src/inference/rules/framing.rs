//! The rules Frame and Add, which serve both sides.

use super::goals::complete;
use crate::inference::answer::Answer;
use crate::inference::context::{Context, Scope};
use crate::proof::{Goal, Operand, Question, Step};
use std::rc::Rc;
use tickproof_algebra::terms::Poly;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::Command;
use tickproof_certificate::{Mode, Rule, Side};

/// The goals that these terms are not negative. A sketch has none.
pub(super) fn signs(scope: &Scope, terms: impl IntoIterator<Item = (Point, Poly)>) -> Vec<Goal> {
    let wanted = terms.into_iter().filter(|_| !scope.ignores_signs());
    wanted.map(|(point, term)| Goal::new(point, term)).collect()
}

/// evt(u) ≤ u, for a term that the command leaves alone.
pub fn frame(cx: &Context, scope: &mut Scope, question: &Question, term: &Poly) -> Answer {
    let goals = signs(scope, [(Point::before(question.place), term.clone())]);
    let step = Step::new(Rule::Frame, &question.upper_value(term.clone()), term.clone());
    complete(cx, scope, step.using(Operand::Term(term.clone())).requiring(goals))
}

/// The value of a term that the command leaves alone: the term, times the chance that the command ends.
pub(super) fn pass_on(cx: &Context, scope: &mut Scope, question: &Question, term: &Poly) -> Answer {
    let ending = || cx.answer(&question.value_part(Poly::one()));
    if question.side == Side::Lower {
        return multiply(cx, scope, ending()?, term);
    }
    let recurs = matches!(cx.model.program[question.place], Command::Call(callee) if cx.model.is_recursive(callee));
    match (recurs || may_escape(cx, question)).then(ending) {
        Some(Ok(ending)) if ending.pre != Poly::one() => multiply(cx, scope, ending, term),
        _ => frame(cx, scope, question, term),
    }
}

/// Whether the command is a loop whose chance of ending is worth a question of its own. One that may halt
/// is solved whole, and one that ticks for ever has no cost.
pub fn may_escape(cx: &Context, question: &Question) -> bool {
    let Command::While { body, .. } = cx.model.program[question.place] else { return false };
    let effects = cx.model.effects(body);
    cx.strategy.modular
        && effects.is_straight()
        && !cx.model.effects(question.place).may_halt
        && (cx.mode == Mode::Value || !effects.ticks)
}

/// evt(u·f) = u·evt(f), for a factor that the command leaves alone.
pub fn multiply(cx: &Context, scope: &mut Scope, premise: Rc<Step>, factor: &Poly) -> Answer {
    if *factor == Poly::one() {
        return Ok(premise);
    }
    let inner = &premise.question;
    let goals = signs(scope, [(Point::before(inner.place), factor.clone()), (cx.after(inner), inner.post.clone())]);
    let step = Step::new(Rule::Frame, &inner.with_post(factor * &inner.post), factor * &premise.pre);
    complete(cx, scope, step.from(vec![premise]).using(Operand::Term(factor.clone())).requiring(goals))
}

/// The sum of two lower bounds. An adversary may not serve both, so under `<>` only the first counts.
pub(super) fn add(cx: &Context, scope: &mut Scope, first: Rc<Step>, value: Rc<Step>) -> Answer {
    let question = first.question.with_post(&first.question.post + &value.question.post);
    if cx.model.effects(question.place).is_demonic {
        return Ok(first);
    }
    let goals = signs(scope, [&first, &value].map(|step| (cx.after(&question), step.question.post.clone())));
    let step = Step::new(Rule::Add, &question, &first.pre + &value.pre);
    complete(cx, scope, step.from(vec![first, value]).requiring(goals))
}
