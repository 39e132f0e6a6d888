//! Handelman's method for one case: a polynomial is shown non-negative as a sum of products of facts.
//!
//! Independent linear facts serve as coordinates. A product of those is then a monomial and needs
//! no multiplier: its coefficient only has to be non-negative. Multipliers are left for products
//! with one of the remaining facts.

use crate::budget::work;
use crate::linear::{Affine, Interval, LinearProgram, Region};
use crate::terms::{Factor, Poly, Test, Unknown, Var};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

/// The k of [`Chart::with_gaps`]. Each costs a multiplier for every coordinate, so they are few, and
/// spread so that a parabola with its dip at a small value has one near it.
const GAPS: [i64; 3] = [0, 2, 8];

/// A fact that serves as a coordinate. It goes by the name of the variable that it replaces.
pub struct Coordinate {
    pub fact: Poly,
    pub is_zero: bool,
}

/// A product of facts that has a multiplier.
pub struct Generator {
    pub facts: Vec<Poly>,
    /// Its value in coordinates.
    pub value: Poly,
    pub multiplier: Unknown,
}

pub struct Chart {
    pub coordinates: BTreeMap<Var, Coordinate>,
    /// The replaced variables, in coordinates.
    replaced: Vec<(Var, Poly)>,
    /// The other facts, each with its value in coordinates.
    others: Vec<(Poly, Poly)>,
}

/// The facts of a region that can matter to the sign of a polynomial.
pub fn relevant(region: &Region, goal: &Poly) -> Region {
    let variables = goal.variables();
    let mut facts = region.closure().about(&variables).essential(&variables);
    if goal.degree() > 1 {
        // Each variable multiplies the products, so drop those that tell nothing new of the others.
        let all: BTreeSet<Var> = facts.intervals().iter().flat_map(Interval::variables).collect();
        for &stranger in all.difference(&variables) {
            let mut without = facts.clone();
            without.retain(|interval| !interval.form.mentions(stranger));
            let is_linear =
                facts.intervals().iter().all(|interval| interval.form.is_linear() || !interval.form.mentions(stranger));
            if is_linear
                && facts
                    .forget(stranger)
                    .tests()
                    .all(|test| without.decide(&test) == Some(true) || without.implies_rationally(&test))
            {
                facts = without;
            }
        }
    }
    facts
}

impl Chart {
    /// With `lean`, facts that follow from the others are left out first.
    pub fn new(region: &Region, lean: bool) -> Chart {
        let mut tests: Vec<Test> = region.closure().tests().collect();
        let is_zero = |test: &Test| region.interval(test.key).is_some_and(|interval| interval.is_point());
        tests.sort_by_key(|test| (!is_zero(test), test.form.terms().len()));
        if lean && region.intervals().len() > 1 {
            for index in (0..tests.len()).rev() {
                let test = tests.remove(index);
                let others = Region::from_iter(tests.iter().cloned());
                if is_zero(&test) || !others.implies_rationally(&test) {
                    tests.insert(index, test);
                }
            }
        }
        let mut chart = Chart { coordinates: BTreeMap::new(), replaced: Vec::new(), others: Vec::new() };
        let rest: Vec<_> = tests.iter().filter(|test| !chart.adopt(test.margin(), is_zero(test))).collect();
        for fact in rest.into_iter().map(Test::margin) {
            let value = chart.express(&fact);
            if !chart.is_termwise_non_negative(&value) {
                chart.others.push((fact, value));
            }
        }
        chart
    }

    /// Adds that no coordinate lies strictly between k and k + 1, for a few k. Handelman's products
    /// alone cannot show that a parabola with a dip is non-negative. A proof needs a lemma for each.
    pub fn with_gaps(mut self) -> Chart {
        let has_gaps = |coordinate: &Coordinate| !coordinate.is_zero && coordinate.fact.is_discrete();
        for (&name, coordinate) in self.coordinates.iter().filter(|(_, coordinate)| has_gaps(coordinate)) {
            for k in GAPS {
                let gap = |t: &Poly| &t.shift(-k) * &t.shift(-k - 1);
                self.others.push((gap(&coordinate.fact), gap(&name.into())));
            }
        }
        self
    }

    /// Makes the fact a coordinate, if it is linear and independent of those so far.
    fn adopt(&mut self, fact: Poly, is_zero: bool) -> bool {
        let value = self.express(&fact);
        let pivot = value.variables().into_iter().rfind(|variable| !self.coordinates.contains_key(variable));
        let Some(pivot) = pivot.filter(|_| fact.is_linear()) else { return false };
        let (name, slope) = (Poly::from(pivot), value.slope(pivot));
        let old = &name + &(&name - &value).scale(&slope.recip());
        self.replaced.iter_mut().for_each(|(_, earlier)| *earlier = earlier.substitute(pivot, &old));
        self.replaced.push((pivot, old));
        self.coordinates.insert(pivot, Coordinate { fact, is_zero });
        true
    }

