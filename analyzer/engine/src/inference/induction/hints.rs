//! Loops and recursive procedures whose invariant the author has written.

use super::candidates::fit_inner_loops;
use super::template::{Template, close};
use crate::Violation;
use crate::inference::answer::{Answer, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::cycle::Cycle;
use crate::inference::generators::Basis;
use crate::inference::rules::{Loop, add_cost, by_invariant, complete, is_non_negative, loop_rule};
use crate::inference::search::{Aim, search};
use crate::inference::simplify::simplified;
use crate::inference::templates::{Detail, System};
use crate::inference::trace::{show_question, show_term};
use crate::proof::Question;
use crate::proof::Step;
use tickproof_algebra::budget::work;
use tickproof_algebra::inequality::{CutShort, Opaque, for_each_case};
use tickproof_algebra::linear::{Region, Sample, Spread};
use tickproof_algebra::terms::Var;
use tickproof_algebra::terms::{Inline, Naming, Poly, Q, Test};
use tickproof_certificate::Mode;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Place, Variable};
use tickproof_checker::Obligation;
use tracing::{debug, debug_span};

/// The work that looking for a counterexample may take. Without one the message is only less helpful.
const COUNTEREXAMPLE_WORK: u64 = 1_000_000;

/// The invariant may bound the loop with all that follows it, or only the loop's own cost.
pub fn by_hint(cx: &Context, scope: &mut Scope, the_loop: &Loop, hint: &Poly) -> Answer {
    let question = &the_loop.question;
    // Once a `break` or a `return` is under way, the author no longer thinks of the loop as running.
    let hint = &flags_down(cx, the_loop).iter().fold(hint.clone(), |hint, down| hint.or_else(down, &question.post));
    let own_cost_only = |scope: &mut Scope| {
        let cost = cx.answer(&question.upper_cost())?;
        let value = cx.answer_in(scope, &question.upper_value(question.post.clone()))?;
        add_cost(cx, scope, Some(cost), value)
    };
    let may_split = question.mode == Mode::Cost && !question.post.is_zero();
    if let Some(system) = scope.joint(cx.model, question) {
        if may_split && !system.assumes_summary_in(cx.model, question.place) && system.effort.detail <= Detail::Guard {
            return own_cost_only(scope);
        }
        return by_invariant(cx, scope, the_loop, hint.clone());
    }
    cx.memory.answer(question, || match prove_hint(cx, the_loop, hint) {
        Err(stop) if may_split => own_cost_only(&mut Scope::Closed).map_err(|_| stop),
        answer => answer,
    })
}

/// Whether one of these procedures has a written bound that is meant for the question.
pub fn has_written_summary(cx: &Context, question: &Question, bodies: &[Place]) -> bool {
    let is_meant = cx.strategy.uses_hints && cx.mode == Mode::Cost && *question == question.upper_cost();
    is_meant && bodies.iter().any(|&body| written_summary(cx, body).is_some())
}

/// The bound that is written on a procedure, over the variables in which its arguments arrive.
fn written_summary(cx: &Context, body: Place) -> Option<Poly> {
    let hint = cx.model.names.poly(cx.model.definition(body).hint.as_ref()?);
    Some(hint.substitute_all(&Vec::from_iter(arguments(cx, body).map(|(local, passed)| (local, passed.into())))))
}

/// Each argument's local, and the variable that passes it.
fn arguments(cx: &Context, body: Place) -> impl Iterator<Item = (Var, Var)> {
    let (definition, names) = (cx.model.definition(body), &cx.model.names);
    let numbered = definition.locals[..definition.arity].iter().enumerate();
    numbered.map(|(number, (local, _))| (names.var(local), names.var(&Variable::argument(number))))
}

/// Proves the written bounds of procedures that call each other. One without gets a template.
pub fn by_written_summaries(cycle: &Cycle) -> Answer {
    let (cx, place) = (cycle.cx, cycle.question.place);
    let bodies = Vec::from_iter([place].into_iter().chain(cycle.peers().iter().map(Cycle::body)));
    let written: Vec<_> = bodies.iter().map(|&body| written_summary(cx, body)).collect();
    let template =
        Template::new(cycle, Basis { sources: written.iter().flatten().cloned().collect(), ..Basis::default() });
    let found = search(cx, &cycle.question, Aim::default(), &|system| {
        let bounds = template.terms(system)?.into_iter().zip(&written).map(|(free, own)| own.clone().unwrap_or(free));
        close(cycle, system, bounds.collect())
    });
    match (found, &written[..]) {
        (Err(Stop::Defeated(_)), [Some(hint)]) => Err(Stop::Hint(place, summary_violation(cycle, hint)?.into())),
        (found, _) => Ok(found?.step),
    }
}

