//! Regions: the stores that pass a conjunction of tests.

use super::Interval;
use super::elimination::{Polyhedron, bounds};
use crate::budget::work;
use crate::terms::{Factor, Key, Monomial, Poly, Q, Sense, Test, Var};
use smallvec::{SmallVec, smallvec};
use std::collections::BTreeSet;

/// At most one interval for each form, in the order of their keys. The default region has every store.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Region(Vec<Interval>);

impl FromIterator<Test> for Region {
    fn from_iter<I: IntoIterator<Item = Test>>(tests: I) -> Region {
        let mut region = Region::default();
        tests.into_iter().for_each(|test| region.assume(&test));
        region
    }
}

impl Region {
    /// The region with no store.
    pub fn nowhere() -> Region {
        let never = Test::never();
        Region(vec![Interval { low: Some(never.bound.clone()), ..Interval::around(&never) }])
    }

    /// Whether it is [`Region::nowhere`], or has the test that makes that empty.
    pub fn is_nowhere(&self) -> bool {
        self.0.iter().any(|interval| interval.form.is_zero())
    }

    /// Its facts, by form.
    pub fn intervals(&self) -> &[Interval] {
        &self.0
    }

    /// Its bounds on the form with this key.
    pub fn interval(&self, key: Key) -> Option<&Interval> {
        self.0.binary_search_by_key(&key, |interval| interval.key).ok().map(|index| &self.0[index])
    }

    /// Its facts, one end at a time.
    pub fn tests(&self) -> impl Iterator<Item = Test> {
        self.0.iter().flat_map(Interval::tests)
    }

    /// Terms that are all at least 0 exactly on the region.
    pub fn margins(&self) -> Vec<Poly> {
        self.tests().map(|test| test.margin()).collect()
    }

    fn polyhedron(&self) -> Polyhedron {
        Polyhedron::new(&self.tests().collect::<SmallVec<[Test; 12]>>())
    }

    /// Each s that is not discrete and has the fact s > 0.
    pub fn strict_margins(&self) -> impl Iterator<Item = Poly> {
        self.0.iter().filter_map(Interval::strict_margin)
    }

    /// The facts that a sum of products can use: s ≥ 0 in place of a strict s > 0, and no implications.
    pub fn closure(&self) -> Region {
        let is_usable = |interval: &&Interval| interval.strict_margin().is_none() && interval.implication().is_none();
        Region(self.0.iter().filter(is_usable).cloned().collect())
    }

    /// The variables that its facts mention.
    pub fn variables(&self) -> BTreeSet<Var> {
        self.0.iter().flat_map(Interval::variables).collect()
    }

    /// Whether some fact has an application.
    pub fn has_applications(&self) -> bool {
        self.0.iter().any(|interval| interval.form.has_applications())
    }

    /// The highest degree of a fact.
    pub fn degree(&self) -> usize {
        self.0.iter().map(|interval| interval.form.degree()).max().unwrap_or(0)
    }

    /// Drops the other facts.
    pub fn retain(&mut self, keep: impl FnMut(&Interval) -> bool) {
        self.0.retain(keep);
    }

    /// A strict test s > 0 brings s ≥ 0 with it, as it does after a split.
    pub fn assume(&mut self, test: &Test) {
        if let Some(margin) = test.strict_margin() {
            self.assume(&Test::new(&margin));
        }
        if test.form.is_zero() && test.margin().is_evident() {
            return;
        }
        let index = self.0.partition_point(|interval| interval.key < test.key);
        if self.0.get(index).is_none_or(|interval| interval.key != test.key) {
            self.0.insert(index, Interval::around(test));
        }
        let interval = &mut self.0[index];
        if interval.decide(test) != Some(true) {
            *(if test.sense == Sense::AtLeast { &mut interval.low } else { &mut interval.high }) =
                Some(test.bound.clone());
        }
    }

    /// The part that passes the test, which may be empty.
    pub fn and(&self, test: &Test) -> Region {
        work::spend(2 + self.0.len());
        let mut region = Region(Vec::with_capacity(self.0.len() + 1));
        region.0.extend_from_slice(&self.0);
        region.assume(test);
        region
    }

    /// The part that passes the test, unless that is seen to be empty.
    pub fn meet(&self, test: &Test) -> Option<Region> {
        let is_empty =
            |region: &Region| !region.is_box_around(&test.form) && region.is_contradictory(&test.form.variables());
        Some(self.and(test)).filter(|region| !is_empty(region))
    }

