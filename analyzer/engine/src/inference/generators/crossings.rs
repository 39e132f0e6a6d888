//! Crossings: tests that tell which of two moving tests will change first.

use super::Basis;
use crate::inference::cycle::Cycle;
use crate::inference::templates::{add_distinct, written_tests};
use std::collections::BTreeSet;
use tickproof_algebra::terms::{Poly, Q, Sense, Test, Var};

/// The most tests whose drift is computed. Each takes a probe.
const MOST_MOVING_TESTS: usize = 8;
/// The most ways out of the loop that are crossed with those. Each crossing may double the pieces.
const MOST_EXITS: usize = 4;

/// Half the width of the band in [`smoothed_race`].
const BAND: i64 = 24;

/// For each test of the guard and each other test, what the other will be when the guard's fails.
/// Where the other may end the loop too, `tie` says which of them a draw counts for.
pub fn crossings(cycle: &Cycle, splits: &[Test], tie: Sense) -> Vec<Test> {
    let (mut crossings, guards) = (Vec::<Test>::new(), &cycle.exits);
    let oriented = |test: &Test| guards.iter().find(|guard| guard.splits_like(test)).unwrap_or(test).clone();
    let splits: Vec<_> = splits.iter().map(oriented).collect();
    let written = [written_tests(cycle.model(), cycle.effects), cycle.post.tests()].concat();
    let changes = |test: &&Test| test.form.is_linear() && cycle.changes(&test.form);
    // A test that nobody wrote is the guard's some steps earlier, unless it is a sign.
    let is_sign = |test: &Test| test.form.terms().len() == 1 && test.sense == Sense::AtLeast && test.bound.is_zero();
    let ends_loop =
        |test: &Test| guards.contains(test) || !is_sign(test) && written.iter().all(|other| other.key != test.key);
    let others: Vec<_> = splits
        .iter()
        .filter(changes)
        .take(MOST_MOVING_TESTS)
        .map(|test| (test, expected_drift(cycle, &test.margin())))
        .collect();
    for (guard, approach) in others.iter().filter(|(test, _)| ends_loop(test)).take(MOST_EXITS) {
        let distance = guard.margin().shift(1);
        for (test, drift) in others.iter().filter(|(test, _)| test.key != guard.key) {
            let is_rival = ends_loop(test);
            let margin = test.margin().shift(is_rival.into());
            let shared: BTreeSet<Var> = &(&margin.variables() & &distance.variables()) & &cycle.effects.assigned;
            let pace = match (approach, drift, shared.first()) {
                (Some(approach), Some(drift), _) if approach.is_negative() => drift / approach,
                (Some(_), Some(_), _) => continue,
                (_, _, Some(&x)) => &margin.slope(x) / &distance.slope(x),
                _ if is_rival => Q::ONE,
                _ => continue,
            };
            let crossing = Test::new(&(&margin - &distance.scale(&pace)));
            if !is_rival {
                add_distinct(&mut crossings, [crossing]);
            } else if crossings.iter().all(|known| known.key != crossing.key) {
                add_distinct(&mut crossings, [crossing.with(tie, crossing.bound.clone())]);
            }
        }
    }
    crossings
}

/// From below, the kink of a minimum loses a little in each round that straddles it. A parabola across a band around
/// it loses about one part in the band's width.
pub fn smoothed_race(cycle: &Cycle, upper: &Poly) -> Option<Basis> {
    let is_kink = |test: &Test| {
        let moving = &test.form.variables() & &cycle.effects.assigned;
        test.form.is_linear() && moving.len() > 1 && cycle.exits.iter().all(|exit| exit.key != test.key)
    };
    let kink = upper.tests().into_iter().find(is_kink)?.margin();
    let splits = [-BAND, BAND].map(|edge| Test::new(&kink.shift(edge))).into();
    Some(Basis { splits, degree: 2, ..Basis::default() })
}

/// The expected change of a linear polynomial in one round, if it is the same wherever all of
/// the guard's tests hold.
fn expected_drift(cycle: &Cycle, poly: &Poly) -> Option<Q> {
    let far_from_exits = cycle.exits.iter().fold(cycle.inside.clone(), |all, exit| all.meet(exit).unwrap_or(all));
    far_from_exits.resolve(&(&cycle.mean(poly)? - poly)).as_constant()
}
