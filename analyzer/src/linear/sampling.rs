//! Picking typical stores in a region. They steer the search and are no part of any proof.

use super::Region;
use super::elimination::{Polyhedron, bounds};
use crate::algebra::{Factor, Key, Poly, Q, Var};
use std::collections::BTreeMap;
use std::hash::Hasher;

/// The size of a large value. At this size the highest degree decides which bound is better.
const LARGE: i64 = 1000;

/// How far from the region's corner a sample lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spread {
    /// As near to 0 as the region allows.
    Corner,
    /// Every variable is large, in proportions that the seed picks.
    Large(u8),
    /// The seed also leaves some variables small.
    Mixed(u8),
}

impl Spread {
    /// A variable's share of the room that it has, between 0 and 1.
    fn share(self, variable: Var) -> Q {
        let random = Key::of((self, variable)).finish();
        match self {
            Spread::Corner => Q::ZERO,
            Spread::Mixed(seed) if (u32::from(seed) + variable.0).is_multiple_of(2) => Q::ratio(1, 100),
            _ => Q::ratio(25 + (random % 50) as i64, 100),
        }
    }

    /// An integer between the bounds, and not negative if it need not be.
    fn pick(self, variable: Var, low: Option<Q>, high: Option<Q>) -> Q {
        let (share, room) = (self.share(variable), Q::from(2 * LARGE));
        let (low, high) = (low.map(|low| low.ceil()), high.map(|high| high.floor()));
        let (near, far) = match (low, high) {
            (low, Some(high)) if high.is_negative() => (high.clone(), low.unwrap_or(&high - &room)),
            (low, high) => {
                let near = low.map_or(Q::ZERO, |low| low.max(Q::ZERO));
                (near.clone(), high.unwrap_or(&near + &room))
            }
        };
        (&near + &(&share * &(&far - &near))).floor()
    }
}

/// A store. A variable that the region says nothing of has a value that fits the spread.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sample {
    values: BTreeMap<Var, Q>,
    spread: Spread,
}

impl Sample {
    pub fn value(&self, variable: Var) -> Q {
        self.values.get(&variable).cloned().unwrap_or_else(|| self.spread.pick(variable, None, None))
    }

    /// The value of a polynomial without unknowns.
    pub fn of(&self, poly: &Poly) -> Q {
        poly.evaluate(|variable| self.value(variable)).split_constant().0
    }

    pub fn has_negative_values(&self) -> bool {
        self.values.values().any(Q::is_negative)
    }
}

impl Region {
    /// A store of the region for each spread that finds one.
    pub fn samples(&self, spreads: &[Spread]) -> Vec<Sample> {
        let margins = self.margins();
        let (linear, curved): (Vec<_>, Vec<_>) = margins.iter().cloned().partition(Poly::is_linear);
        let mut polyhedron = Polyhedron::new(&linear);
        let count = polyhedron.columns.len();
        let stages: Vec<_> = (0..count).rev().map(|column| polyhedron.eliminate(column)).collect();
        let sample = |&spread: &Spread| {
            let mut values = Vec::new();
            let mut sample = Sample { values: BTreeMap::new(), spread };
            for (column, rows) in stages.iter().rev().enumerate() {
                let [Factor::Var(variable)] = polyhedron.columns[column][..] else { return None };
                let (low, high) = bounds(rows, column, &values);
                values.push(spread.pick(variable, low, high));
                sample.values.insert(variable, values[column].clone());
            }
            curved.iter().for_each(|margin| repair(&mut sample, margin));
            margins.iter().all(|margin| !sample.of(margin).is_negative()).then_some(sample)
        };
        spreads.iter().filter_map(sample).collect()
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
