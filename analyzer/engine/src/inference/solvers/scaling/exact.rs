//! From below: a measure often counts exactly, so that the upper invariant is a lower one too.

use super::changes::is_changing;
use crate::inference::answer::Answer;
use crate::inference::context::{Context, Scope};
use crate::inference::rules::{Loop, complete, loop_rule, settle};
use crate::inference::search::{Aim, search};
use crate::inference::templates::{Detail, System};
use crate::proof::{Goal, Question, Step};
use std::rc::Rc;
use tickproof_algebra::terms::{Applied, Function, Poly};
use tickproof_certificate::{Rule, Side};

/// The loop's upper invariant and a measure of the iterations that are left, if the invariant has one.
pub(super) fn upper_invariant(cx: &Context, the_loop: &Loop) -> Option<(Poly, Poly)> {
    let mut step = cx.answer(&Question { side: Side::Upper, ..the_loop.question.clone() }).ok()?;
    while step.rule == Rule::Weaken {
        step = step.premises[0].clone();
    }
    let mut outermost = step.pre.applications();
    let inner: Vec<_> = outermost.iter().flat_map(|applied| &applied.arguments).flat_map(Poly::applications).collect();
    outermost
        .retain(|applied| !inner.contains(applied) && matches!(applied.function, Function::Bits | Function::Quotient));
    // A quotient by a constant counts only some of the iterations. The distance to the exit counts all.
    let is_period =
        |applied: &Rc<Applied>| applied.arguments.get(1).is_some_and(|divisor| divisor.as_constant().is_some());
    if step.rule == Rule::Loop && outermost.iter().any(is_period) {
        let margins = the_loop.guard_tests().into_iter().map(|test| test.margin());
        return Some((step.pre.clone(), margins.filter(Poly::is_linear).sum()));
    }
    let measures: Poly = outermost.into_iter().map(Poly::from).filter(|atom| is_changing(atom, the_loop.effects)).sum();
    (step.rule == Rule::Loop && !measures.is_zero()).then(|| (step.pre.clone(), measures))
}

/// The lower loop step for this invariant. Its witness is the invariant times the iterations that are left.
pub(super) fn from_below(cx: &Context, the_loop: &Loop, invariant: &Poly, measure: &Poly) -> Answer {
    let mut step = loop_rule(cx, &mut Scope::Closed, the_loop, invariant.clone())?;
    settle(cx, &mut Scope::Closed, &mut step.goals, the_loop.question.place)?;
    let counting = Loop::new(cx.model, &the_loop.question.upper_value(Poly::zero()));
    let aim = Aim { limit: Some((0, Detail::Guard)), ..Aim::any_solution() };
    let carrier = search(cx, &counting.question, aim, &|system| witness(cx, system, &counting, invariant, measure))?;
    step.premises.extend(carrier.step.premises.iter().cloned());
    step.goals.extend(carrier.step.goals.iter().cloned());
    complete(cx, &mut Scope::Closed, Step { is_open: false, ..step })
}

/// A step that only carries the witness's premise and inequalities through the search.
fn witness(cx: &Context, system: &mut System, the_loop: &Loop, invariant: &Poly, measure: &Poly) -> Answer {
    let iterations = &(measure * &system.unknown().into()) + &system.unknown().into();
    let witness = the_loop.while_running(&(invariant * &iterations)).poly;
    let scope = &mut Scope::Open(system);
    let body = cx.answer_in(scope, &the_loop.iteration(&witness))?;
    let pays = the_loop.while_running(&(&witness - &(invariant + &body.pre)));
    let goals = vec![Goal::new(the_loop.head, witness), pays];
    complete(cx, scope, Step::new(Rule::Loop, &the_loop.question, Poly::zero()).from(vec![body]).requiring(goals))
}
