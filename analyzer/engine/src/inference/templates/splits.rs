//! Choosing the tests on which a template changes from one polynomial to another.

use super::builder::MOST_PIECES;
use crate::support::{Effects, Model};
use std::collections::BTreeSet;
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Poly, Q, Sense, Test, Var};
use tickproof_certificate::syntax::Command;

/// Adds the tests that divide the stores in a new way.
pub fn add_distinct(splits: &mut Vec<Test>, tests: impl IntoIterator<Item = Test>) {
    for test in tests {
        if !test.form.is_zero() && !splits.iter().any(|known| known.splits_like(&test)) {
            splits.push(test);
        }
    }
}

/// Adds the weakest test on each new form. Other thresholds are mostly that one, a step earlier.
pub fn add_new_forms(splits: &mut Vec<Test>, tests: impl IntoIterator<Item = Test>) {
    let known = splits.len();
    for test in tests.into_iter().filter(|test| !test.form.is_zero()) {
        match splits.iter().position(|other| other.key == test.key) {
            None => splits.push(test),
            Some(index) if index >= known && splits[index].implies(&test) => splits[index] = test,
            Some(_) => {}
        }
    }
}

/// A split at 0 for each variable that the region bounds on neither side.
pub fn sign_splits(variables: &BTreeSet<Var>, region: &Region) -> Vec<Test> {
    let unbounded = variables.iter().map(|&variable| Poly::from(variable)).filter(|x| region.range(x) == (None, None));
    unbounded.map(|x| Test::new(&x)).collect()
}

/// A split at each value of each form that has only a few: in the region or, failing that, between
/// its value on entry and the tests on it.
pub fn value_splits(
    forms: impl IntoIterator<Item = Poly>,
    tests: &[Test],
    region: &Region,
    entry: &Region,
) -> Vec<Test> {
    let mut ranges: Vec<(i64, Q, Test)> = Vec::new();
    for test in forms.into_iter().map(|form| Test::new(&form)) {
        let (start, end) = entry.range(&test.form);
        let thresholds = tests
            .iter()
            .filter(|other| other.key == test.key)
            .flat_map(|other| [other.negated().bound, other.bound.clone()]);
        let marks: Vec<Q> = start
            .zip(end)
            .into_iter()
            .flat_map(|(start, end)| [start, end].into_iter().chain(thresholds.clone()))
            .collect();
        let (low, high) = region.range(&test.form);
        if let Some((low, high)) = low.or(marks.iter().min().cloned()).zip(high.or(marks.iter().max().cloned()))
            && let Some(width) = (&high - &low).to_i64().filter(|&width| width < MOST_PIECES as i64)
        {
            ranges.push((width, low, test));
        }
    }
    ranges.sort_by_key(|range| range.0);
    let steps = |(width, low, test): (i64, Q, Test)| {
        bisection(1, width).into_iter().map(move |step| test.with(Sense::AtLeast, &low + &step.into()))
    };
    ranges.into_iter().flat_map(steps).collect()
}

/// The numbers of a range in the order of a binary search, which keeps a tree of splits shallow.
fn bisection(low: i64, high: i64) -> Vec<i64> {
    let middle = (low + high) / 2;
    if low > high {
        Vec::new()
    } else {
        [vec![middle], bisection(low, middle - 1), bisection(middle + 1, high)].concat()
    }
}

/// The tests that the conditions inside a command make.
pub fn written_tests(model: &Model, effects: &Effects) -> Vec<Test> {
    let conditions = effects.commands[1..].iter().filter_map(|&place| match &model.program[place] {
        Command::If { guard, .. } | Command::Assume(guard) | Command::While { guard, .. } => Some(guard),
        _ => None,
    });
    conditions.flat_map(|condition| model.names.guard(condition, true, &Poly::one()).tests()).collect()
}

/// Adds the tests found in a pre-expectation: those that the command's conditions make as they
/// stand, and one on each other form.
pub fn add_branches(model: &Model, splits: &mut Vec<Test>, found: Vec<Test>, effects: &Effects) {
    let written = written_tests(model, effects);
    add_distinct(splits, found.iter().filter(|test| written.iter().any(|other| other.splits_like(test))).cloned());
    add_new_forms(splits, found);
}
