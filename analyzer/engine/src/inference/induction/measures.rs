//! Measures: terms over a body's entry store that are at least 1 where it recurs, and fall with each call.

use crate::inference::cycle::Cycle;
use crate::support::Model;
use tickproof_algebra::linear::Spread;
use tickproof_algebra::terms::{Poly, Test, Var};
use tickproof_certificate::syntax::{Command, Place};

const MOST_MEASURES: usize = 4;

/// The distances to the exits and to the other tests, and the sums of the first with each, that no call is seen to raise.
pub fn falling_measures(cycle: &Cycle) -> Vec<Poly> {
    let mut sizes = cycle.thresholds();
    let sums: Vec<_> = sizes.iter().skip(1).map(|other| &sizes[0] + other).collect();
    sizes.extend(sums.into_iter().filter(|sum| sum.as_constant().is_none()));
    let falling: Vec<_> = sizes.iter().filter(|size| may_fall(cycle, size)).take(MOST_MEASURES).cloned().collect();
    // The calls that do lower a size still count.
    if falling.is_empty() { sizes.into_iter().take(1).collect() } else { falling }
}

fn may_fall(cycle: &Cycle, size: &Poly) -> bool {
    let inside = cycle.inside.and(&Test::new(&size.shift(-1)));
    let Some(sample) = inside.samples(&[Spread::Medium(0)], 1).pop() else { return false };
    cycle.images(size).values().all(|next| {
        (&next - size).as_constant().is_none_or(|step| step.is_negative()) && sample.of(&next) <= sample.of(size)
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
