//! The expectation transformer, command by command.

use super::calls::call;
use super::draws::draw;
use super::metered::metered_tick;
use super::origins::written_draw;
use crate::inference::answer::{Answer, Stop};
use crate::inference::context::{Context, Purpose, Scope};
use crate::inference::rules::{complete, simplify_bound};
use crate::inference::templates::{Demon, VERY_LOOSE};
use crate::proof::{Question, Step};
use std::rc::Rc;
use tickproof_algebra::linear::{Region, Sample, Spread};
use tickproof_algebra::terms::{Poly, Q};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::tree::Draw;
use tickproof_certificate::syntax::{Command, Origin, Place};
use tickproof_certificate::{Mode, Rule, Side};

/// The step for a command that needs no fixed point: anything but a loop or a recursive call.
pub fn transform(cx: &Context, scope: &mut Scope, question: &Question) -> Answer {
    let (model, post) = (cx.model, &question.post);
    let names = &model.names;
    let step = |rule, pre| Step::new(rule, question, pre);
    let step = match &model.program[question.place] {
        Command::Skip => step(Rule::Skip, post.clone()),
        Command::Halt => step(Rule::Halt, Poly::zero()),
        Command::Tick(_) if question.mode == Mode::Value => step(Rule::Tick, post.clone()),
        Command::Tick(amount) => return tick(cx, scope, question, &names.poly(amount)),
        Command::Assume(assumed) => step(Rule::Assume, names.guard(assumed, true, post)),
        Command::Assign(target, value) => step(Rule::Assign, post.substitute(names.var(target), &names.poly(value))),
        // An adversary who picks any number is the very loop that makes a cost infinite.
        Command::Sequence(parts)
            if cx.strategy.purpose == Purpose::Infinity
                && matches!(model.program.origin(question.place), Some(Origin::Draw(_, Draw::Any(None)))) =>
        {
            sequence(cx, scope, question, parts)?
        }
        Command::Sequence(parts) => match written_draw(cx, scope, question) {
            Some(answer) => return answer,
            None => sequence(cx, scope, question, parts)?,
        },
        Command::If { guard, then, otherwise } => {
            let branches = answer_each(cx, scope, question, &[*then, *otherwise])?;
            let change = names.guard(guard, true, &(&branches[0].pre - &branches[1].pre));
            step(Rule::If, &branches[1].pre + &change).from(branches)
        }
        command @ Command::Random(chances) => {
            let branches = answer_each(cx, scope, question, &command.parts())?;
            let weighted = branches.iter().zip(chances).map(|(branch, (chance, _))| branch.pre.scale(&chance.into()));
            step(Rule::Random, weighted.sum()).from(branches)
        }
        Command::Demonic(left, right) => demonic(cx, scope, question, *left, *right)?,
        Command::Draw(target, source) => return draw(cx, scope, question, names.var(target), source),
        Command::While { .. } => unreachable!("loops go to the solvers"),
        Command::Call(_) => return call(cx, scope, question),
    };
    complete(cx, scope, step)
}

fn tick(cx: &Context, scope: &mut Scope, question: &Question, amount: &Poly) -> Answer {
    if let Some(answer) = metered_tick(cx, scope, question, amount) {
        return answer;
    }
    let paid = amount.norm();
    let step = complete(cx, scope, Step::new(Rule::Tick, question, &paid + &question.post))?;
    // A test on a product makes every later inequality harder, and is often needless.
    if amount.is_linear() { Ok(step) } else { simplify_bound(cx, scope, step, &paid, |_| true) }
}

fn answer_each(cx: &Context, scope: &mut Scope, question: &Question, places: &[Place]) -> Result<Vec<Rc<Step>>, Stop> {
    places.iter().map(|&place| cx.answer_in(scope, &question.about(place))).collect()
}

fn sequence(cx: &Context, scope: &mut Scope, question: &Question, parts: &[Place]) -> Result<Step, Stop> {
    let (mut premises, mut post) = (Vec::new(), question.post.clone());
    for &place in parts.iter().rev() {
        let premise = cx.answer_in(scope, &Question { place, post, ..*question })?;
        post = premise.pre.clone();
        premises.push(premise);
    }
    premises.reverse();
    Ok(Step::new(Rule::Sequence, question, post).from(premises))
}

/// Whether the one lower bound exceeds the other at some store that people ask about.
fn is_sometimes_better(region: &Region, one: &Poly, other: &Poly) -> bool {
    let spreads = [Spread::Mixed(0), Spread::Mixed(1), Spread::Large(0), Spread::Large(1)];
    let is_better = |sample: &Sample| sample.of(one).to_f64() > (1.0 + VERY_LOOSE) * sample.of(other).to_f64();
    region.samples(&spreads, 1).iter().any(is_better)
}

fn demonic(cx: &Context, scope: &mut Scope, question: &Question, left: Place, right: Place) -> Result<Step, Stop> {
    let branches = match (question.side, &*scope) {
        (Side::Lower, Scope::Open(system)) if question.post.has_unknowns() => {
            let chosen = if system.effort.demon == Demon::Left { left } else { right };
            answer_each(cx, scope, question, &[chosen])?
        }
        // Samples say little of a family of bounds.
        (Side::Lower, _) if cx.strategy.purpose == Purpose::Bound => {
            let both = answer_each(cx, scope, question, &[left, right])?;
            let region = cx.model.invariant(Point::before(question.place));
            let samples = region.samples(&[Spread::Large(0), Spread::Large(1)], 1);
            let mut ranked = both.clone();
            ranked.sort_by_cached_key(|branch| {
                samples.iter().fold(Q::ZERO, |sum, sample| &sum - &sample.of(&branch.pre))
            });
            // The rule takes two branches in the program's order.
            if is_sometimes_better(region, &ranked[1].pre, &ranked[0].pre) { both } else { vec![ranked.remove(0)] }
        }
        _ => answer_each(cx, scope, question, &[left, right])?,
    };
    let pre = branches[1..].iter().fold(branches[0].pre.clone(), |pre, other| pre.max(&other.pre));
    Ok(Step::new(Rule::Demonic, question, pre).from(branches))
}
