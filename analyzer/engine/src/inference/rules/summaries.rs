//! The rules for procedures: summaries of their bodies, and the calls that cite them.

use super::goals::{complete, is_non_negative, settle, weaken, weakening};
use crate::inference::answer::{Answer, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::templates::{Recursion, System};
use crate::proof::{Goal, Operand, Question, Step, Summary, SummaryId};
use std::collections::BTreeMap;
use std::rc::Rc;
use tickproof_algebra::terms::Poly;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Command, Place};
use tickproof_certificate::{Rule, Side};

pub fn callee_body(cx: &Context, call: Place) -> Place {
    let Command::Call(callee) = cx.model.program[call] else { unreachable!("the question is about a call") };
    cx.model.program[callee].body
}

/// Answers a call by the step that `solve` gives for the callee's body.
pub fn through_summary(
    cx: &Context,
    scope: &mut Scope,
    question: &Question,
    solve: impl FnOnce(&mut Scope, &Question) -> Answer,
) -> Answer {
    let body = callee_body(cx, question.place);
    let inside = Question { place: body, post: post_for_all_callers(cx, question, body), ..*question };
    let step = solve(scope, &inside)?;
    let (id, pre) = (cx.summaries.reserve(scope), step.pre.clone());
    record_summary(cx, scope, id, step)?;
    let call = cite(cx, scope, &inside.about(question.place), id, pre.clone())?;
    weaken(cx, scope, call, &question.post, pre)
}

/// A summary's post must be non-negative wherever the body may end, for any caller. So it is
/// guarded by what only this caller knows.
fn post_for_all_callers(cx: &Context, question: &Question, body: Place) -> Poly {
    let (end, post) = (cx.model.flow.after(body), &question.post);
    if question.side == Side::Lower || !post.has_unknowns() && is_non_negative(cx, end, post) {
        return post.clone();
    }
    let known = cx.model.invariant(cx.after(question)).about(&post.variables());
    known
        .tests()
        .filter(|test| !cx.model.invariant(end).entails(test))
        .fold(post.clone(), |post, test| post.given(&test))
}

pub fn cite(cx: &Context, scope: &mut Scope, question: &Question, id: SummaryId, pre: Poly) -> Answer {
    complete(cx, scope, Step::new(Rule::Call, question, pre).using(Operand::Summary(id)))
}

fn record_summary(cx: &Context, scope: &mut Scope, id: SummaryId, step: Rc<Step>) -> Result<(), Stop> {
    let Question { place, side, ref post, .. } = step.question;
    // A return gives the locals their old values back, which a post that reads them would miss.
    let own = cx.model.program.procedures().iter().filter(|procedure| procedure.body == place);
    if own.flat_map(|procedure| &procedure.locals).any(|local| post.mentions(cx.model.names.var(local))) {
        return Err(Stop::Defeated(place));
    }
    let mut goals = match side {
        Side::Upper => {
            vec![Goal::new(cx.model.flow.after(place), post.clone()), Goal::new(Point::before(place), step.pre.clone())]
        }
        Side::Lower => Vec::new(),
    };
    settle(cx, scope, &mut goals, place)?;
    cx.summaries.set(id, Summary { step, goals });
    Ok(())
}

/// Cites a summary that the linear program assumes.
pub fn cite_assumed(cx: &Context, system: &mut System, question: &Question, id: SummaryId, bound: Poly) -> Answer {
    let Some(depth) = system.recursion.as_ref().and_then(|recursion| recursion.depth.clone()) else {
        return cite(cx, &mut Scope::Open(system), question, id, bound);
    };
    let outer = cx.model.names.depth();
    let falls = (&Poly::from(outer) - &depth).shift(-1);
    let pre = bound.substitute(outer, &depth).when(&falls).when(&depth);
    let operand = Operand::Depth { summary: id, depth, is_settled: false };
    complete(cx, &mut Scope::Open(system), Step::new(Rule::Recursion, question, pre).using(operand))
}

/// A procedure's body, and the bound that is claimed of it.
#[derive(Clone)]
pub struct Hypothesis {
    pub body: Place,
    pub bound: Poly,
    /// From below, the depth at which its calls use the summaries.
    pub depth: Option<Poly>,
}

/// Assumes upper bounds of the bodies, and requires each body to keep to its own.
pub fn induct(
    cx: &Context,
    system: &mut System,
    question: &Question,
    bodies: &[Place],
    bounds: Vec<Poly>,
) -> Result<Vec<Rc<Step>>, Stop> {
    let hypotheses = bodies.iter().zip(bounds).map(|(&body, bound)| Hypothesis { body, bound, depth: None });
    let proved = prove_hypotheses(cx, system, question, hypotheses.collect())?;
    Ok(proved.into_iter().map(|(_, step)| step).collect())
}

/// The same on either side, with each summary's number.
pub fn prove_hypotheses(
    cx: &Context,
    system: &mut System,
    question: &Question,
    hypotheses: Vec<Hypothesis>,
) -> Result<Vec<(SummaryId, Rc<Step>)>, Stop> {
    let mut assumed = BTreeMap::new();
    for Hypothesis { body, bound, .. } in &hypotheses {
        assumed.insert(*body, (cx.summaries.reserve(&mut Scope::Open(system)), bound.clone()));
    }
    let mut proved = Vec::new();
    for Hypothesis { body, bound, depth } in hypotheses {
        let (post, id) = (question.post.clone(), assumed[&body].0);
        system.recursion = Some(Recursion { post, mode: question.mode, depth, assumed: assumed.clone() });
        let step = cx.answer_in(&mut Scope::Open(system), &question.about(body))?;
        let step = weakening(cx, step, &question.post, bound);
        system.inductive.push(step.goals[1].poly.key());
        let scope = &mut Scope::Open(system);
        let step = complete(cx, scope, step)?;
        record_summary(cx, scope, id, step.clone())?;
        proved.push((id, step));
    }
    Ok(proved)
}
