//! Measures: terms that count the iterations that a loop has left, up to a constant factor.

use super::changes::{Changes, is_changing};
use crate::inference::rules::Loop;
use crate::inference::templates::written_tests;
use crate::support::{Effects, Model};
use std::collections::BTreeSet;
use tickproof_algebra::terms::{Factor, Function, Poly, Q, Var};
use tickproof_certificate::flow::Point;

/// The atoms of one template.
pub(super) type Atoms = Vec<Poly>;

/// Rival templates of one kind. The best of them counts, and of equally good ones the first.
pub(super) type Family = Vec<Atoms>;

/// The families to try, the likeliest first.
pub(super) fn measures(model: &Model, the_loop: &Loop) -> Vec<Family> {
    let (effects, margins) = (the_loop.effects, exit_margins(model, the_loop));
    let changes = Changes::of(model, effects);
    let each = |measure: &dyn Fn(&Poly) -> Option<Poly>| margins.iter().filter_map(measure).collect::<Atoms>();
    let reduced: Atoms = changes.reduced.iter().map(|&x| Poly::from(x).bits()).collect();
    let halvings = |size: fn(&Poly) -> Poly, more: &[Poly]| {
        let own = each(&|margin| shrinks(margin, &changes.divided).then(|| size(margin).bits()));
        if own.is_empty() { own } else { [&own, more].concat() }
    };
    let doublings = |measure: fn(&Poly, Var, &Q) -> Poly| {
        each(&|margin| growth(margin, &changes.multiplied).map(|(limit, x)| measure(&limit, x, &-&margin.slope(x))))
    };
    // A quotient by a variable makes every fact about that variable a product, which is dear.
    let exact_doublings = match is_changing(&the_loop.question.post, effects) {
        true => Vec::new(),
        false => doublings(|limit, x, weight| limit.quotient(&Poly::from(x).scale(weight)).bits()),
    };
    let remainders = tested_remainders(model, effects);
    let shrunk = &changes.divided | &changes.thinned;
    let mut families = vec![
        vec![halvings(without_constant, &reduced), halvings(distance, &reduced)],
        vec![if remainders.is_empty() { Vec::new() } else { halvings(without_constant, &remainders) }],
        vec![exact_doublings],
        vec![doublings(|limit, x, _| &limit.bits() - &Poly::from(x).bits())],
        vec![each(&|margin| shrinks(margin, &shrunk).then(|| without_constant(margin).harmonic()))],
        vec![each(&|margin| root(margin, effects))],
        vec![each(&|margin| strides(margin, &changes))],
        vec![periods(model, &margins, effects)],
    ];
    for family in &mut families {
        family.retain(|atoms| !atoms.is_empty());
        family.dedup();
    }
    families.retain(|family| !family.is_empty());
    families
}

/// The remainders by a constant that the body tests. A step that is no halving may prepare the next one.
fn tested_remainders(model: &Model, effects: &Effects) -> Atoms {
    let quotients: BTreeSet<_> =
        written_tests(model, effects).iter().flat_map(|test| test.form.applications()).collect();
    let by_constant = quotients
        .iter()
        .filter(|applied| applied.function == Function::Quotient && applied.arguments[1].as_constant().is_some());
    by_constant.map(|applied| applied.arguments[0].remainder(&applied.arguments[1])).collect()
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
    let is_useful = |margin: &Poly| margin.is_plain() && margin.is_discrete() && is_changing(margin, effects);
    tests.iter().map(|test| undivided(test.margin())).filter(is_useful).collect()
}

/// a + c·e for the margin (a div c) + e and a constant c > 0: the two have the same sign.
fn undivided(margin: Poly) -> Poly {
    let [applied] = &margin.applications()[..] else { return margin };
    let (Function::Quotient, [dividend, divisor]) = (applied.function, &applied.arguments[..]) else { return margin };
    let rest = &margin - &applied.clone().into();
    let is_positive = divisor.as_constant().is_some_and(|divisor| divisor.is_positive());
    if is_positive && rest.is_plain() { dividend + &(divisor * &rest) } else { margin }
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
fn growth(margin: &Poly, multiplied: &BTreeSet<Var>) -> Option<(Poly, Var)> {
    let x = *multiplied.iter().find(|&&x| margin.is_linear() && margin.slope(x).is_negative())?;
    let limit = margin.substitute(x, &Poly::zero());
    limit.as_constant().is_none().then_some((limit, x))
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
