//! Upper invariants from templates, and invariants that join an enclosing template.

use super::candidates::fit_inner_loops;
use super::invariants::{Clues, by_template};
use crate::inference::answer::{Answer, Found, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::rules::{Loop, or_zero};
use crate::inference::search::{Aim, Build, search};
use crate::inference::simplify::simplified;
use crate::inference::solvers::growth::inherited_powers;
use crate::inference::templates::{Detail, Objective, System, VERY_LOOSE, typical_for};
use crate::proof::Step;
use std::rc::Rc;
use tickproof_algebra::terms::{Poly, Test, Var};
use tickproof_certificate::flow::Point;
use tickproof_certificate::{Mode, Side};

/// With so many inner loops that work on the outer one's state, piecewise templates get too large.
const MANY_ENTANGLED_LOOPS: usize = 3;

/// An invariant of its own for a question without unknowns.
pub(super) fn upper_loop(cx: &Context, the_loop: &Loop) -> Result<Found, Stop> {
    let (question, clues) = (&the_loop.question, probe(cx, the_loop)?);
    let first = match entangled_inner_loops(cx, the_loop) {
        MANY_ENTANGLED_LOOPS.. => Some(Detail::Norms),
        _ => (!question.post.is_zero() && !the_loop.effects.may_halt).then_some(Detail::Additive),
    };
    let build = |system: &mut System| by_template(cx, system, the_loop, &clues);
    let found = search(cx, question, Aim { first, ..Aim::default() }, &build)?;
    Ok(minimum_with_counter(cx, the_loop, &found.step, &build).map_or(found, |step| Found { step, slack: None }))
}

/// An upper invariant that has, besides a polynomial, each of the atoms times a polynomial of at most
/// this degree.
pub fn upper_with_atoms(cx: &Context, the_loop: &Loop, atoms: Vec<Poly>, degree: usize) -> Result<Found, Stop> {
    let clues = probe(cx, the_loop)?.with_atoms(atoms);
    let aim = Aim { limit: Some((degree, Detail::Branches)), ..Aim::default() };
    search(cx, &the_loop.question, aim, &|system| by_template(cx, system, the_loop, &clues))
}

fn probe(cx: &Context, the_loop: &Loop) -> Result<Clues, Stop> {
    let question = &the_loop.question;
    let may_probe = cx.strategy.modular || cx.model.effects(the_loop.body).is_straight();
    // What one iteration adds. An inner loop that has no bound by itself has none in company either.
    match may_probe.then(|| cx.answer(&the_loop.iteration(&question.post))) {
        Some(Ok(step)) => Ok(Clues::new(vec![&step.pre - &question.post], true)),
        Some(Err(Stop::Hint(..))) | None => Ok(Clues::new(Vec::new(), false)),
        Some(Err(stop)) => Err(stop),
    }
}

/// A loop that now and then stops early has a constant bound, but one that its counter may beat
/// by far. The minimum of two invariants is one too.
fn minimum_with_counter(cx: &Context, the_loop: &Loop, constant: &Step, build: Build) -> Option<Rc<Step>> {
    let (question, inside) = (&the_loop.question, cx.model.invariant(Point::before(the_loop.body)));
    let is_far = |test: &Test| inside.range(&test.margin()).1.is_none();
    let added = &constant.pre - &question.post;
    (added.degree() <= 1 && the_loop.guard_tests().iter().any(is_far)).then_some(())?;
    (typical_for(cx.model, question, &[&the_loop.running]).is_level(&added) && cx.refines()).then_some(())?;
    let objective = Objective { ignores_large_stores: true, ..Objective::default() };
    let counted = search(cx, question, Aim { objective, ..Aim::default() }, build).ok()?.step;
    let least = simplified(&counted.pre.min(&constant.pre), cx.model.invariant(the_loop.head));
    let gain = typical_for(cx.model, question, &[&counted.pre, &constant.pre]).gain(Side::Upper, &least, &constant.pre);
    (gain.usual > VERY_LOOSE).then(|| fit_inner_loops(cx, the_loop, &least).ok())?
}

/// The number of inner loops whose guard reads what an earlier iteration has left.
fn entangled_inner_loops(cx: &Context, the_loop: &Loop) -> usize {
    let is_carried =
        |variable: &Var| the_loop.effects.assigned.contains(variable) && cx.model.is_live(the_loop.head, *variable);
    the_loop.inner_guards().filter(|guard| guard.variables().iter().any(is_carried)).count()
}

/// An invariant whose unknowns join those of the enclosing template.
pub fn joint_invariant(cx: &Context, system: &mut System, the_loop: &Loop) -> Answer {
    let question = &the_loop.question;
    let (mut sources, mut are_complete) = (Vec::from_iter(system.prescribed.clone()), question.mode == Mode::Value);
    if question.mode == Mode::Cost
        && system.effort.detail != Detail::Norms
        && cx.strategy.modular
        && !system.assumes_summary_in(cx.model, question.place)
    {
        match cx.answer(&question.upper_cost()) {
            Ok(cost) => {
                sources.push(cost.pre.clone());
                are_complete = question.side == Side::Upper || cx.model.effects(the_loop.body).is_straight();
            }
            Err(_) if system.prescribed.is_some() => {}
            Err(stop) => return or_zero(cx, &mut Scope::Open(system), question, Err(stop)),
        }
    }
    let outer = system.opaque.clone();
    let powers = inherited_powers(cx, the_loop, &sources);
    let step = by_template(cx, system, the_loop, &Clues::new(sources, are_complete).with_atoms(powers));
    system.opaque = outer;
    step
}
