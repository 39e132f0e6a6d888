//! The exponential solver: loops whose invariants have powers.

use super::growth::{Powers, Trend, has_changing_powers, powers_of};
use super::polynomial::{Clues, by_template, prove_invariant};
use super::solver::{Declined, Problem, Solver, Subject};
use crate::inference::answer::{Answer, Found, Stop};
use crate::inference::context::Context;
use crate::inference::rules::Loop;
use crate::inference::search::{Aim, search};
use crate::inference::simplify::simplified;
use crate::inference::templates::{Detail, Objective};
use crate::inference::trace::show_term;
use crate::proof::Question;
use std::rc::Rc;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Applied, Function, Poly};
use tickproof_certificate::syntax::{Command, Distribution, Place};
use tickproof_certificate::{Rule, Side};
use tracing::debug;

/// The work for finding the bases of a loop without inner ones.
const PROBING_WORK: u64 = 200_000;
/// The work for finding those of any other, and for each attempt at a bound.
const SOLVING_WORK: u64 = 6_000_000;

/// Bounds a loop by a template with the powers that its characteristic equation suggests.
#[derive(Clone, Copy, PartialEq)]
pub enum Exponential {
    /// Before the polynomial solver, where the powers are cheap to find.
    Early,
    /// If that has failed.
    Late,
}

impl Solver for Exponential {
    fn name(&self) -> &'static str {
        "exponential"
    }

    fn solve(&self, problem: &Problem) -> Result<Found, Declined> {
        let Subject::Loop(the_loop) = problem.subject else { return Err(Declined::because("it is no loop")) };
        problem.unless_settled()?;
        let found = match (self, problem.question.side) {
            (Exponential::Late, Side::Lower) => None,
            (Exponential::Late, _) if problem.best.is_some() => None,
            (_, Side::Upper) => self.upper(problem.cx, the_loop),
            (_, Side::Lower) => lower(problem.cx, the_loop),
        };
        found.ok_or(Declined::because("no power fits it"))
    }
}

impl Exponential {
    fn upper(self, cx: &Context, the_loop: &Loop) -> Option<Found> {
        let (question, is_straight) = (&the_loop.question, cx.model.effects(the_loop.body).is_straight());
        (self == Exponential::Late
            || is_straight
            || the_loop.effects.commands.iter().any(|&place| pays_powers(cx, the_loop, place)))
        .then_some(())?;
        let allowance = if is_straight { PROBING_WORK } else { SOLVING_WORK };
        let (powers, added) = work::attempt(allowance, || find_powers(cx, the_loop, self)).ok()??;
        let is_needed = powers.trend == Trend::Growth
            || [&question.post, &added].iter().any(|term| has_changing_powers(the_loop, term));
        if !is_needed && (!cx.refines() || is_fed_by_others(cx, the_loop, &powers)) {
            return None;
        }
        let aim = Aim { objective: Objective { ignores_large_stores: true, ceiling: None }, ..Aim::default() };
        work::attempt(SOLVING_WORK, || fit(cx, the_loop, &powers, added, aim)).ok()?.ok()
    }
}

fn pays_powers(cx: &Context, the_loop: &Loop, place: Place) -> bool {
    matches!(&cx.model.program[place], Command::Tick(amount) if has_changing_powers(the_loop, &cx.model.names.poly(amount)))
}

/// The powers, and what one iteration adds.
fn find_powers(cx: &Context, the_loop: &Loop, turn: Exponential) -> Option<(Powers, Poly)> {
    let (post, mut added) = (&the_loop.question.post, Poly::zero());
    let powers = powers_of(cx, the_loop, turn == Exponential::Late, || {
        let iteration = Question { side: Side::Upper, ..the_loop.iteration(post) };
        added = &cx.answer(&iteration).ok()?.pre - post;
        Some(vec![added.clone(), post.clone()])
    })?;
    debug!("its powers are those of {}", show_term(cx, &powers.atoms.iter().cloned().sum()));
    Some((powers, added))
}

