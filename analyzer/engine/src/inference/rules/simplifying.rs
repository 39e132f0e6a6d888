//! Weakenings that only write a post-expectation or a bound more simply.

use super::goals::{TRIAL_WORK, complete, weaken, weakening};
use crate::inference::answer::Answer;
use crate::inference::context::{Context, Scope};
use crate::inference::simplify::{applied, simplifications};
use crate::proof::{Goal, Question, Step};
use std::rc::Rc;
use tickproof_algebra::budget::work;
use tickproof_algebra::inequality::Prover;
use tickproof_algebra::terms::{Poly, Test};
use tickproof_certificate::flow::Point;

/// The polynomial with its `wanted` parts simplified on Γ, and the proof that this bounds it.
fn simplified_with_proof(
    cx: &Context,
    question: &Question,
    point: Point,
    poly: &Poly,
    wanted: impl Fn(&Poly) -> bool,
) -> Option<(Poly, Goal)> {
    let region = cx.model.invariant(point);
    let changes = simplifications(poly, region, wanted);
    let simple = Some(applied(poly, &changes)).filter(|simple| simple != poly)?;
    let slacks: Vec<_> = changes.iter().map(|(old, new)| question.slack(old, new)).collect();
    let allowance = TRIAL_WORK * slacks.len() as u64;
    let proof = work::attempt(allowance, || Prover::prove_by_parts(&slacks, region)).ok()??;
    Some((simple.clone(), Goal { point, poly: question.slack(poly, &simple), proof: Some(proof.into()) }))
}

/// The step with the `wanted` parts of one summand of its bound simplified.
pub fn simplify_bound(
    cx: &Context,
    scope: &mut Scope,
    premise: Rc<Step>,
    summand: &Poly,
    wanted: impl Fn(&Poly) -> bool,
) -> Answer {
    let question = premise.question.clone();
    let Some((simple, goal)) = simplified_with_proof(cx, &question, Point::before(question.place), summand, wanted)
    else {
        return Ok(premise);
    };
    let mut step = weakening(cx, premise.clone(), &question.post, &(&premise.pre - summand) + &simple);
    step.goals[1] = goal;
    complete(cx, scope, step)
}

/// Answers a question without unknowns by `solve`, less the idle norms around sums of what the command changes.
/// Under a norm their cases would multiply.
pub fn with_open_sums(cx: &Context, question: &Question, solve: impl FnOnce(&Question) -> Answer) -> Answer {
    let (known, effects) = (cx.model.invariant(cx.after(question)), cx.model.effects(question.place));
    let is_idle = |test: &Test| (&test.form.variables() & &effects.assigned).len() > 2 && known.entails(test);
    let open = question.post.resolve(|test| is_idle(test).then_some(true));
    let step = solve(&question.with_post(open))?;
    weaken(cx, &mut Scope::Closed, step.clone(), &question.post, step.pre.clone())
}

/// Answers a question without unknowns by `solve`, with its post and its bound simplified. What
/// the command only passes on is left as it is, so that a long program is not read over and over.
pub fn with_simplified_terms(cx: &Context, question: &Question, solve: impl FnOnce(&Question) -> Answer) -> Answer {
    let (effects, is_main) = (cx.model.effects(question.place), question.place == cx.model.program.main());
    let is_changed = |part: &Poly| is_main || part.factors().any(|factor| effects.changes(factor));
    let step = match simplified_with_proof(cx, question, cx.after(question), &question.post, is_changed) {
        None => solve(question)?,
        Some((post, goal)) => {
            let premise = solve(&question.with_post(post))?;
            let mut step = weakening(cx, premise.clone(), &question.post, premise.pre.clone());
            step.goals[0] = goal;
            complete(cx, &mut Scope::Closed, step)?
        }
    };
    simplify_bound(cx, &mut Scope::Closed, step.clone(), &step.pre, |part| is_main || !part.is_part_of(&question.post))
}
