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

impl Analyzer<'_> {
    /// The tests that the conditions inside a command make.
    pub(super) fn written_tests(&self, effects: &Effects) -> Vec<Test> {
        let conditions = effects.commands[1..].iter().filter_map(|&place| match &self.model.program[place] {
            Command::If { guard, .. } | Command::Assume(guard) | Command::While { guard, .. } => Some(guard),
            _ => None,
        });
        conditions.flat_map(|condition| self.model.names.guard(condition, true, &Poly::one()).tests()).collect()
    }

    /// Adds the tests found in a pre-expectation: those that the command's conditions make as they
    /// stand, and one on each other form.
    pub(super) fn add_branches(&self, splits: &mut Vec<Test>, found: Vec<Test>, effects: &Effects) {
        let written = self.written_tests(effects);
        add_distinct(splits, found.iter().filter(|test| written.iter().any(|other| other.splits_like(test))).cloned());
        add_new_forms(splits, found);
    }

    /// For each test of the guard and each other test, what the other will be when the guard's fails.
    /// Where the other may end the loop too, `tie` says which of them a draw counts for.
    pub(super) fn crossings(&mut self, the_loop: &Loop, splits: &[Test], tie: Sense) -> Vec<Test> {
        let (mut crossings, guards) = (Vec::<Test>::new(), the_loop.guard_tests());
        let oriented = |test: &Test| guards.iter().find(|guard| guard.splits_like(test)).unwrap_or(test).clone();
        let splits: Vec<_> = splits.iter().map(oriented).collect();
        let written = [self.written_tests(the_loop.effects), the_loop.question.post.tests()].concat();
        let changes = |test: &&Test| test.form.is_linear() && test.form.factors().any(|f| the_loop.effects.changes(f));
        // A test that nobody wrote is the guard's some steps earlier, unless it is a sign.
        let is_sign =
            |test: &Test| test.form.terms().len() == 1 && test.sense == Sense::AtLeast && test.bound.is_zero();
        let ends_loop =
            |test: &Test| guards.contains(test) || !is_sign(test) && written.iter().all(|other| other.key != test.key);
        let others: Vec<_> =
            splits.iter().filter(changes).take(8).map(|test| (test, self.drift(the_loop, &test.margin()))).collect();
        for (guard, approach) in others.iter().filter(|(test, _)| ends_loop(test)).take(4) {
            let distance = guard.margin().shift(1);
            for (test, drift) in others.iter().filter(|(test, _)| test.key != guard.key) {
                let is_rival = ends_loop(test);
                let margin = test.margin().shift(is_rival.into());
                let shared: BTreeSet<Var> = &(&margin.variables() & &distance.variables()) & &the_loop.effects.assigned;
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

    /// The expected change of a linear polynomial in one iteration, if it is the same wherever all of
    /// the guard's tests hold.
    fn drift(&mut self, the_loop: &Loop, poly: &Poly) -> Option<Q> {
        self.model.effects(the_loop.body).is_straight().then_some(())?;
        let question = the_loop.question.value_of(poly.clone()).about(the_loop.body);
        let after = self.apart(|this| this.answer(&question)).ok()?;
        Region::from_iter(the_loop.guard_tests()).resolve(&(&after.pre - poly)).as_constant()
    }
}
