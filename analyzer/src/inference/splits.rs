//! Choosing the tests on which a loop's invariant changes from one polynomial to another.

use super::Analyzer;
use super::loops::Loop;
use super::template::MOST_PIECES;
use crate::algebra::{Poly, Q, Sense, Test, Var};
use crate::linear::Region;
use crate::support::Effects;
use std::collections::BTreeSet;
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

/// A split at each value of each form that has only a few on the region.
pub fn value_splits(forms: impl IntoIterator<Item = Poly>, region: &Region) -> Vec<Test> {
    let mut ranges: Vec<(i64, Q, Test)> = Vec::new();
    for test in forms.into_iter().map(|form| Test::new(&form)) {
        if let (Some(low), Some(high)) = region.range(&test.form)
            && let Some(width) = (&high - &low).to_i64().filter(|&width| width < MOST_PIECES as i64)
        {
            ranges.push((width, low, test));
        }
    }
    ranges.sort_by_key(|range| range.0);
    let steps = |(width, low, test): (i64, Q, Test)| {
        (1..=width).map(move |step| test.with(Sense::AtLeast, &low + &step.into()))
    };
    ranges.into_iter().flat_map(steps).collect()
}

impl Analyzer<'_> {
    /// Adds the tests found in a pre-expectation: those that the command's conditions make as they
    /// stand, and one on each other form.
    pub(super) fn add_branches(&self, splits: &mut Vec<Test>, found: Vec<Test>, effects: &Effects) {
        let conditions = effects.commands.iter().filter_map(|&place| match &self.model.program[place] {
            Command::If { guard, .. } | Command::Assume(guard) => {
                Some(self.model.names.guard(guard, true, &Poly::one()))
            }
            _ => None,
        });
        let written: Vec<Test> = conditions.flat_map(|condition| condition.tests()).collect();
        add_distinct(splits, found.iter().filter(|test| written.iter().any(|other| other.splits_like(test))).cloned());
        add_new_forms(splits, found);
    }

    /// For each test of the guard and each other test, what the other will be when the guard's fails.
    pub(super) fn crossings(&mut self, the_loop: &Loop, splits: &[Test]) -> Vec<Test> {
        let (mut crossings, guards) = (Vec::new(), the_loop.running.tests());
        let changes = |test: &&Test| test.form.is_linear() && test.form.factors().any(|f| the_loop.effects.changes(f));
        for guard in guards.iter().filter(changes).take(4) {
            let (distance, approach) = (guard.margin().shift(1), self.drift(the_loop, &guard.margin()));
            for test in splits.iter().filter(changes).filter(|test| test.key != guard.key).take(8) {
                let margin = test.margin();
                let shared: BTreeSet<Var> = &(&margin.variables() & &distance.variables()) & &the_loop.effects.assigned;
                let pace = match (&approach, self.drift(the_loop, &margin), shared.first()) {
                    (Some(approach), Some(drift), _) if approach.is_negative() => &drift / approach,
                    (Some(_), Some(_), _) => continue,
                    (_, _, Some(&x)) => &margin.slope(x) / &distance.slope(x),
                    _ => Q::ONE,
                };
                add_distinct(&mut crossings, [Test::new(&(&margin - &distance.scale(&pace)))]);
            }
        }
        crossings
    }

    /// The expected change of a linear polynomial in one iteration, if it is the same on every store.
    fn drift(&mut self, the_loop: &Loop, poly: &Poly) -> Option<Q> {
        self.model.effects(the_loop.body).is_straight().then_some(())?;
        let question = the_loop.question.value_of(poly.clone()).about(the_loop.body);
        let after = self.apart(|this| this.answer(&question)).ok()?;
        (&after.pre - poly).as_constant()
    }
}
