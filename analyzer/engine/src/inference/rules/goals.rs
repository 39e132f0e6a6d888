//! Completing steps: proving their inequalities, or leaving them to the linear program.

use crate::inference::answer::{Answer, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::trace::show_term;
use crate::proof::{Goal, Operand, Question, Step};
use std::rc::Rc;
use tickproof_algebra::budget::work;
use tickproof_algebra::inequality::Prover;
use tickproof_algebra::terms::Poly;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::Place;
use tickproof_certificate::{Rule, Side};
use tracing::debug;

/// The work that an inequality may take when there is another way if it fails.
pub(super) const TRIAL_WORK: u64 = 300_000;

/// Proves each goal that has no unknowns, and adds the others to the linear program.
pub fn settle(cx: &Context, scope: &mut Scope, goals: &mut [Goal], place: Place) -> Result<(), Stop> {
    for goal in goals.iter_mut().filter(|goal| goal.proof.is_none()) {
        match scope {
            Scope::Open(system) if system.is_probe => {}
            Scope::Open(system) if goal.poly.has_unknowns() => system.require(goal.clone()),
            _ => {
                let proof = Prover::default().prove(&goal.poly, cx.model.invariant(goal.point));
                work::check()?;
                if proof.is_none() {
                    debug!("no proof that {} is never negative", show_term(cx, &goal.poly));
                }
                goal.proof = Some(proof.ok_or(Stop::Defeated(place))?.into());
            }
        }
    }
    Ok(())
}

/// The step with its goals settled. Every step of a derivation passes through here.
pub fn complete(cx: &Context, scope: &mut Scope, mut step: Step) -> Answer {
    work::check()?;
    settle(cx, scope, &mut step.goals, step.question.place)?;
    let weights = if let Operand::Weights(weights) = &step.operand { &weights[..] } else { &[] };
    step.is_open |= step.premises.iter().any(|premise| premise.is_open)
        || step.goals.iter().any(|goal| goal.proof.is_none())
        || matches!(scope, Scope::Open(_))
            && [&step.question.post, &step.pre].into_iter().chain(weights).any(Poly::has_unknowns);
    Ok(Rc::new(step))
}

/// The goal with its proof, if one is found quickly.
pub fn proved(cx: &Context, point: Point, poly: Poly) -> Option<Goal> {
    let proof = work::attempt(TRIAL_WORK, || Prover::default().prove(&poly, cx.model.invariant(point)));
    Some(Goal { point, poly, proof: Some(proof.ok()??.into()) })
}

pub fn is_non_negative(cx: &Context, point: Point, poly: &Poly) -> bool {
    poly.is_evident() || proved(cx, point, poly.clone()).is_some()
}

/// The step by monotonicity from `premise` to this post-expectation and bound.
pub fn weakening(cx: &Context, premise: Rc<Step>, post: &Poly, pre: Poly) -> Step {
    let question = premise.question.with_post(post.clone());
    let goals = vec![
        Goal::new(cx.after(&question), question.slack(post, &premise.question.post)),
        Goal::new(Point::before(question.place), question.slack(&premise.pre, &pre)),
    ];
    Step::new(Rule::Weaken, &question, pre).from(vec![premise]).requiring(goals)
}

/// That step completed, or the premise itself if nothing changes.
pub fn weaken(cx: &Context, scope: &mut Scope, premise: Rc<Step>, post: &Poly, pre: Poly) -> Answer {
    if premise.question.post == *post && premise.pre == pre {
        return Ok(premise);
    }
    complete(cx, scope, weakening(cx, premise, post, pre))
}

/// From below, 0 is always an answer.
pub fn or_zero(cx: &Context, scope: &mut Scope, question: &Question, answer: Answer) -> Answer {
    match answer {
        Err(_) if question.side == Side::Lower => complete(cx, scope, Step::new(Rule::Zero, question, Poly::zero())),
        answer => answer,
    }
}
