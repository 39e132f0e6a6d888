//! Lower bounds on the chance of running for ever, by coinduction: a run that is out of fuel pays 1, so any term up to 1
//! that a round keeps is a lower invariant. The fuel is its witness.

use super::persistence::{Persistence, with_plenty};
use crate::inference::context::{Context, Scope};
use crate::inference::cycle::Cycle;
use crate::inference::induction::{add_given_witness, by_levels};
use crate::inference::rules::{Loop, complete, loop_rule, settle, weaken};
use crate::inference::trace::show_term;
use crate::proof::{Question, Step};
use std::rc::Rc;
use tickproof_algebra::terms::{Poly, Q};
use tickproof_certificate::Mode;
use tickproof_certificate::syntax::Place;
use tracing::debug;

/// The bases r to try for 1 − r^distance, in thousandths.
const BASES: [i64; 4] = [500, 900, 990, 999];

pub fn of_loop(cx: &Context, asked: &Question) -> Option<Rc<Step>> {
    let plenty = |term: &Poly| with_plenty(&cx.model.names, term);
    let question = &Some(asked.with_post(plenty(&asked.post))).filter(|question| question.mode == Mode::Cost)?;
    let (cycle, the_loop) = (Cycle::of_loop(cx, question), Loop::new(cx.model, question));
    let persistence = Persistence::of(&cycle);
    let prove = |candidate: &Poly| cx.memory.agenda.attempt(|| coinduction(cx, &the_loop, candidate)).flatten();
    let mut escapes =
        escapes(&persistence).into_iter().filter(|escape| persistence.keeps(&(&persistence.running * escape)));
    let recurrent = persistence.recurrent_set();
    let everywhere = recurrent.clone().filter(|set| *set == persistence.running);
    let inner = || {
        cycle.inner_cycles().next().and_then(|_| Some(plenty(&cx.answer(&the_loop.iteration(&Poly::zero())).ok()?.pre)))
    };
    let passed_on = [question.post.clone(), Q::ratio(1, 1_000).into()].into_iter().filter(|_| !question.post.is_zero());
    let step = (everywhere.as_ref().and_then(prove))
        .or_else(|| escapes.find_map(|escape| prove(&escape)))
        .or_else(|| prove(&recurrent?))
        .or_else(|| {
            inner()
                .filter(|inner| !inner.is_zero())
                .into_iter()
                .chain(passed_on)
                .chain([Poly::zero()])
                .find_map(|candidate| prove(&candidate))
        })?;
    weaken(cx, &mut Scope::Closed, step.clone(), &asked.post, step.pre.clone()).ok()
}

/// The chances of drifting away from an exit for good, or of outliving a hazard that fades.
fn escapes(persistence: &Persistence) -> Vec<Poly> {
    let mut escapes = Vec::new();
    for (distance, drift) in persistence.drifts() {
        let beyond = |base: Poly| (&Poly::one() - &base.raised_to(&distance)).when(&distance.shift(-1));
        if drift.as_constant().is_none() && drift.is_plain() && !persistence.cycle.changes(&drift) {
            // With steps of 1, the odds of a step back.
            let odds = &(&Poly::one() - &drift) * &drift.shift(1).reciprocal();
            escapes.push(beyond(odds).when(&drift).when(&(&Poly::one() - &drift)));
        } else if drift.as_constant().is_none_or(|drift| drift.is_positive()) {
            escapes.extend(BASES.map(|base| beyond(Q::ratio(base, 1_000).into())));
        }
    }
    escapes
        .extend(persistence.ages().iter().map(|age| (&Poly::one() - &age.shift(1).reciprocal()).when(&age.shift(-1))));
    escapes
}

/// The step for the invariant that is this term while the loop runs.
fn coinduction(cx: &Context, the_loop: &Loop, running: &Poly) -> Option<Rc<Step>> {
    debug!("trying the chance {}", show_term(cx, running));
    let invariant = &the_loop.while_running(running).poly + &the_loop.once_stopped(&the_loop.finished).poly;
    let scope = &mut Scope::Closed;
    let mut step = loop_rule(cx, scope, the_loop, invariant).ok()?;
    settle(cx, scope, &mut step.goals, the_loop.question.place).ok()?;
    let counting = Loop::new(cx.model, &the_loop.question.upper_value(Poly::zero()));
    add_given_witness(cx, &mut step, &counting, Poly::from(cx.model.names.size()).norm().shift(1)).then_some(())?;
    complete(cx, scope, Step { is_open: false, ..step }).ok()
}

/// A recursion that never leaves a set uses up any fuel.
pub fn of_recursion(cycle: &Cycle, bodies: &[Place]) -> Option<Rc<Step>> {
    let (cx, question) = (cycle.cx, &cycle.question);
    let set =
        (question.mode == Mode::Cost && question.post.is_zero()).then(|| Persistence::of(cycle).recurrent_set())??;
    let fuel = Poly::from(cx.model.names.size()).norm();
    let within_fuel = set.when(&(&Poly::from(cx.model.names.depth()) - &fuel));
    cx.memory.agenda.attempt(|| by_levels(cx, question, bodies, &within_fuel, &fuel))?
}

/// The step with a bound that holds for any fuel, and that bound.
pub fn concluded(cx: &Context, step: Rc<Step>) -> Option<(Rc<Step>, Poly)> {
    let chance = Some(with_plenty(&cx.model.names, &step.pre)).filter(|chance| !chance.is_zero())?;
    Some((weaken(cx, &mut Scope::Closed, step, &Poly::zero(), chance.clone()).ok()?, chance))
}
