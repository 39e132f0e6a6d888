//! Closing a derivation: filling in a linear program's solution, and finding the proofs.

use crate::inference::answer::{Answer, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::rules::complete;
use crate::proof::{Goal, Operand, Step, Summary, SummaryId};
use std::rc::Rc;
use tickproof_algebra::budget::with_stack;
use tickproof_algebra::budget::work;
use tickproof_algebra::inequality::Prover;
use tickproof_algebra::terms::{Poly, Q};
use tickproof_certificate::{Rule, Side};

/// The step, and the summaries that it cites, with the unknowns filled in and all proofs found.
pub(super) fn close(cx: &Context, step: &Rc<Step>, summaries: &[SummaryId], values: &[Q]) -> Answer {
    let mut closed = Vec::new();
    for id in summaries {
        if let Some(Summary { step, goals }) = cx.summaries.get(*id) {
            let goals = close_goals(cx, &goals, &step, values)?;
            closed.push((*id, Summary { step: close_step(cx, &step, values)?, goals }));
        }
    }
    let step = close_step(cx, step, values)?;
    // Until here, other values could still be tried.
    closed.into_iter().for_each(|(id, summary)| cx.summaries.set(id, summary));
    Ok(step)
}

fn close_step(cx: &Context, open: &Rc<Step>, values: &[Q]) -> Answer {
    if !open.is_open {
        return Ok(open.clone());
    }
    let question = open.question.with_post(open.question.post.instantiate(values));
    if open.rule == Rule::Table {
        return cx.router.close_table(cx, &question, open.pre.instantiate(values));
    }
    let mut step = Step::new(open.rule, &question, open.pre.instantiate(values));
    let (mut premises, mut goals) = (open.premises.clone(), open.goals.clone());
    step.operand = match &open.operand {
        Operand::Term(term) => Operand::Term(term.instantiate(values)),
        Operand::Spline(spline) => Operand::Spline(spline.instantiate(values)),
        Operand::Weights(weights) => {
            let mut weights: Vec<_> = weights.iter().map(|weight| weight.instantiate(values)).collect();
            // A premise of weight 0 would only add to the certificate.
            while let Some(unused) = weights.iter().position(Poly::is_zero).filter(|_| weights.len() > 1) {
                weights.remove(unused);
                premises.remove(unused);
                goals.remove(unused);
            }
            Operand::Weights(weights)
        }
        other => other.clone(),
    };
    step.premises =
        premises.iter().map(|premise| with_stack(|| close_step(cx, premise, values))).collect::<Result<_, _>>()?;
    if step.rule == Rule::Weaken && step.premises[0].question == question && step.premises[0].pre == step.pre {
        return Ok(step.premises.remove(0));
    }
    step.goals = close_goals(cx, &goals, open, values)?;
    if step.rule == Rule::Loop && question.side == Side::Lower && step.premises.len() == 1 {
        cx.router.add_witness(cx, &mut step)?;
    }
    complete(cx, &mut Scope::Closed, step)
}

fn close_goals(cx: &Context, goals: &[Goal], step: &Step, values: &[Q]) -> Result<Vec<Goal>, Stop> {
    let closed = goals.iter().map(|goal| {
        if goal.proof.is_some() {
            return Ok(goal.clone());
        }
        let poly = goal.poly.instantiate(values);
        let proof = Prover::guided_by(&goal.poly).prove(&poly, cx.model.invariant(goal.point));
        work::check()?;
        Ok(Goal { point: goal.point, poly, proof: Some(proof.ok_or(Stop::Defeated(step.question.place))?.into()) })
    });
    closed.collect()
}