fn summary_violation(cycle: &Cycle, hint: &Poly) -> Result<Violation, Stop> {
    let cx = cycle.cx;
    let (obligation, low) = match is_non_negative(cx, cycle.head, hint) {
        true => (Obligation::Iteration, cycle.under_hypothesis(&mut System::probe(), hint)?),
        false => (Obligation::InvariantSign, Poly::zero()),
    };
    if low.has_unknowns() {
        return Err(Stop::Defeated(cycle.question.place));
    }
    let sample = counterexample(cx, cycle.head, &(hint - &low));
    let low = simplified(&low, cx.model.invariant(cycle.head));
    let locals: Vec<_> = arguments(cx, cycle.body()).collect();
    let renamed = Vec::from_iter(locals.iter().map(|&(local, passed)| (passed, local.into())));
    let value = |sample: Sample| {
        move |x| sample.value(locals.iter().find(|(local, _)| *local == x).map_or(x, |&(_, passed)| passed))
    };
    Ok(described(
        cx,
        obligation,
        [&low, hint].map(|side| side.substitute_all(&renamed)),
        &Poly::one(),
        sample.map(value),
    ))
}

/// The tests of the loop's guard which say that it is not being left early.
fn flags_down(cx: &Context, the_loop: &Loop) -> Vec<Test> {
    let mut tests = the_loop.guard_tests();
    tests.retain(|test| test.form.variables().iter().all(|&variable| cx.model.is_flag(variable)));
    tests
}

fn prove_hint(cx: &Context, the_loop: &Loop, hint: &Poly) -> Answer {
    let _span = debug_span!("question", "{}", show_question(cx, &the_loop.question)).entered();
    debug!("trying the written invariant {}", show_term(cx, hint));
    let step = loop_rule(cx, &mut Scope::Closed, the_loop, hint.clone());
    let proved = step.clone().and_then(|step| complete(cx, &mut Scope::Closed, step));
    if proved.is_ok() || matches!(proved, Err(Stop::Exhausted)) {
        return proved;
    }
    // The best bounds on inner loops need not be the ones that fit this invariant.
    if !cx.model.effects(the_loop.body).is_straight()
        && let Ok(joint) = fit_inner_loops(&Cycle::of_loop(cx, &the_loop.question), hint)
    {
        return Ok(joint);
    }
    Err(Stop::Hint(the_loop.question.place, violation(cx, the_loop, &step?).into()))
}

/// The first of the step's inequalities that has a counterexample, or else the first without a proof.
fn violation(cx: &Context, the_loop: &Loop, step: &Step) -> Violation {
    let smaller = [Poly::zero(), step.premises[0].pre.clone(), the_loop.finished.clone()];
    let obligations = [Obligation::InvariantSign, Obligation::Iteration, Obligation::Exit];
    let failed = (0..3).filter(|&index| !is_non_negative(cx, the_loop.head, &step.goals[index].poly));
    let found = failed.map(|index| (index, counterexample(cx, the_loop.head, &step.goals[index].poly)));
    let (index, sample) = found.min_by_key(|(_, sample)| sample.is_none()).unwrap_or((1, None));
    let as_written = |term: &Poly| flags_down(cx, the_loop).iter().fold(term.clone(), |term, down| term.cofactor(down));
    let sides = [simplified(&as_written(&smaller[index]), cx.model.invariant(the_loop.head)), as_written(&step.pre)];
    described(cx, obligations[index], sides, &the_loop.running, sample.map(|sample| move |x| sample.value(x)))
}

/// The inequality between these sides in words, with the store at which it fails if there is one.
fn described(
    cx: &Context,
    obligation: Obligation,
    [low, high]: [Poly; 2],
    guard: &Poly,
    store: Option<impl Fn(Var) -> Q>,
) -> Violation {
    let names = &cx.model.names;
    let witness = store.and_then(|value| {
        let mut variables = &(&low.variables() | &high.variables()) | &guard.variables();
        variables.retain(|&variable| cx.model.is_written(variable));
        let store = variables.into_iter().map(|v| (names.name(v).clone(), value(v).to_big_rational()));
        let exactly = |term: &Poly| Some(term.evaluate(&value).as_constant()?.to_big_rational());
        let (low, high) = (exactly(&low)?, exactly(&high)?);
        (low > high).then_some((store.collect(), low, high))
    });
    Violation { obligation, low: Inline(names).inner(&low), high: Inline(names).inner(&high), witness }
}

/// A store of Γ at the point where the goal is negative, as small as can be found.
fn counterexample(cx: &Context, point: Point, goal: &Poly) -> Option<Sample> {
    let mut found = None;
    for spreads in [&[Spread::Corner][..], &[Spread::Mixed(0), Spread::Mixed(1), Spread::Large(0), Spread::Large(1)]] {
        let mut look = |value: &Poly, case: &Region| {
            let negative = value.is_plain().then(|| case.and(&Test::new(value).negated()));
            let samples = negative.iter().chain([case]).flat_map(|region| region.samples(spreads, 1));
            found = found.take().or(samples.into_iter().find(|sample| sample.of(goal).is_negative()));
            if found.is_some() { Err(CutShort) } else { Ok(()) }
        };
        let region = cx.model.invariant(point);
        _ = work::attempt(COUNTEREXAMPLE_WORK, || for_each_case(goal, region, &Opaque::default(), &mut look));
    }
    found
}
