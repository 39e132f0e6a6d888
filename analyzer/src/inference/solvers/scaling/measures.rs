//! Measures: terms that count the iterations that a loop has left, up to a constant factor.

use super::changes::{Changes, is_changing};
use crate::algebra::{Factor, Function, Poly, Q, Test, Var};
use crate::inference::rules::Loop;
use crate::inference::templates::written_tests;
use crate::support::{Effects, Model};
use std::collections::BTreeSet;
use tickproof_certificate::flow::Point;

/// The atoms of one template.
pub(super) type Atoms = Vec<Poly>;

/// The sets of measures to try, the likeliest first.
pub(super) fn measures(model: &Model, the_loop: &Loop) -> Vec<Atoms> {
    let (effects, margins) = (the_loop.effects, exit_margins(model, the_loop));
    let changes = Changes::of(model, effects);
    let each = |measure: &dyn Fn(&Poly) -> Option<Poly>| margins.iter().filter_map(measure).collect::<Atoms>();
    let reduced: Atoms = changes.reduced.iter().map(|&x| Poly::from(x).bits()).collect();
    let halvings = |size: fn(&Poly) -> Poly| {
        let own = each(&|margin| shrinks(margin, &changes.divided).then(|| size(margin).bits()));
        if own.is_empty() { own } else { [own, reduced.clone()].concat() }
    };
    let shrunk = &changes.divided | &changes.thinned;
    let all = [
        halvings(distance),
        halvings(without_constant),
        each(&|margin| growth(margin, &changes.multiplied).map(|(limit, x)| &limit.bits() - &x.bits())),
        each(&|margin| shrinks(margin, &shrunk).then(|| without_constant(margin).harmonic())),
        each(&|margin| root(margin, effects)),
        each(&|margin| strides(margin, &changes)),
        periods(model, &margins, effects),
    ];
    let mut distinct = Vec::new();
    for atoms in all {
        if !atoms.is_empty() && !distinct.contains(&atoms) {
            distinct.push(atoms);
        }
    }
    distinct
}

/// The terms that are at least 0 while the loop goes on: those of its guard and, if it can be left
/// early, those that hold at the end of every round.
fn exit_margins(model: &Model, the_loop: &Loop) -> Vec<Poly> {
    let effects = the_loop.effects;
    let mut tests = the_loop.guard_tests();
    let is_flag = |x: &Var| model.is_flag(*x);
    if !tests.is_empty() && tests.iter().all(|test| test.form.variables().iter().all(is_flag)) {
        let steps = effects.commands.iter().filter(|&&place| model.assigns_written(place));
        let before: Vec<_> = steps.map(|&place| model.invariant(Point::before(place))).collect();
        let sides = written_tests(model, effects).into_iter().flat_map(|test| [test.negated(), test]);
        tests = sides.filter(|side| before.iter().any(|region| region.decide(side) == Some(true))).collect();
    }
    let is_useful = |test: &&Test| test.form.is_plain() && test.is_discrete() && is_changing(&test.form, effects);
    tests.iter().filter(is_useful).map(Test::margin).collect()
}

/// The margin plus 1, which is 0 where the loop has just ended.
fn distance(margin: &Poly) -> Poly {
    margin.shift(1)
}

fn without_constant(margin: &Poly) -> Poly {
    let size: Poly = margin.split_constant().1.iter().cloned().collect();
    if margin.split_constant().0.is_negative() { size } else { distance(margin) }
}

fn shrinks(margin: &Poly, variables: &BTreeSet<Var>) -> bool {
    margin.is_linear() && !margin.variables().is_disjoint(variables)
}

/// The limit and the variable, if the margin is a limit less a multiple of a variable that is multiplied.
fn growth(margin: &Poly, multiplied: &BTreeSet<Var>) -> Option<(Poly, Poly)> {
    let x = *multiplied.iter().find(|&&x| margin.is_linear() && margin.slope(x).is_negative())?;
    let limit = margin.substitute(x, &Poly::zero());
    limit.as_constant().is_none().then(|| (limit, x.into()))
}

/// `isqrt(n)`, if the margin is n less the square of something that changes.
fn root(margin: &Poly, effects: &Effects) -> Option<Poly> {
    let (changing, limit) = margin.partition(|monomial, _| effects.touches(monomial));
    let (_, coefficient) =
        changing.terms().iter().find(|(factors, _)| factors.len() == 2 && factors[0] == factors[1])?;
    let limit = limit.quotient(&(-coefficient).into());
    (coefficient.is_negative() && limit.as_constant().is_none()).then(|| limit.root())
}

/// The distance divided by the stride, rounded up.
fn strides(margin: &Poly, changes: &Changes) -> Option<Poly> {
    let (x, step) = changes.strides.iter().find(|(x, _)| margin.is_linear() && margin.mentions(*x))?;
    let stride = step.scale(&-&margin.slope(*x));
    Some((margin + &stride).quotient(&stride))
}

/// For each remainder that the body tests, how often a counter will yet pass the value tested for.
fn periods(model: &Model, margins: &[Poly], effects: &Effects) -> Atoms {
    let mut atoms = Vec::new();
    let mut seen = BTreeSet::new();
    for test in written_tests(model, effects) {
        let Some(applied) = test.form.factors().filter_map(Factor::applied).next() else { continue };
        let (Function::Quotient, [dividend, period]) = (applied.function, &applied.arguments[..]) else { continue };
        let remainder = dividend.remainder(period);
        let gaps = [&remainder - &test.margin(), &remainder + &test.margin()];
        let Some(residue) = gaps.into_iter().find(|gap| gap.as_constant().is_some()) else { continue };
        let Some((x, last)) = counter(margins, dividend, effects) else { continue };
        if is_changing(period, effects) || !seen.insert(applied.key) {
            continue;
        }
        let passed = |value: &Poly| (&dividend.substitute(x, value) - &residue).quotient(period);
        let (low, high) = if counts_up(margins, x) { (x.into(), last) } else { (last, x.into()) };
        atoms.push(&passed(&high) - &passed(&low.shift(-1)));
    }
    atoms
}

/// A changing variable of the term that a margin bounds, and the last value at which the loop runs.
fn counter(margins: &[Poly], term: &Poly, effects: &Effects) -> Option<(Var, Poly)> {
    term.variables().intersection(&effects.assigned).find_map(|&x| {
        let margin = margins.iter().find(|margin| margin.is_linear() && margin.slope(x).abs() == Q::ONE)?;
        Some((x, &Poly::from(x) - &margin.scale(&margin.slope(x))))
    })
}

fn counts_up(margins: &[Poly], x: Var) -> bool {
    margins.iter().any(|margin| margin.slope(x).is_negative())
}

/// Each `bits` or `isqrt` in the cost of a round, with its counter at the end at which it is largest.
pub(super) fn at_last_round(model: &Model, the_loop: &Loop, cost: &Poly) -> Atoms {
    let margins = exit_margins(model, the_loop);
    let is_slow = |function| matches!(function, Function::Bits | Function::Root);
    let growing = cost.applications().into_iter().filter(|applied| is_slow(applied.function)).filter_map(|applied| {
        let argument = &applied.arguments[0];
        let (x, last) = counter(&margins, argument, the_loop.effects)?;
        let grows = argument.slope(x).is_positive() == counts_up(&margins, x);
        grows.then(|| Poly::from(applied.clone()).substitute(x, &last))
    });
    growing.collect()
}
