//! Loops whose invariant the author has written.

use super::candidates::fit_inner_loops;
use crate::Violation;
use crate::inference::answer::{Answer, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::cycle::Cycle;
use crate::inference::rules::{Loop, add_cost, by_invariant, complete, is_non_negative, loop_rule};
use crate::inference::simplify::simplified;
use crate::inference::templates::Detail;
use crate::inference::trace::{show_question, show_term};
use crate::proof::Step;
use tickproof_algebra::budget::work;
use tickproof_algebra::inequality::{CutShort, Opaque, for_each_case};
use tickproof_algebra::linear::{Region, Sample, Spread};
use tickproof_algebra::terms::{Inline, Naming, Poly, Test};
use tickproof_certificate::Mode;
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
    let found = failed.map(|index| (index, counterexample(cx, the_loop, &step.goals[index].poly)));
    let (index, sample) = found.min_by_key(|(_, sample)| sample.is_none()).unwrap_or((1, None));
    let as_written = |term: &Poly| flags_down(cx, the_loop).iter().fold(term.clone(), |term, down| term.cofactor(down));
    let (low, high, names) = (&as_written(&smaller[index]), &as_written(&step.pre), &cx.model.names);
    let witness = sample.and_then(|sample| {
        let mut variables = &(&low.variables() | &high.variables()) | &the_loop.running.variables();
        variables.retain(|&variable| cx.model.is_written(variable));
        let store = variables.into_iter().map(|v| (names.name(v).clone(), sample.value(v).to_big_rational()));
        let exactly = |term: &Poly| Some(term.evaluate(|v| sample.value(v)).as_constant()?.to_big_rational());
        let (low, high) = (exactly(low)?, exactly(high)?);
        (low > high).then_some((store.collect(), low, high))
    });
    let low = simplified(low, cx.model.invariant(the_loop.head));
    Violation {
        obligation: obligations[index],
        low: Inline(names).inner(&low),
        high: Inline(names).inner(high),
        witness,
    }
}

/// A store of Γ at the loop's head where the goal is negative, as small as can be found.
fn counterexample(cx: &Context, the_loop: &Loop, goal: &Poly) -> Option<Sample> {
    let mut found = None;
    for spreads in [&[Spread::Corner][..], &[Spread::Mixed(0), Spread::Mixed(1), Spread::Large(0), Spread::Large(1)]] {
        let mut look = |value: &Poly, case: &Region| {
            let negative = value.is_plain().then(|| case.and(&Test::new(value).negated()));
            let samples = negative.iter().chain([case]).flat_map(|region| region.samples(spreads, 1));
            found = found.take().or(samples.into_iter().find(|sample| sample.of(goal).is_negative()));
            if found.is_some() { Err(CutShort) } else { Ok(()) }
        };
        let region = cx.model.invariant(the_loop.head);
        _ = work::attempt(COUNTEREXAMPLE_WORK, || for_each_case(goal, region, &Opaque::default(), &mut look));
    }
    found
}
