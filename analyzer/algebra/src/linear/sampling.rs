//! Picking typical stores in a region. They steer the search and are no part of any proof.

use super::Region;
use super::elimination::{Polyhedron, Row, bounds};
use crate::budget::work;
use crate::terms::{Factor, Key, Monomial, Poly, Q, Sort, Test, Var};
use std::collections::BTreeMap;
use std::hash::Hasher;

/// How far from the region's corner a sample lies. The seed picks the variables' proportions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spread {
    /// As near to 0 as the region allows.
    Corner,
    /// About a hundred units: lower-order terms still show.
    Medium(u8),
    /// Many thousands: the leading term decides.
    Large(u8),
    /// Every other variable is large, and the rest are medium.
    Mixed(u8),
    /// Of every [`Spread::PERIOD`] variables this one is large, and the rest are medium.
    Lone(u8),
}

impl Spread {
    /// One variable in this many is large in a [`Spread::Lone`].
    pub const PERIOD: u8 = 4;

    /// A value between the bounds, and not negative if there is room for that.
    fn pick(self, unit: i64, variable: Var, low: Option<Q>, high: Option<Q>) -> Q {
        const MEDIUM: i64 = 200;
        const LARGE: i64 = 20_000;
        let (room, seed) = match self {
            Spread::Corner => (0, None),
            Spread::Mixed(seed) if (u32::from(seed) + variable.0).is_multiple_of(2) => (MEDIUM, Some(seed)),
            Spread::Lone(seed) if variable.0 % u32::from(Spread::PERIOD) != u32::from(seed) => (MEDIUM, Some(seed)),
            Spread::Medium(seed) => (MEDIUM, Some(seed)),
            Spread::Large(seed) | Spread::Mixed(seed) | Spread::Lone(seed) => (LARGE, Some(seed)),
        };
        let share = seed.map_or(Q::ZERO, |seed| Q::ratio(20 + (Key::of((seed, variable)).finish() % 60) as i64, 100));
        let room = &Q::from(room) * &unit.into();
        let inner_share = || if seed.is_some() { share.clone() } else { Q::ratio(1, 2) };
        match variable.1 {
            Sort::Parameter => return fraction(inner_share(), Q::ONE, low, high),
            Sort::Real => return fraction(inner_share(), room.max(Q::ONE), low, high),
            Sort::Integer => {}
        }
        let (low, high) = (low.map(|low| low.ceil()), high.map(|high| high.floor()));
        let (near, far) = match (low, high) {
            (Some(low), Some(high)) if high.is_negative() => (high, low),
            (None, Some(high)) if &high * &Q::from(10) < room => (high.clone(), &high - &room),
            (low, high) => {
                let near = low.map_or(Q::ZERO, |low| low.max(Q::ZERO));
                (near.clone(), high.unwrap_or(&near + &room))
            }
        };
        (&near + &(&share * &(&far - &near))).floor()
    }
}

/// A value that avoids its bounds, which may be strict. Where one is missing, it has this much room.
fn fraction(share: Q, room: Q, low: Option<Q>, high: Option<Q>) -> Q {
    let (near, far) = match (low, high) {
        (low, Some(high)) if !high.is_positive() => (high.clone(), low.unwrap_or(&high - &room)),
        (None, Some(high)) if room > Q::ONE && &high * &Q::from(10) < room => (high.clone(), &high - &room),
        (low, high) => {
            let near = low.map_or(Q::ZERO, |low| low.max(Q::ZERO));
            (near.clone(), high.unwrap_or(&near + &room))
        }
    };
    &near + &(&share * &(&far - &near))
}

/// A store. A variable that the region says nothing of has a value that fits the spread.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sample {
    values: BTreeMap<Var, Q>,
    spread: Spread,
    unit: i64,
}

impl Sample {
    /// The variable's value.
    pub fn value(&self, variable: Var) -> Q {
        self.values.get(&variable).cloned().unwrap_or_else(|| self.spread.pick(self.unit, variable, None, None))
    }