    /// Whether all that it says of the term's variables is a range for each, which is not empty.
    fn is_box_around(&self, term: &Poly) -> bool {
        work::spend(self.0.len());
        self.0.iter().all(|interval| match interval.variable() {
            Some(_) => !interval.is_empty(),
            None => !interval.form.is_zero() && !interval.variables().any(|variable| term.mentions(variable)),
        })
    }

    /// The test's truth, if the bounds on its own form settle it. The checker knows as much.
    pub fn decide(&self, test: &Test) -> Option<bool> {
        let is_denied = || self.strict_margins().any(|margin| Test::new(&-&margin) == *test);
        self.interval(test.key).and_then(|interval| interval.decide(test)).or_else(|| is_denied().then_some(false))
    }

    /// Whether a fact on its square keeps a linear polynomial from being 0.
    pub fn has_hole_at(&self, poly: &Poly) -> bool {
        let has_squares = self.0.iter().any(|interval| !interval.form.is_linear());
        has_squares && poly.is_linear() && poly.is_discrete() && self.decide(&Test::not_zero(poly)) == Some(true)
    }

    /// The polynomial without the guards that [`Region::decide`] settles.
    pub fn resolve(&self, poly: &Poly) -> Poly {
        if self.0.is_empty() { poly.clone() } else { poly.resolve(|test| self.decide(test)) }
    }

    /// Resolves also the guards that linear reasoning settles, which takes the checker a case split.
    pub fn resolve_entailed(&self, poly: &Poly) -> Poly {
        poly.resolve(|test| match self.decide(test) {
            None if self.entails(test) => Some(true),
            None => self.entails(&test.negated()).then_some(false),
            known => known,
        })
    }

    /// Whether the test holds throughout, by linear reasoning.
    pub fn entails(&self, test: &Test) -> bool {
        self.decide(test) == Some(true) || self.meet(&test.negated()).is_none()
    }

