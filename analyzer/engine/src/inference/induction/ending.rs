//! Calls that may never return. What follows such a call counts only with the chance that it does.

use crate::inference::answer::{Answer, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::rules::{frame, induct, through_summary};
use crate::inference::search::{Aim, search};
use crate::proof::Question;
use std::collections::BTreeMap;
use tickproof_algebra::budget::with_stack;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Poly, Q};
use tickproof_certificate::syntax::{Command, Place, ProcedureId, Program};

/// The rounds of the iteration that estimates the chances from below.
const ROUNDS: usize = 400;
/// A chance of returning above this is taken to be 1.
const NEARLY_SURE: f64 = 0.98;
/// The largest denominator of a chance that is tried as it stands.
const SIMPLE: i64 = 100;
/// Any other chance is rounded up to a multiple of one over this.
const GRID: i64 = 10_000;

/// An upper bound on the chance that a recursive call returns.
pub fn ending_call(cx: &Context, question: &Question, callee: ProcedureId) -> Answer {
    let bodies = cx.model.recursive_group(callee);
    let summarise = |_: &mut Scope, inside: &Question| cx.memory.answer(inside, || ending_summary(cx, inside, &bodies));
    through_summary(cx, &mut Scope::Closed, question, summarise)
        .or_else(|_| frame(cx, &mut Scope::Closed, question, &Poly::one()))
}

/// Any constants that the bodies keep to are at least the least solution of their equations.
fn ending_summary(cx: &Context, question: &Question, bodies: &[Place]) -> Answer {
    let chances = estimate(cx, question.place);
    let mut answer = Err(Stop::Defeated(question.place));
    if chances[&question.place] > NEARLY_SURE {
        return answer;
    }
    for margin in [0, 1, 10] {
        let bounds: Vec<Poly> = bodies.iter().map(|body| rounded_up(chances[body], margin).into()).collect();
        let build = |system: &mut _| Ok(induct(cx, system, question, bodies, bounds.clone())?.remove(0));
        answer = answer.or_else(|_| Ok(search(cx, question, Aim::any_solution(), &build)?.step));
    }
    answer
}

/// The simple fraction that the chance seems to be if no margin is wanted, and otherwise one above it.
fn rounded_up(chance: f64, margin: i64) -> Q {
    let nearest = |denominator: i64| Q::ratio((chance * denominator as f64).round() as i64, denominator);
    let simple = (1..=SIMPLE).map(nearest).find(|fraction| (fraction.to_f64() - chance).abs() < 1e-9);
    let above = Q::ratio((chance * GRID as f64).ceil() as i64 + margin, GRID).min(Q::ONE);
    simple.filter(|_| margin == 0).unwrap_or(above)
}

/// For this body and those that it calls, about the greatest chance over all stores that it ends.
fn estimate(cx: &Context, body: Place) -> BTreeMap<Place, f64> {
    let (program, effects) = (cx.model.program, cx.model.effects(body));
    let mut chances: BTreeMap<_, _> = effects.calls.iter().map(|&callee| (program[callee].body, 0.0)).collect();
    for _ in 0..ROUNDS {
        work::spend(effects.commands.len());
        let next: BTreeMap<_, _> = chances.keys().map(|&body| (body, chance(program, body, &chances))).collect();
        let is_stable = next == chances;
        chances = next;
        if is_stable || chances[&body] > NEARLY_SURE {
            break;
        }
    }
    chances
}

fn chance(program: &Program, place: Place, bodies: &BTreeMap<Place, f64>) -> f64 {
    let of = |part: Place| with_stack(|| chance(program, part, bodies));
    match &program[place] {
        Command::Halt => 0.0,
        Command::Call(callee) => bodies[&program[*callee].body],
        Command::Sequence(parts) => parts.iter().map(|&part| of(part)).product(),
        Command::Random(branches) => branches.iter().map(|(share, part)| Q::from(share).to_f64() * of(*part)).sum(),
        Command::If { then: left, otherwise: right, .. } | Command::Demonic(left, right) => of(*left).max(of(*right)),
        _ => 1.0,
    }
}
