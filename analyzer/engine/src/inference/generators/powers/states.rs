//! The few values that a loop's flags and retry counters take together.

use crate::inference::cycle::Cycle;
use tickproof_algebra::linear::{Region, Sample, Spread};
use tickproof_algebra::terms::{Poly, Q, Test, Var};

const MOST_STATES: i64 = 12;

/// A value for each such variable, and a store with those that is far from the loop's exits.
pub(super) struct State<'c> {
    /// The procedure that it is a state of, where several call each other.
    pub head: Cycle<'c>,
    values: Vec<(Var, Poly)>,
    pub sample: Sample,
}

impl<'c> State<'c> {
    /// The states in which the body is entered, on variables that the distance does not read.
    pub fn all(cycle: &Cycle<'c>, distance: &Poly) -> Vec<Self> {
        [cycle.clone()].iter().chain(&cycle.peers()).flat_map(|head| State::of_head(head, distance)).collect()
    }

    fn of_head(cycle: &Cycle<'c>, distance: &Poly) -> Vec<Self> {
        let inside = &cycle.inside;
        let mut states: Vec<Vec<(Var, Poly)>> = vec![Vec::new()];
        for variable in cycle.carried().filter(|&variable| !distance.mentions(variable)) {
            let Some(interval) = inside.interval(Test::new(&variable.into()).key) else { continue };
            let count = interval.count().filter(|count| count.saturating_mul(states.len() as i64) <= MOST_STATES);
            if let Some((count, low)) = count.zip(interval.low.as_ref()) {
                let values = (0..count).map(|step| (variable, Poly::from(low + &Q::from(step))));
                let longer =
                    |value: (Var, Poly)| states.iter().map(move |state| [&state[..], &[value.clone()][..]].concat());
                states = values.flat_map(longer).collect();
            }
        }
        let with_sample = |values: Vec<(Var, Poly)>| {
            let region: Region = inside.tests().chain(tests(&values)).collect();
            Some(State { head: cycle.clone(), sample: region.samples(&[Spread::Medium(0)], 1).pop()?, values })
        };
        states.into_iter().filter_map(with_sample).collect()
    }

    /// Whether some variable has another value in the other state.
    pub fn differs_from(&self, other: &State) -> bool {
        self.values != other.values
    }

    /// The term in this state, and 0 in the others.
    pub fn only(&self, term: &Poly) -> Poly {
        tests(&self.values).fold(term.clone(), |term, test| term.given(&test))
    }

    /// The term without guards that this one equals around the sample.
    pub fn nearby(&self, term: &Poly) -> Poly {
        self.sample.case_of(&term.substitute_all(&self.values))
    }
}

fn tests(values: &[(Var, Poly)]) -> impl Iterator<Item = Test> {
    let gaps = values.iter().map(|(variable, value)| &Poly::from(*variable) - value);
    gaps.flat_map(|gap| [Test::new(&gap), Test::new(&-&gap)])
}
