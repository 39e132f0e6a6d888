//! Supporting invariants that are disjunctions: what holds on each side of a test, by trace partitioning.

use super::Model;
use super::comparisons::conditions;
use super::forward::on_each_side;
use super::transfer::join;
use tickproof_algebra::linear::{Implication, Region};
use tickproof_algebra::terms::{Poly, Test, Var};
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
            self.partition(&[pivot]);
        }
    }

    /// Adds what the flags in the loops' guards stand for, if that says where a loop goes on.
    pub(super) fn add_meanings_of_flags(&mut self) {
        for (head, flag) in self.guard_flags().into_iter().take(MOST_PIVOTS) {
            let (before, assigned) = (self.invariants.clone(), self.effects(head.place()).assigned.clone());
            let says_more = |model: &Model| {
                let known = model.invariant(head).implications();
                known.filter(|it| it.premise == flag).any(|it| !it.conclusion.form.variables().is_disjoint(&assigned))
            };
            self.partition(&self.with_sources(&flag));
            if says_more(self) {
                self.keep_inductive();
            }
            if !says_more(self) {
                self.invariants = before;
            }
        }
    }

    /// The loops' heads, each with a test of a two-valued variable that its guard needs.
    fn guard_flags(&self) -> Vec<(Point, Test)> {
        let mut flags = Vec::new();
        for place in self.program.places() {
            let (Command::While { guard, .. }, head) = (&self.program[place], Point::head(place)) else { continue };
            let is_flag = |test: &Test| self.is_two_valued(head, test) && self.invariant(head).decide(test).is_none();
            let running = self.names.guard(guard, true, &Poly::one());
            let sides = running.tests().into_iter().filter(is_flag).flat_map(|test| [test.negated(), test]);
            let needed = sides.filter(|side| self.invariant(head).and(&side.negated()).resolve(&running).is_zero());
            flags.extend(needed.filter(|_| !self.is_counting(place)).map(|flag| (head, flag)));
        }
        flags
    }

    fn is_two_valued(&self, point: Point, test: &Test) -> bool {
        let values = self.invariant(point).interval(test.key).and_then(|interval| interval.count());
        test.form.is_linear() && test.form.terms().len() == 1 && values == Some(2)
    }

    /// The flag, and the two-valued variables that flow into it.
    fn with_sources(&self, flag: &Test) -> Vec<Test> {
        let (mut flags, mut next) = (vec![flag.clone()], 0);
        while let Some(flag) = flags.get(next).cloned() {
            next += 1;
            for place in self.program.places() {
                let Command::Assign(target, value) = &self.program[place] else { continue };
                let before = self.invariant(Point::before(place));
                for source in value.variables().iter().filter(|_| flag.form.mentions(self.names.var(target))) {
                    let source = Poly::from(self.names.var(source));
                    let high = before.range(&source).1.map(|most| Test::new(&(&source - &most.into())));
                    let is_new =
                        |high: &Test| flags.len() < MOST_PIVOTS && flags.iter().all(|known| known.key != high.key);
                    flags.extend(high.filter(|high| self.is_two_valued(Point::before(place), high) && is_new(high)));
                }
            }
        }
        flags
    }

    /// Keeps all sides of these pivots apart at once.
    fn partition(&mut self, pivots: &[Test]) {
        let halves = |sides: Vec<Region>, pivot: &Test| {
            sides.iter().flat_map(|side| [side.and(&pivot.negated()), side.and(pivot)]).collect()
        };
        let sides: Vec<Region> = pivots.iter().fold(vec![Region::default()], halves);
        let Some(regions) = on_each_side(self, &sides) else { return };
        for point in self.points_in_order().into_iter().skip(1) {
            for tests in pivots.iter().map(|pivot| [pivot.negated(), pivot.clone()]) {
                let half = |test: &Test| {
                    let own = sides.iter().zip(&regions).filter(|(side, _)| side.decide(test) == Some(true));
                    own.fold(Region::nowhere(), |all, (_, regions)| join(&all, &regions[point.0]))
                };
                self.invariants[point.0] = self.with_halves(point, &tests, [&half(&tests[0]), &half(&tests[1])]);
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
            let news = half.tests().filter(|test| {
                let is_live = test.form.variables().iter().all(is_live);
                is_live && !test.form.has_guards() && test.is_discrete() && !given.entails(test)
            });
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
