//! The tests that must hold for a cycle to go on, wherever the text makes them.

use crate::inference::rules::Loop;
use crate::inference::templates::add_distinct;
use crate::support::LOST;
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Poly, Test};

/// Only so many tests of a round are examined.
const MOST_TESTS: usize = 8;

/// What the guard's flags stand for: the facts that Γ has only where the guard holds, on what the loop changes.
/// None follows from the others.
pub(super) fn implied_by_guard(the_loop: &Loop, head: &Region) -> Vec<Test> {
    let implications = head.implications().filter(|known| is_needed(&the_loop.running, &known.premise));
    let conclusions = implications.map(|known| known.conclusion);
    let mut tests: Vec<_> =
        conclusions.filter(|test| test.form.factors().any(|factor| the_loop.effects.changes(factor))).collect();
    for index in (0..tests.len()).rev() {
        let others = tests[..index].iter().chain(&tests[index + 1..]);
        if others.fold(head.clone(), |known, other| known.and(other)).entails(&tests[index]) {
            tests.remove(index);
        }
    }
    tests
}

/// Whether the term is 0 wherever the test fails.
pub(super) fn is_needed(term: &Poly, test: &Test) -> bool {
    term.cofactor(&test.negated()).is_zero()
}

/// The tests without which the chance of another round is 0, the strongest on each form.
pub(super) fn needed_for(chance: &Poly, region: &Region) -> Vec<Test> {
    let (chance, mut tests) = (region.resolve(chance), Vec::new());
    add_distinct(&mut tests, chance.tests().into_iter().filter(|test| !test.form.mentions(LOST)));
    let sides = tests.iter().take(MOST_TESTS).flat_map(|test| [test.negated(), test.clone()]);
    let ends = |outside: Region| outside.resolve_entailed(&chance).is_zero();
    let mut needed: Vec<Test> = Vec::new();
    for side in sides.filter(|side| region.meet(side).is_some() && region.meet(&side.negated()).is_some_and(ends)) {
        if !needed.iter().any(|known| known.implies(&side)) {
            needed.retain(|known| !side.implies(known));
            needed.push(side);
        }
    }
    needed
}

/// For each test, the value of a last round where that test is the first to fail. There are none unless all are known.
pub(super) fn last_rounds(round: &Poly, tests: &[Test], region: &Region) -> Option<Vec<Poly>> {
    let mut passed = region.clone();
    let value = |test: &Test| {
        let value = passed.and(&test.negated()).resolve_entailed(round);
        passed.assume(test);
        (!value.mentions(LOST)).then_some(value)
    };
    tests.iter().map(value).collect()
}