/// Whether another loop, a recursion or a wide draw would have to sum the powers, which a polynomial spares them.
fn is_fed_by_others(cx: &Context, the_loop: &Loop, powers: &Powers) -> bool {
    let (program, own) = (cx.model.program, the_loop.question.place);
    let is_in_procedure = program.procedures().iter().any(|p| cx.model.effects(p.body).commands.contains(&own));
    program.places().filter(|place| !the_loop.effects.commands.contains(place)).any(|place| {
        let sums = match &program[place] {
            Command::While { .. } => place < own || is_in_procedure || cx.model.effects(place).commands.contains(&own),
            Command::Call(callee) => cx.model.is_recursive(*callee),
            Command::Draw(_, Distribution::Uniform(..)) => true,
            _ => false,
        };
        sums && !cx.model.effects(place).assigned.is_disjoint(&powers.counters)
    })
}

fn fit(cx: &Context, the_loop: &Loop, powers: &Powers, added: Poly, aim: Aim) -> Result<Found, Stop> {
    let clues = Clues::new(vec![added], true).with_atoms(powers.atoms.clone()).with_splits(powers.splits.clone());
    let aim = Aim { limit: Some((1, Detail::States)), rounds: powers.are_rounded, ..aim };
    search(cx, &the_loop.question, aim, &|system| {
        if powers.need_states && system.effort.detail != Detail::States {
            return Err(Stop::Defeated(the_loop.question.place));
        }
        system.ignores_signs = aim.reprove.is_some();
        by_template(cx, system, the_loop, &clues)
    })
}

/// The upper bound itself if it is a lower one too, and otherwise one whose bases are rounded down.
fn lower(cx: &Context, the_loop: &Loop) -> Option<Found> {
    let above = cx.answer(&Question { side: Side::Upper, ..the_loop.question.clone() }).ok()?;
    // The bound is the invariant with what is known on entry put in.
    let mut step = &above;
    while step.rule == Rule::Weaken {
        step = &step.premises[0];
    }
    let upper = step.pre.clone();
    let is_own = |atom: &Rc<Applied>| !the_loop.question.post.applications().contains(atom);
    let has_powers = upper.applications().iter().any(|atom| atom.function == Function::Power && is_own(atom));
    (has_powers || has_changing_powers(the_loop, &upper)).then_some(())?;
    let prove = |invariant: &Poly| prove_from_below(cx, the_loop, invariant, &upper);
    if let Ok(Ok(step)) = work::attempt(SOLVING_WORK, || prove(&upper)) {
        return Some(Found { step, slack: Some(0.0) });
    }
    let fitted = work::attempt(SOLVING_WORK, || {
        let (powers, added) = find_powers(cx, the_loop, Exponential::Early)?;
        let head = cx.model.invariant(the_loop.head);
        let reprove = |signed: &Poly| prove(signed).or_else(|_| prove(&simplified(&signed.norm(), head)));
        let objective = Objective { ignores_large_stores: true, ceiling: Some(&upper) };
        fit(cx, the_loop, &powers, added, Aim { objective, reprove: Some(&reprove), ..Aim::default() }).ok()
    });
    Some(Found { slack: None, ..fitted.ok()?? })
}

/// The witness sums the invariant over all iterations. It has the upper bound's powers, and if one that
/// the loop leaves alone counts the attempts, their products with that.
fn prove_from_below(cx: &Context, the_loop: &Loop, invariant: &Poly, upper: &Poly) -> Answer {
    let powers = upper.applications().into_iter().filter(|atom| atom.function == Function::Power).map(Poly::from);
    let fixed = powers.filter(|power| {
        !has_changing_powers(the_loop, power)
            && !the_loop.question.post.applications().iter().any(|atom| Poly::from(atom.clone()) == *power)
    });
    let attempts: Poly = fixed.chain([Poly::one()]).sum();
    prove_invariant(cx, the_loop, invariant.clone(), &(&attempts * upper))
}
