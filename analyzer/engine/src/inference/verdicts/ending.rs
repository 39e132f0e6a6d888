//! Almost-sure termination, of a program that pays for its rounds and calls. A loop whose expected time is infinite
//! gets a supermartingale, and a variant for the time below each level.

use crate::inference::answer::Stop;
use crate::inference::context::Context;
use crate::inference::cycle::Cycle;
use crate::inference::induction::by_levels;
use crate::inference::rules::{Loop, callee_body, proved};
use crate::inference::trace::show_term;
use crate::proof::{Ending, Question, Step};
use std::rc::Rc;
use tickproof_algebra::budget::with_stack;
use tickproof_algebra::terms::{Poly, Q};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Command, Place};
use tickproof_certificate::{EndingRule, Mode, Side};
use tracing::debug;

/// What is added to a distance while the loop runs, to make up for steps that overshoot the exit.
const MARGINS: [i64; 2] = [0, 1_000];
/// One over the least chance of a step that makes progress.
const RARITIES: [i64; 2] = [4, 1_000_000_000];
/// The a to try for 1 − a/(d + a), a lower bound on the chance of returning within d levels.
const SLOWNESSES: [i64; 3] = [2, 20, 2_000];

pub fn by_finite_cost(cost: Rc<Step>) -> Ending {
    Ending { rule: EndingRule::FiniteCost, place: cost.question.place, premises: vec![cost], goals: Vec::new() }
}

/// Why each loop and call of the program ends, the inner ones first.
pub fn endings(cx: &Context) -> Result<Vec<Ending>, Stop> {
    let mut endings = Vec::new();
    cover(cx, cx.model.program.main(), &mut endings)?;
    Ok(endings)
}

fn cover(cx: &Context, place: Place, endings: &mut Vec<Ending>) -> Result<(), Stop> {
    if endings.iter().any(|ending| ending.place == place) {
        return Ok(());
    }
    let cost = Question { place, mode: Mode::Cost, side: Side::Upper, post: Poly::zero() };
    let finite = || cx.answer(&cost).map(by_finite_cost);
    let ending = match cx.model.program[place] {
        Command::While { body, .. } => {
            let variant = cx.memory.agenda.attempt(|| by_variant(cx, &cost)).flatten();
            match variant.filter(|_| with_stack(|| cover(cx, body, endings)).is_ok()) {
                Some(variant) => variant,
                None => finite()?,
            }
        }
        Command::Call(callee) if cx.model.is_recursive(callee) => {
            by_return(cx, &cost, &cx.model.recursive_group(callee)).map_or_else(finite, Ok)?
        }
        Command::Call(_) => {
            with_stack(|| cover(cx, callee_body(cx, place), endings))?;
            Ending { rule: EndingRule::Body, place, premises: Vec::new(), goals: Vec::new() }
        }
        ref other => return other.parts().into_iter().try_for_each(|part| with_stack(|| cover(cx, part, endings))),
    };
    endings.push(ending);
    Ok(())
}

fn by_variant(cx: &Context, cost: &Question) -> Option<Ending> {
    let question = cost.upper_value(Poly::zero());
    let (cycle, the_loop) = (Cycle::of_loop(cx, &question), Loop::new(cx.model, &question));
    let distances: Vec<_> = cycle.distances().iter().map(Poly::norm).collect();
    let both_ways = distances
        .iter()
        .chain(&Vec::from_iter(cycle.distances().iter().map(|distance| (-distance).norm())))
        .cloned()
        .sum();
    let sizes = distances.into_iter().chain([both_ways]).chain(cycle.carried().map(|x| Poly::from(x).norm()));
    let mut martingales = sizes
        .filter(|size| !size.is_zero())
        .flat_map(|size| MARGINS.map(|margin| the_loop.while_running(&size.shift(margin)).poly));
    martingales.find_map(|martingale| with_martingale(cx, &the_loop, &martingale))
}

fn with_martingale(cx: &Context, the_loop: &Loop, martingale: &Poly) -> Option<Ending> {
    debug!("trying the supermartingale {}", show_term(cx, martingale));
    let (head, level) = (the_loop.head, Poly::from(cx.model.names.depth()));
    let kept = cx.answer(&the_loop.iteration(martingale)).ok()?;
    let fair = [
        proved(cx, head, martingale.clone())?,
        proved(cx, head, the_loop.while_running(&(martingale - &kept.pre)).poly)?,
    ];
    // A walk that spreads gains on a concave function, and a counter that grows comes nearer to the level.
    let (top, room) = (level.norm().shift(1), (&level.norm().shift(1) - martingale).norm());
    let shapes = [&top.power(2) - &room.power(2), the_loop.while_running(&room).poly];
    let mut variants = shapes.iter().flat_map(|shape| RARITIES.map(|rarity| shape.scale(&Q::from(rarity))));
    variants.find_map(|variant| {
        let round = cx.answer(&the_loop.iteration(&variant)).ok()?;
        let descent = (&variant - &round.pre).shift(-1).when(&(&level - martingale));
        let falls = proved(cx, head, the_loop.while_running(&descent).poly)?;
        let goals = fair.iter().cloned().chain([proved(cx, head, variant)?, falls]).collect();
        Some(Ending {
            rule: EndingRule::Variant,
            place: the_loop.question.place,
            premises: vec![kept.clone(), round],
            goals,
        })
    })
}

/// A step which says that a call returns with probability at least K/(K + 1), for the natural term K.
pub(super) fn returning(cx: &Context, question: &Question, bodies: &[Place], count: &Poly) -> Option<Rc<Step>> {
    let depth = Poly::from(cx.model.names.depth());
    SLOWNESSES.into_iter().find_map(|slowness| {
        let chance = (&Poly::one() - &depth.shift(slowness).reciprocal().scale(&slowness.into())).when(&depth);
        cx.memory.agenda.attempt(|| by_levels(cx, question, bodies, &chance, &count.scale(&slowness.into())))?
    })
}

fn by_return(cx: &Context, cost: &Question, bodies: &[Place]) -> Option<Ending> {
    let question = Question { side: Side::Lower, ..cost.upper_value(Poly::one()) };
    let level = Poly::from(cx.model.names.depth());
    let inside =
        Some(question.about(callee_body(cx, cost.place))).filter(|_| !cx.model.effects(cost.place).is_demonic)?;
    let step = Step { question, ..(*returning(cx, &inside, bodies, &level)?).clone() };
    let goal = proved(cx, Point::before(cost.place), (&(&level.shift(1) * &step.pre) - &level).when(&level))?;
    Some(Ending { rule: EndingRule::Return, place: cost.place, premises: vec![step.into()], goals: vec![goal] })
}
