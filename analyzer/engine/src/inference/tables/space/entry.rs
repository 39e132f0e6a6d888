//! The box of states at which a command may start.

use crate::proof::{Range, put_in};
use crate::support::Model;
use std::collections::BTreeSet;
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Poly, Test, Var};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::Place;

/// A box with more points than this is not enumerated.
const MOST_POINTS: i64 = 20_000;

/// What the supporting invariants say of the values with which a command starts.
#[derive(Clone)]
pub struct Entry<'a> {
    region: &'a Region,
    pub ranges: Vec<Range>,
}

impl<'a> Entry<'a> {
    /// A box on as many of the variables as fit, the narrowest first.
    pub fn new(model: &'a Model, place: Place, variables: &BTreeSet<Var>) -> Self {
        let region = model.invariant(Point::before(place));
        let range = |&variable: &Var| {
            let (low, high) = region.range(&Poly::from(variable));
            let (low, high) = (low?.to_i64()?, high?.to_i64()?);
            (0..MOST_POINTS).contains(&high.checked_sub(low)?).then_some(Range { variable, low, high })
        };
        let mut ranges: Vec<Range> = variables.iter().filter_map(range).collect();
        ranges.sort_by_key(|range| range.high - range.low);
        let mut points = 1i64;
        ranges.retain(|range| {
            points = points.saturating_mul(range.high - range.low + 1);
            points <= MOST_POINTS
        });
        Entry { region, ranges }
    }

    /// The part of the box that is about these variables.
    pub fn about(&self, variables: &BTreeSet<Var>) -> Self {
        let ranges = self.ranges.iter().filter(|range| variables.contains(&range.variable)).cloned().collect();
        Entry { region: self.region, ranges }
    }

    pub fn variables(&self) -> Vec<Var> {
        self.ranges.iter().map(|range| range.variable).collect()
    }

    /// The facts that speak of the box's variables alone, and so may rule out some of its points.
    pub fn facts(&self) -> Vec<Test> {
        let variables = self.variables();
        self.region.tests().filter(|fact| fact.form.variables().iter().all(|x| variables.contains(x))).collect()
    }

    /// The points that no fact rules out, in the checker's order.
    pub fn points(&self) -> Vec<Vec<i64>> {
        let mut points = vec![Vec::new()];
        for range in &self.ranges {
            let longer =
                |point: &Vec<i64>| (range.low..=range.high).map(|value| [&point[..], &[value]].concat()).collect();
            points = points.iter().flat_map::<Vec<_>, _>(longer).collect();
        }
        let (variables, margins) = (self.variables(), Vec::from_iter(self.facts().iter().map(Test::margin)));
        let is_false = |margin: Poly| margin.as_constant().is_some_and(|value| value.is_negative());
        points.retain(|point| !margins.iter().any(|margin| is_false(put_in(margin, &variables, point))));
        points
    }
}
