//! Lower bounds on recursive calls, by induction on a measure μ: the summary is [⟨μ⟩ ≤ @depth]·L.

use super::approach::approach_call;
use super::measures::{falling_measures, in_locals};
use super::template::{Template, aim_for};
use crate::inference::answer::{Answer, Found, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::cycle::Cycle;
use crate::inference::generators::powers::POWERS;
use crate::inference::generators::scales::SCALES;
use crate::inference::generators::sums::SUMS;
use crate::inference::generators::{Basis, Proposal};
use crate::inference::rules::{Hypothesis, callee_body, complete, prove_hypotheses};
use crate::inference::search::{Aim, search};
use crate::inference::templates::{Detail, NEGLIGIBLE, System, VERY_LOOSE, gain, typical_for};
use crate::inference::trace::{show_question, show_term};
use crate::proof::{Operand, Question, Step};
use std::rc::Rc;
use tickproof_algebra::terms::{Poly, Q};
use tickproof_certificate::syntax::{Command, Place, ProcedureId};
use tickproof_certificate::{Rule, Side};
use tracing::{debug, debug_span};

/// One question about procedures that call each other, with a measure for each.
struct Induction<'a> {
    cx: &'a Context<'a>,
    question: &'a Question,
    bodies: &'a [Place],
    measures: Vec<Poly>,
}

/// A lower bound on a call's cost alone, or on the value of one term after it.
pub fn lower_call(cx: &Context, question: &Question, callee: ProcedureId) -> Answer {
    let inside = question.about(callee_body(cx, question.place));
    // All calls share the step, which is remembered under the body's place.
    let shared = cx.memory.answer(&inside, || settled_call(cx, &inside, &cx.model.recursive_group(callee)))?;
    Ok(Rc::new(Step { question: question.clone(), ..(*shared).clone() }))
}

fn settled_call(cx: &Context, question: &Question, bodies: &[Place]) -> Answer {
    let _span = debug_span!("question", "{}", show_question(cx, question)).entered();
    let (effects, defeated) = (cx.model.effects(question.place), Err(Stop::Defeated(question.place)));
    // A summary that does not cite the others would be settled too early.
    let may_skip_calls = |&place: &Place| is_loop_with_calls(cx, place);
    if bodies.len() > 1 && (effects.is_demonic || effects.commands.iter().any(may_skip_calls)) {
        return defeated;
    }
    let call = effects.commands.iter().find(|&&place| is_call_of(cx, place, question.place));
    let call = *call.expect("the procedure is recursive");
    let upper = summary_bound(cx, &Question { place: call, side: Side::Upper, ..question.clone() })?;
    let inductions: Vec<_> = group_measures(cx, question, bodies)
        .into_iter()
        .map(|measures| Induction { cx, question, bodies, measures })
        .collect();
    if bodies.len() == 1 || question.post == Poly::one() {
        let exact = inductions.iter().find_map(|induction| induction.prove(&upper).ok());
        if let Some(step) = exact {
            return Ok(step);
        }
    }
    let fitted = inductions.iter().filter(|_| question.post != Poly::one()).map(|induction| induction.fit(&upper));
    let mut answers = approach_call(cx, question, bodies, &upper).into_iter().chain(fitted.filter_map(Result::ok));
    answers.find(|step| !step.pre.is_zero()).map_or(defeated, Ok)
}

fn is_loop_with_calls(cx: &Context, place: Place) -> bool {
    matches!(cx.model.program[place], Command::While { .. }) && !cx.model.effects(place).calls.is_empty()
}

fn is_call_of(cx: &Context, place: Place, body: Place) -> bool {
    matches!(cx.model.program[place], Command::Call(_)) && callee_body(cx, place) == body
}

/// The upper bound that holds for all callers.
fn summary_bound(cx: &Context, call: &Question) -> Result<Poly, Stop> {
    let step = cx.answer(call)?;
    let summary = cx.memory.recall(&call.about(callee_body(cx, call.place)));
    Ok(summary.and_then(Result::ok).unwrap_or(step).pre.clone())
}