    /// The value of a polynomial without unknowns.
    pub fn of(&self, poly: &Poly) -> Q {
        if !poly.is_plain() {
            return poly.estimate(|variable| self.value(variable)).split_constant().0;
        }
        work::spend(2 * poly.terms().len());
        poly.terms().iter().fold(Q::ZERO, |sum, (monomial, coefficient)| {
            let values = monomial.iter().flat_map(Factor::variables).map(|&variable| self.value(variable));
            &sum + &values.fold(coefficient.clone(), |product, value| &product * &value)
        })
    }

    /// The term without guards that this one equals around the store.
    pub fn case_of(&self, term: &Poly) -> Poly {
        let resolved = term.resolve(|test| Some(!self.of(&test.margin()).is_negative()));
        if resolved.has_guards() && resolved != *term { self.case_of(&resolved) } else { resolved }
    }

    /// The variables that are below 0.
    pub fn negative_variables(&self) -> impl Iterator<Item = Var> {
        self.values.iter().filter(|(_, value)| value.is_negative()).map(|(&variable, _)| variable)
    }
}

/// A region, made ready to give one variable its value after the other.
pub struct Sampler {
    margins: Vec<Poly>,
    columns: Vec<Monomial>,
    /// For each column, its bounds in terms of the earlier ones.
    stages: Vec<Vec<Row>>,
}

impl Sampler {
    /// A source of stores in the region.
    pub fn new(region: &Region) -> Sampler {
        let facts = region.intervals().iter().filter(|interval| interval.implication().is_none());
        let mut tests: Vec<Test> = facts.flat_map(|interval| interval.tests()).collect();
        let margins = tests.iter().map(Test::margin).collect();
        tests.retain(|test| test.form.is_linear());
        let mut polyhedron = Polyhedron::new(&tests);
        let mut stages: Vec<_> =
            (0..polyhedron.columns.len()).rev().map(|column| polyhedron.eliminate(column)).collect();
        stages.reverse();
        Sampler { margins, columns: polyhedron.columns, stages }
    }

    /// A store of the region for each spread that finds one, with sizes counted in `unit`s.
    pub fn samples(&self, spreads: &[Spread], unit: i64) -> Vec<Sample> {
        spreads.iter().filter_map(|&spread| self.sample(spread, unit)).collect()
    }

    fn sample(&self, spread: Spread, unit: i64) -> Option<Sample> {
        let mut values = Vec::new();
        let mut sample = Sample { values: BTreeMap::new(), spread, unit };
        for (column, rows) in self.stages.iter().enumerate() {
            let [Factor::Var(variable)] = self.columns[column][..] else { return None };
            let (low, high) = bounds(rows, column, &values);
            values.push(spread.pick(unit, variable, low, high));
            sample.values.insert(variable, values[column].clone());
        }
        self.margins.iter().filter(|margin| !margin.is_linear()).for_each(|margin| repair(&mut sample, margin));
        self.margins.iter().all(|margin| !sample.of(margin).is_negative()).then_some(sample)
    }
}

impl Region {
    /// As [`Sampler::samples`], for a region that is sampled once.
    pub fn samples(&self, spreads: &[Spread], unit: i64) -> Vec<Sample> {
        Sampler::new(self).samples(spreads, unit)
    }
}

/// Tries to satisfy a polynomial fact by moving a variable in which it is linear.
fn repair(sample: &mut Sample, margin: &Poly) {
    let deficit = -&sample.of(margin);
    let linear = |&variable: &Var| {
        margin.factors().filter(|f| **f == Factor::Var(variable)).count() == 1 && !margin.slope(variable).is_zero()
    };
    if let Some(variable) = margin.variables().into_iter().find(linear)
        && deficit.is_positive()
    {
        let slope = margin.slope(variable);
        let step = &(&deficit / &slope.abs()).ceil() * &Q::from(if slope.is_positive() { 2 } else { -2 });
        sample.values.insert(variable, &sample.value(variable) + &step);
    }
}
