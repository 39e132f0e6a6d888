//! The ticks of a metered program, which are never negative although their form does not show it.

use crate::inference::answer::Answer;
use crate::inference::context::{Context, Scope};
use crate::inference::rules::{complete, weakening};
use crate::proof::{Question, Step};
use tickproof_algebra::inequality::{Node, Prover};
use tickproof_algebra::terms::Poly;
use tickproof_certificate::Rule;
use tickproof_certificate::flow::Point;

/// The step that pays g(c + δ) − g(c) itself, and not its positive part, whose test no template could use.
pub(super) fn metered_tick(cx: &Context, scope: &mut Scope, question: &Question, rise: &Poly) -> Option<Answer> {
    cx.model.meter.as_ref()?;
    let paid = Some(rise.norm()).filter(|paid| paid != rise)?;
    let region = cx.model.invariant(Point::before(question.place));
    let resolved = region.resolve(rise);
    let mut proof = vec![Node::Lemma(resolved.clone())];
    proof.extend(Prover::default().prove(&resolved, region)?);
    proof.push(Node::Sum(Vec::new()));
    let tick = complete(cx, scope, Step::new(Rule::Tick, question, &paid + &question.post)).ok()?;
    let mut step = weakening(cx, tick, &question.post, rise + &question.post);
    step.goals[1].proof = Some(proof.into());
    Some(complete(cx, scope, step))
}