/// The choices of a measure for each body. Where a call passes the size on as it is, the callee's rank must fall.
fn group_measures(cx: &Context, question: &Question, bodies: &[Place]) -> Vec<Vec<Poly>> {
    let own = |&body: &Place| falling_measures(&Cycle::of_recursion(cx, &question.upper_cost().about(body), &[body]));
    let shared = bodies.iter().map(own).find(|measures| !measures.is_empty()).unwrap_or_default();
    let count = bodies.len();
    let mut choices: Vec<_> = shared.iter().map(|measure| vec![measure.clone(); count]).collect();
    for first in (0..count).filter(|_| count > 1) {
        let rank = |index: usize| (count - (index + count - first) % count) as i64;
        let ranked =
            |measure: &Poly| (0..count).map(|index| measure.scale(&Q::from(count as i64)).shift(rank(index))).collect();
        choices.extend(shared.first().map(ranked));
    }
    choices
}

impl Induction<'_> {
    /// The step that uses the first body's summary, once that is settled, for these bounds.
    fn build(&self, system: &mut System, bounds: Vec<Poly>) -> Answer {
        let Induction { cx, question, bodies, measures } = self;
        let (depth, pre) = (Poly::from(cx.model.names.depth()), bounds[0].clone());
        let hypotheses = bodies.iter().zip(measures).zip(bounds).map(|((&body, measure), bound)| Hypothesis {
            body,
            bound: bound.when(&(&depth - &measure.norm())),
            // With the caller's own size for the depth, no test relates @depth to what is drawn.
            depth: Some(in_locals(cx.model, body, measure).unwrap_or(depth.clone()).shift(-1)),
        });
        let (summary, _) = prove_hypotheses(cx, system, question, hypotheses.collect())?.remove(0);
        let operand = Operand::Depth { summary, depth: measures[0].norm(), is_settled: true };
        complete(cx, &mut Scope::Open(system), Step::new(Rule::Recursion, question, pre).using(operand))
    }

    /// Proves this bound of every body.
    fn prove(&self, bound: &Poly) -> Answer {
        debug!("trying {} by induction on {}", show_term(self.cx, bound), show_term(self.cx, &self.measures[0]));
        let degree = usize::from(self.cx.model.effects(self.question.place).has_loops);
        let build = |system: &mut System| self.build(system, vec![bound.clone(); self.bodies.len()]);
        Ok(search(
            self.cx,
            self.question,
            Aim { limit: Some((degree, Detail::Branches)), ..Aim::any_solution() },
            &build,
        )?
        .step)
    }

    /// The best bound from templates in the shape of the upper one.
    fn fit(&self, upper: &Poly) -> Answer {
        let Induction { cx, question, bodies, .. } = *self;
        let cycle = Cycle::of_recursion(cx, question, bodies);
        let added = cycle.added()?;
        let proposals = [SCALES, SUMS, POWERS].into_iter().flat_map(|generator| (generator.propose)(&cycle, &added));
        let special =
            proposals.filter_map(|proposal| if let Proposal::Template(basis) = proposal { Some(basis) } else { None });
        let fit = |basis: Basis| {
            let aim = aim_for(&basis, Some(upper));
            let aim = if basis.atoms.is_empty() { aim.up_to(2, Detail::Branches) } else { aim };
            let template = Template::new(&cycle, basis);
            search(cx, question, aim, &|system| {
                let bounds = template.terms(system)?;
                self.build(system, bounds)
            })
        };
        let fitted = special
            .filter(|_| upper.has_applications())
            .chain([Basis::matching(&added)])
            .filter_map(|basis| fit(basis).ok());
        let mut best: Option<Rc<Step>> = None;
        for Found { step, .. } in fitted {
            best = best.filter(|best| gain(cx.model, Side::Lower, &step, best) <= NEGLIGIBLE).or(Some(step));
            let gap =
                |best: &Rc<Step>| typical_for(cx.model, question, &[upper]).gain(Side::Lower, upper, &best.pre).usual;
            if best.as_ref().is_some_and(|best| gap(best) <= VERY_LOOSE) {
                break;
            }
        }
        best.ok_or(Stop::Defeated(question.place))
    }
}
