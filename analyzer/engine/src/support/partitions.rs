//! Supporting invariants that are disjunctions: what holds on each side of a test.

use super::Model;
use super::comparisons::conditions;
use super::forward::on_each_side;
use super::transfer::join;
use tickproof_algebra::linear::{Implication, Region};
use tickproof_algebra::terms::{Test, Var};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::Command;

/// Each pivot takes a run of the abstract interpreter, and doubles the cases of the goals near it.
const MOST_PIVOTS: usize = 4;
/// A variable with at most this many values where it is tested is taken for a flag.
const FLAG_VALUES: i64 = 8;

impl Model<'_> {
    /// Adds the facts that keeping the sides of each pivot apart gives. They are yet to be checked.
    pub(super) fn guess_disjunctions(&mut self) {
        for pivot in self.pivots() {
            let sides = [pivot.negated(), pivot];
            let Some(regions) = on_each_side(self, &sides) else { continue };
            for point in self.points_in_order().into_iter().skip(1) {
                let halves = [&regions[0][point.0], &regions[1][point.0]];
                self.invariants[point.0] = self.with_halves(point, &sides, halves);
            }
        }
    }

    /// Γ at a point, with what both halves say, and under its side what only one says.
    fn with_halves(&self, point: Point, sides: &[Test; 2], halves: [&Region; 2]) -> Region {
        let mut known = self.invariant(point).clone();
        for test in join(halves[0], halves[1]).tests().filter(|test| !test.form.is_zero()) {
            if !known.entails(&test) {
                known.assume(&test);
            }
        }
        let is_live = |variable: &Var| self.is_live(point, *variable);
        if !sides[0].form.variables().iter().all(is_live) {
            return known;
        }
        let mut facts = Vec::new();
        for (side, half) in sides.iter().zip(halves).filter(|(_, half)| !half.is_nowhere()) {
            let given = known.and(side);
            let news = half.tests().filter(|test| test.form.is_linear() && test.is_discrete() && !given.entails(test));
            facts.extend(news.map(|conclusion| Test::new(&Implication { premise: side.clone(), conclusion }.margin())));
        }
        known.tests().chain(facts).collect()
    }

    /// The tests of flags, and then those that several conditions make.
    fn pivots(&self) -> Vec<Test> {
        let (mut flags, mut repeated, mut seen) = (Vec::new(), Vec::new(), Vec::<Test>::new());
        for place in self.program.places() {
            let is_loop = matches!(self.program[place], Command::While { .. });
            let known = self.invariant(if is_loop { Point::head(place) } else { Point::before(place) });
            let tests =
                conditions(&self.program[place]).into_iter().flat_map(|condition| self.names.tests(condition, true));
            for test in tests.filter(|test| test.form.is_linear() && test.is_discrete() && !test.form.is_zero()) {
                let values = known.interval(test.key).and_then(|interval| interval.count());
                if known.decide(&test).is_none() && values.is_some_and(|values| values <= FLAG_VALUES) {
                    flags.push(test.clone());
                } else if known.decide(&test).is_none() && seen.iter().any(|other| other.splits_like(&test)) {
                    repeated.push(test.clone());
                }
                seen.push(test);
            }
        }
        let mut pivots: Vec<Test> = Vec::new();
        for test in flags.into_iter().chain(repeated) {
            if pivots.len() < MOST_PIVOTS && !pivots.iter().any(|other| other.splits_like(&test)) {
                pivots.push(test);
            }
        }
        pivots
    }
}