    /// The facts that are linked to these variables, directly or through other facts.
    pub fn about(&self, variables: &BTreeSet<Var>) -> Region {
        let mut linked: SmallVec<[Var; 16]> = variables.iter().copied().collect();
        let mut taken: SmallVec<[bool; 32]> = smallvec![false; self.0.len()];
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            work::spend(self.0.len() + self.0.len() * linked.len() / 8);
            for (interval, taken) in self.0.iter().zip(&mut taken).filter(|(_, taken)| !**taken) {
                *taken = interval.form.is_zero() || interval.variables().any(|variable| linked.contains(&variable));
                for variable in interval.variables().filter(|_| *taken) {
                    if !linked.contains(&variable) {
                        linked.push(variable);
                        has_grown = true;
                    }
                }
            }
        }
        Region(self.0.iter().zip(taken).filter(|(_, taken)| *taken).map(|(interval, _)| interval.clone()).collect())
    }

    /// Drops each fact that a variable of its own, outside `kept`, can always satisfy.
    pub fn essential(mut self, kept: &BTreeSet<Var>) -> Region {
        let mut occurrences: SmallVec<[Var; 32]> = SmallVec::new();
        self.0.iter().flat_map(Interval::variables).for_each(|variable| occurrences.push(variable));
        occurrences.sort_unstable();
        loop {
            let is_private = |variable: Var| {
                let first = occurrences.partition_point(|other| *other < variable);
                occurrences.get(first + 1) != Some(&variable) && !kept.contains(&variable)
            };
            let is_free = |interval: &Interval| {
                !interval.is_empty() && interval.variables().any(|v| is_private(v) && !interval.form.slope(v).is_zero())
            };
            work::spend(occurrences.len());
            let Some(index) = self.0.iter().position(is_free) else { return self };
            for variable in self.0.remove(index).variables() {
                occurrences.remove(occurrences.partition_point(|other| *other < variable));
            }
        }
    }

    /// McCormick's envelopes: for each product of two variables in its facts, the pairs of their bounds.
    pub fn envelopes(&self) -> Vec<[Poly; 2]> {
        let products = self.0.iter().flat_map(|interval| interval.form.terms()).filter_map(|term| match term.0[..] {
            [Factor::Var(x), Factor::Var(y)] if x != y => Some((x, y)),
            _ => None,
        });
        let bounds =
            |x: Var| self.interval(Poly::from(x).key()).into_iter().flat_map(Interval::tests).map(|t| t.margin());
        let pairs = |(x, y)| bounds(x).flat_map(move |a| bounds(y).map(move |b| [a.clone(), b]));
        products.collect::<BTreeSet<_>>().into_iter().flat_map(pairs).collect()
    }

    /// Whether a linear combination of its facts about these variables, and of their envelopes, is contradictory.
    pub fn is_contradictory(&self, variables: &BTreeSet<Var>) -> bool {
        let core = self.about(variables).essential(&BTreeSet::new());
        if core.0.is_empty() {
            return false;
        }
        let envelopes = core.envelopes().into_iter().map(|[a, b]| Test::new(&(&a * &b)));
        let mut polyhedron = Polyhedron::new(&core.tests().chain(envelopes).collect::<SmallVec<[Test; 12]>>());
        polyhedron.project(None);
        polyhedron.is_contradictory()
            || core
                .strict_margins()
                .any(|margin| core.rational_range(&margin).1.is_some_and(|most| !most.is_positive()))
    }

    /// Whether the test is a non-negative combination of the facts, with no rounding.
    pub fn implies_rationally(&self, test: &Test) -> bool {
        self.rational_range(&test.margin()).0.is_some_and(|least| !least.is_negative())
    }

    /// The least and greatest value of a polynomial, as far as linear reasoning tells. A discrete one
    /// must have integer coefficients.
    pub fn range(&self, poly: &Poly) -> (Option<Q>, Option<Q>) {
        let (low, high) = self.rational_range(poly);
        if poly.is_discrete() { (low.map(|low| low.ceil()), high.map(|high| high.floor())) } else { (low, high) }
    }

    fn rational_range(&self, poly: &Poly) -> (Option<Q>, Option<Q>) {
        let on_box = |region: &Region| {
            let ends =
                || (region.least_on_box(poly, &Q::ONE), region.least_on_box(poly, &Q::from(-1)).map(|end| -&end));
            (poly.is_linear() && region.is_box_around(poly)).then(ends)
        };
        let is_free = |variable| !self.0.iter().any(|interval| interval.form.mentions(variable));
        if poly.factors().flat_map(Factor::variables).copied().any(is_free) {
            return (None, None);
        }
        if let Some(range) = on_box(self) {
            return range;
        }
        let variables = poly.variables();
        let core = self.about(&variables).essential(&variables);
        if let Some(range) = on_box(&core).filter(|_| core.variables().is_subset(&variables)) {
            return range;
        }
        if let [only] = &core.0[..]
            && only.form == *poly
            && !only.is_empty()
        {
            return (only.low.clone(), only.high.clone());
        }
        let mut polyhedron = core.polyhedron();
        polyhedron.add_column_for(poly);
        let last = polyhedron.columns.len() - 1;
        polyhedron.project(Some(last));
        bounds(&polyhedron.rows, last, &[])
    }

    /// The least value of `sign` times a linear polynomial, by the ranges of single variables.
    fn least_on_box(&self, poly: &Poly, sign: &Q) -> Option<Q> {
        let (constant, terms) = poly.split_constant();
        terms.iter().try_fold(sign * &constant, |sum, (monomial, slope)| {
            let slope = sign * slope;
            let range =
                self.0.iter().find(|interval| interval.variable().is_some_and(|x| monomial[0] == Factor::Var(x)))?;
            let end = if slope.is_positive() { &range.low } else { &range.high };
            Some(&sum + &(&slope * end.as_ref()?))
        })
    }

    /// The facts that do not mention the variable, and those that follow by eliminating it.
    pub fn forget(&self, variable: Var) -> Region {
        let (lost, kept): (Vec<_>, Vec<_>) = self.0.iter().cloned().partition(|i| i.form.mentions(variable));
        let mut region = Region(kept);
        let linear = Region(lost.into_iter().filter(|interval| interval.form.is_linear()).collect());
        if linear.0.len() > 1 {
            let mut polyhedron = linear.polyhedron();
            let column = Monomial::from(Factor::Var(variable));
            polyhedron.eliminate(polyhedron.columns.partition_point(|other| *other < column));
            polyhedron.margins().for_each(|margin| region.assume(&Test::new(&margin)));
        }
        region
    }

    /// Values for variables that the region's linear equalities fix in terms of the others.
    /// The variables that come later in `preferred` are the first to go.
    pub fn solved(&self, preferred: &BTreeSet<Var>) -> Vec<(Var, Poly)> {
        let mut solved: Vec<(Var, Poly)> = Vec::new();
        for interval in self.0.iter().filter(|interval| interval.is_point() && interval.form.is_linear()) {
            let zero = interval.tests().next().map_or(Poly::zero(), |test| test.margin().substitute_all(&solved));
            let Some(pivot) = zero.variables().into_iter().max_by_key(|v| (!preferred.contains(v), *v)) else {
                continue;
            };
            let value = &Poly::from(pivot) - &zero.scale(&zero.slope(pivot).recip());
            solved.iter_mut().for_each(|(_, earlier)| *earlier = earlier.substitute(pivot, &value));
            solved.push((pivot, value));
        }
        solved
    }
}
