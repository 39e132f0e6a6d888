//! What keeps a cycle going: recurrent sets, and distances that do not shrink on average.

use crate::inference::cycle::{Cycle, Form};
use crate::inference::rules::is_non_negative;
use crate::inference::templates::add_distinct;
use tickproof_algebra::terms::{Function, Names, Poly, Q, Test};

/// So many tests are tried alone, and the first few of them in pairs.
const MOST_TESTS: (usize, usize) = (28, 10);
/// Stands for a fuel that does not run out.
const PLENTY: i64 = 1_000_000_000;

/// The term where there is plenty of fuel.
pub fn with_plenty(names: &Names, term: &Poly) -> Poly {
    term.substitute(names.size(), &Q::from(PLENTY).into())
}

/// A cycle, as it is where its fuel does not run out.
pub struct Persistence<'c> {
    pub cycle: &'c Cycle<'c>,
    /// 1 where a round starts.
    pub running: Poly,
}

impl<'c> Persistence<'c> {
    pub fn of(cycle: &'c Cycle<'c>) -> Self {
        let running = if let Form::Loop(the_loop) = &cycle.form { the_loop.running.clone() } else { Poly::one() };
        Persistence { cycle, running }
    }

    fn mean(&self, term: &Poly) -> Option<Poly> {
        let mean = self.cycle.cx.memory.agenda.probe(|| self.cycle.mean(term))??;
        Some(with_plenty(&self.cycle.model().names, &mean))
    }

    fn holds(&self, goal: &Poly) -> bool {
        is_non_negative(self.cycle.cx, self.cycle.head, goal)
    }

    /// Whether the term is not 0 everywhere, and some adversary keeps it from falling on average.
    pub fn keeps(&self, term: &Poly) -> bool {
        let kept = |mean: Poly| self.holds(&(&self.running * &(&mean - term)));
        self.mean(term).is_some_and(kept) && !self.holds(&-term)
    }

    /// Whether the first 0/1 term is 1 wherever the second is.
    pub fn includes(&self, wide: &Poly, narrow: &Poly) -> bool {
        self.holds(&(wide - narrow))
    }

    /// The distances to the exits, each with what a round adds to it on average.
    pub fn drifts(&self) -> Vec<(Poly, Poly)> {
        let size = self.cycle.model().names.size();
        let mut distances = self.cycle.distances();
        // Both sides of `a != b` are ways to keep running.
        let is_open = |test: &&Test| self.cycle.inside.decide(test).is_none() && test.form.is_linear();
        distances.extend(self.cycle.exits.iter().filter(is_open).map(|test| test.negated().margin().shift(1)));
        distances.retain(|distance| !distance.mentions(size));
        let drift =
            |distance: Poly| Some((distance.clone(), self.cycle.inside.resolve(&(&self.mean(&distance)? - &distance))));
        distances.into_iter().filter_map(drift).collect()
    }

    /// The terms m ≥ 1 that may count rounds, so that the chance of another one is at least m/(m + 1).
    pub fn ages(&self) -> Vec<Poly> {
        let size = self.cycle.model().names.size();
        let grows = |counter: &Poly| self.mean(counter).is_some_and(|mean| !(&mean - counter).is_zero());
        let counters = self.cycle.carried().filter(|&x| x != size).map(Poly::from).filter(grows);
        let survival = self.mean(&self.running).unwrap_or_default();
        let is_hazard = survival.applications().iter().any(|atom| atom.function == Function::Reciprocal);
        let read = counters.filter(|counter| is_hazard && counter.variables().is_subset(&survival.variables()));
        read.flat_map(|counter| [1, 0, -1, -2].map(|shift| counter.shift(shift))).collect()
    }

    /// The tests that may tell the runs that go on from those that end.
    fn tests(&self) -> Vec<Test> {
        let mut tests = Vec::new();
        for (distance, drift) in self.drifts() {
            tests.extend(drift.is_plain().then(|| Test::new(&drift)));
            tests.extend([Test::new(&distance.shift(-1)), Test::new(&(-&distance).shift(1))]);
            tests.extend(
                drift.variables().into_iter().flat_map(|x| [Test::new(&x.into()), Test::new(&-&Poly::from(x))]),
            );
            let stride =
                drift.as_constant().map(|step| step.abs()).filter(|step| step.to_i64().is_some_and(|step| step > 1));
            tests
                .extend(stride.map(|stride| Test::new(&Test::new(&distance).form.remainder(&stride.into()).shift(-1))));
        }
        tests.extend(self.cycle.exits.iter().chain(self.cycle.tests()).cloned());
        let size = self.cycle.model().names.size();
        tests.retain(|test| {
            test.form.as_constant().is_none() && !test.form.mentions(size) && self.cycle.inside.decide(test).is_none()
        });
        let mut distinct = Vec::new();
        add_distinct(&mut distinct, tests);
        distinct.into_iter().flat_map(|test| [test.negated(), test]).take(MOST_TESTS.0).collect()
    }

    /// 1 on the largest set found that some adversary never leaves, and 0 elsewhere.
    pub fn recurrent_set(&self) -> Option<Poly> {
        if self.keeps(&self.running) {
            return Some(self.running.clone());
        }
        let tests = self.tests();
        let first = &tests[..tests.len().min(MOST_TESTS.1)];
        let pairs = first
            .iter()
            .enumerate()
            .flat_map(|(index, a)| first[..index].iter().filter(|b| a.key != b.key).map(move |b| vec![a, b]));
        let mut outside: Option<Poly> = None;
        for chosen in tests.iter().map(|test| vec![test]).chain(pairs) {
            if chosen.len() > 1 && outside.is_some() {
                break;
            }
            let set = chosen.into_iter().fold(Poly::one(), |set, test| set.given(test));
            let is_new = outside.as_ref().is_none_or(|outside| !self.holds(&-&(&(outside * &set) * &self.running)));
            if is_new && self.keeps(&(&self.running * &set)) {
                outside = Some(&outside.unwrap_or_else(Poly::one) * &(&Poly::one() - &set));
            }
        }
        outside.map(|outside| &self.running * &(&Poly::one() - &outside))
    }
}
