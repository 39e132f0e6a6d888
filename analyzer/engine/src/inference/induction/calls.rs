//! A recursive call inside a linear program.

use crate::inference::answer::{Answer, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::rules::{add_cost, callee_body, cite_assumed, combine, is_non_negative, multiply, weaken};
use crate::inference::templates::{Detail, Shape, System, add_distinct, add_new_forms, template, varying_tests};
use crate::proof::{Goal, Question, Step};
use crate::support::weight_of_result;
use std::rc::Rc;
use tickproof_algebra::terms::{Poly, Test};
use tickproof_certificate::Mode;
use tickproof_certificate::flow::Point;

/// The highest power of a norm whose value summary is sought.
const HIGHEST_POWER: usize = 3;
/// The most norms whose value summaries are sought for one call. Each is a search of its own.
const MOST_NORMS: usize = 8;
/// The most summaries of one procedure that may wait for each other. Each may ask for a new one, as
/// ⟨1/r⟩ after `return r + 3` asks for ⟨1/(r + 3)⟩.
const MOST_OPEN_SUMMARIES: usize = 3;
/// The most variables on whose signs the untouched term is split. Each doubles its pieces.
const MOST_SIGNS: usize = 3;

/// A call inside a linear program. Its post is covered by that of the summary being sought, by
/// multiples of norms whose value summaries are known, and by a term that the call leaves alone.
pub fn joint_call(cx: &Context, system: &mut System, question: &Question) -> Answer {
    let (body, effects) = (callee_body(cx, question.place), cx.model.effects(question.place));
    let open = system.recursion.as_ref().and_then(|r| Some((r.mode, r.post.clone(), r.assumed.get(&body)?.clone())));
    let (mut cost, mut weighted, mut rest) = (None, Vec::new(), question.post.clone());
    let is_touched = |term: &Poly| term.terms().iter().any(|term| effects.touches(&term.0));
    match open {
        // A tail call.
        Some((Mode::Cost, own, (id, bound))) if !own.is_zero() => {
            let is_same = question.mode == Mode::Cost && question.post == own;
            return if is_same {
                cite_assumed(cx, system, question, id, bound)
            } else {
                Err(Stop::Defeated(question.place))
            };
        }
        Some((Mode::Cost, _, (id, bound))) if question.mode == Mode::Cost => {
            cost = Some(cite_assumed(cx, system, &question.cost_part(), id, bound)?)
        }
        // The chance of returning is what is being sought, and all that follows is multiplied by it.
        Some((Mode::Value, own, (id, bound))) if own == Poly::one() && !is_touched(&rest) => {
            let ending = cite_assumed(cx, system, &question.value_part(own), id, bound)?;
            return multiply(cx, &mut Scope::Open(system), ending, &rest);
        }
        Some((Mode::Value, own, (id, bound))) if question.mode == Mode::Value => {
            if let Some(weight) = weight_of_result(&rest, &own, &effects.assigned) {
                rest = &rest - &own.scale(&weight);
                weighted.push((weight.into(), cite_assumed(cx, system, &question.value_part(own), id, bound)?));
            }
        }
        _ if question.mode == Mode::Cost => cost = Some(cx.answer(&question.cost_part())?),
        _ => {}
    }
    let may_be_negative = || !rest.has_unknowns() && !is_non_negative(cx, Point::before(question.place), &rest);
    if is_touched(&rest) || !system.is_probe && may_be_negative() {
        let may_ask = cx.memory.questions_in_progress(body) < MOST_OPEN_SUMMARIES;
        if may_ask && (weighted.is_empty() || system.effort.detail > Detail::Guard) {
            weighted.extend(norm_summaries(cx, system, question));
        }
        rest = frame_template(cx, system, question);
    }
    let scope = &mut Scope::Open(system);
    let value = combine(cx, scope, question, weighted, &rest)?;
    let step = add_cost(cx, scope, cost, value)?;
    weaken(cx, scope, step.clone(), &question.post, step.pre.clone())
}

/// Value summaries for norms that may cover what the call changes of its post, each with an unknown weight.
fn norm_summaries(cx: &Context, system: &mut System, question: &Question) -> Vec<(Poly, Rc<Step>)> {
    let (effects, post) = (cx.model.effects(question.place), &question.post);
    let is_global = |form: &Poly| form.variables().iter().all(|&v| !cx.model.names.name(v).is_local());
    let changed = (&post.variables() & &effects.assigned).into_iter().map(Poly::from);
    let tested =
        post.tests().into_iter().map(|test| test.form).filter(|form| form.factors().any(|f| effects.changes(f)));
    let mut norms = Vec::new();
    for form in tested.filter(is_global).chain(changed) {
        for power in 1..=post.degree().clamp(1, HIGHEST_POWER) {
            let signs = [form.norm().power(power), (-&form).norm().power(power)];
            let wanted =
                |norm: &Poly| !cx.model.invariant(cx.after(question)).resolve(norm).is_zero() && !norms.contains(norm);
            norms.extend(signs.into_iter().filter(wanted).collect::<Vec<_>>());
        }
    }
    let mut weighted = Vec::new();
    for norm in norms.into_iter().take(MOST_NORMS) {
        if let Ok(step) = cx.answer(&question.value_part(norm)) {
            let weight = Poly::from(system.unknown());
            let anywhere = Point::before(cx.model.program.main());
            system.require(Goal::new(anywhere, weight.clone()));
            weighted.push((weight, step));
        }
    }
    weighted
}

/// A template over the variables of the post that the call leaves alone.
fn frame_template(cx: &Context, system: &mut System, question: &Question) -> Poly {
    let effects = cx.model.effects(question.place);
    let mut splits = Vec::new();
    let tests = varying_tests(&question.post, effects).into_iter();
    add_distinct(&mut splits, tests.filter(|test| !test.form.factors().any(|factor| effects.changes(factor))));
    let variables = &question.post.variables() - &effects.assigned;
    add_new_forms(&mut splits, variables.iter().take(MOST_SIGNS).map(|&variable| Test::new(&variable.into())));
    let mut shape = Shape { splits, ..Shape::matching(std::slice::from_ref(&question.post), variables, effects) };
    shape.parameters.retain(|product| !effects.touches(product));
    template(cx.model, system, Point::before(question.place), &shape, &Poly::one(), &Poly::zero())
}