    pub fn express(&self, poly: &Poly) -> Poly {
        poly.substitute_all(&self.replaced)
    }

    /// The polynomial in coordinates, without the monomials that are 0 in this case.
    pub fn express_modulo_zeros(&self, poly: &Poly) -> Poly {
        let lean = |value: &Poly| value.partition(|monomial, _| !self.vanishes(monomial)).0;
        poly.substitute_all(&self.replaced.iter().map(|(variable, value)| (*variable, lean(value))).collect::<Vec<_>>())
    }

    pub fn coordinate(&self, factor: &Factor) -> Option<&Coordinate> {
        let Factor::Var(variable) = factor else { return None };
        self.coordinates.get(variable)
    }

    fn vanishes(&self, monomial: &[Factor]) -> bool {
        monomial.iter().any(|factor| self.coordinate(factor).is_some_and(|coordinate| coordinate.is_zero))
    }

    /// Whether the monomial is never negative: its other variables have even powers.
    fn is_signed(&self, monomial: &[Factor]) -> bool {
        monomial.chunk_by(Factor::eq).all(|power| power.len() % 2 == 0 || self.coordinate(&power[0]).is_some())
    }

    /// The products of at most this degree that have one of the other facts, each with a new multiplier.
    pub fn generators(&self, degree: usize, program: &mut LinearProgram) -> Vec<Generator> {
        let positive = self.coordinates.iter().filter(|(_, coordinate)| !coordinate.is_zero);
        let factors: Vec<_> =
            self.others.iter().cloned().chain(positive.map(|(name, c)| (c.fact.clone(), Poly::from(*name)))).collect();
        let mut products: Vec<_> = self
            .others
            .iter()
            .enumerate()
            .map(|(index, (fact, value))| (index, vec![fact.clone()], value.clone()))
            .collect();
        let degrees: Vec<_> = factors.iter().map(|(fact, _)| fact.degree()).collect();
        let mut next = 0;
        while let Some((last, facts, value)) = products.get(next).cloned() {
            work::checkpoint();
            let room = degree.saturating_sub(facts.iter().map(Poly::degree).sum());
            for index in (last..factors.len()).filter(|&index| degrees[index] <= room) {
                let (fact, factor) = &factors[index];
                products.push((index, facts.iter().chain([fact]).cloned().collect(), &value * factor));
            }
            next += 1;
        }
        products
            .into_iter()
            .map(|(_, facts, value)| Generator { facts, value, multiplier: program.non_negative_unknown() })
            .collect()
    }

    /// Requires that the goal, in coordinates, less the generators' sum, is non-negative term by term.
    pub fn constrain(&self, goal: &Poly, generators: &[Generator], program: &mut LinearProgram) {
        let mut rows: FxHashMap<&[Factor], Affine> = FxHashMap::default();
        work::spend(2 + goal.terms().len());
        for (monomial, coefficient) in goal.terms().iter().filter(|term| !self.vanishes(&term.0)) {
            let (known, unknown) = match &monomial[..] {
                [.., Factor::Unknown(_), Factor::Unknown(_)] => return work::abandon(),
                [known @ .., Factor::Unknown(unknown)] => (known, Some(*unknown)),
                known => (known, None),
            };
            rows.entry(known).or_insert_with(Affine::zero).append(unknown, coefficient.clone());
        }
        for Generator { value, multiplier, .. } in generators {
            work::spend(1 + value.terms().len());
            work::checkpoint();
            for (monomial, coefficient) in value.terms().iter().filter(|term| !self.vanishes(&term.0)) {
                rows.entry(monomial).or_insert_with(Affine::zero).append(Some(*multiplier), -coefficient);
            }
        }
        let mut rows = Vec::from_iter(rows);
        rows.sort_unstable_by_key(|(monomial, _)| *monomial);
        for (monomial, row) in rows {
            if self.is_signed(monomial) { program.require_non_negative(row) } else { program.require_zero(row) }
        }
    }

    /// Whether the goal, in coordinates, is non-negative term by term as it stands.
    pub fn is_termwise_non_negative(&self, goal: &Poly) -> bool {
        goal.terms().iter().all(|(monomial, c)| self.vanishes(monomial) || c.is_positive() && self.is_signed(monomial))
    }
}
