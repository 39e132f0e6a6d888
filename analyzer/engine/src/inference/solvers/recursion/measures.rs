//! Measures: terms over a body's entry store that are at least 1 where it recurs, and fall with each call.

use super::outline::{Outline, known};
use crate::support::Model;
use tickproof_algebra::linear::Spread;
use tickproof_algebra::terms::{Poly, Q, Test, Var};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Command, Place};

const MOST_MEASURES: usize = 4;

/// The sizes that no call is seen to raise.
pub fn falling_measures(model: &Model, body: Place, outline: &Outline) -> Vec<Poly> {
    let falling = sizes(model, body, outline).into_iter().filter(|size| may_fall(model, body, outline, size));
    falling.take(MOST_MEASURES).collect()
}

/// The distances to the body's tests, and then the sums of the first with each other one.
pub fn sizes(model: &Model, body: Place, outline: &Outline) -> Vec<Poly> {
    let mut sizes = distances(model, body, outline);
    let sums: Vec<_> = sizes.iter().skip(1).map(|other| &sizes[0] + other).collect();
    sizes.extend(sums.into_iter().filter(|sum| sum.as_constant().is_none()));
    sizes
}

/// How far a store lies inside each side of each test on what the calls change.
fn distances(model: &Model, body: Place, outline: &Outline) -> Vec<Poly> {
    let (entry, calls) = (model.invariant(Point::before(body)), outline.calls());
    let mut distances = Vec::new();
    for test in outline.tests.iter().filter(|test| test.form.is_linear()) {
        if calls.iter().all(|state| state.of(&test.form) == test.form) {
            continue;
        }
        for side in [test.clone(), test.negated()] {
            let distance = side.margin().shift(1);
            let rises = calls
                .iter()
                .all(|state| (&state.of(&distance) - &distance).as_constant().is_some_and(|step| !step.is_negative()));
            if entry.range(&distance).1.is_none_or(|most| most > Q::ONE) && !rises && !distances.contains(&distance) {
                distances.push(distance);
            }
        }
    }
    // Sizes mostly count down.
    distances.sort_by_key(|distance| distance.split_constant().1.iter().all(|(_, slope)| slope.is_negative()));
    distances
}

fn may_fall(model: &Model, body: Place, outline: &Outline, distance: &Poly) -> bool {
    let inside = model.invariant(Point::before(body)).and(&Test::new(&distance.shift(-1)));
    let Some(sample) = inside.samples(&[Spread::Medium(0)], 1).pop() else { return false };
    let next = outline.calls().into_iter().filter_map(|state| known(state, distance));
    next.into_iter().all(|next| {
        (&next - distance).as_constant().is_none_or(|step| step.is_negative())
            && sample.of(&next) <= sample.of(distance)
    })
}

/// A term over the arguments as one over the locals that receive them, if the body keeps those as they are.
pub fn in_locals(model: &Model, body: Place, term: &Poly) -> Option<Poly> {
    let (program, names, effects) = (model.program, &model.names, model.effects(body));
    let assignments = |local: Var| {
        let targets = effects.commands.iter().filter_map(|&place| match &program[place] {
            Command::Assign(target, _) | Command::Draw(target, _) => Some(names.var(target)),
            _ => None,
        });
        targets.filter(|&target| target == local).count()
    };
    let receiver = |argument: Var| {
        let prologue = program[body].parts().into_iter().map_while(|place| match &program[place] {
            Command::Assign(target, value) if target.is_local() => Some((names.var(target), names.poly(value))),
            _ => None,
        });
        // A local is set to 0, and then to its argument.
        let mut copies = prologue.filter(|(local, value)| *value == argument.into() && assignments(*local) <= 2);
        Some((argument, copies.next()?.0.into()))
    };
    let changed = term.variables().into_iter().filter(|variable| effects.assigned.contains(variable));
    Some(term.substitute_all(&changed.map(receiver).collect::<Option<Vec<_>>>()?))
}
