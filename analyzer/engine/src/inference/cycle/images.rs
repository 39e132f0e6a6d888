//! The values that a round may give to a term, found by following a function of it that nothing simplifies.

use super::summary::Cycle;
use crate::support::LOST;
use std::rc::Rc;
use tickproof_algebra::linear::Sample;
use tickproof_algebra::terms::{Applied, Function, Poly, Q, Sort, Var};

/// Keeps that function from being worked out where the value is a constant.
const MARK: Var = Var(LOST.0 - 1, Sort::Integer);

pub struct Images {
    mean: Poly,
    marked: Vec<Rc<Applied>>,
}

impl Images {
    pub(super) fn of(cycle: &Cycle, term: &Poly) -> Images {
        let mean = cycle.inside.resolve(&cycle.followed(&(term + &MARK.into()).root()));
        let mut marked = mean.applications();
        marked.retain(|atom| atom.function == Function::Root && atom.variables.contains(&MARK));
        Images { mean, marked }
    }

    /// Whether there are further values, which come from a wide draw or an inner loop.
    pub fn are_incomplete(&self) -> bool {
        self.mean.mentions(LOST)
    }

    /// The values, over the store at the round's start.
    pub fn values(&self) -> impl Iterator<Item = Poly> {
        self.marked.iter().map(|atom| value(atom))
    }

    /// The worst-case expectation of a weight for each value, at one store.
    pub fn expectation(&self, sample: &Sample, weight: impl Fn(&Poly) -> Q) -> Q {
        let known = self.mean.substitute(LOST, &Poly::zero());
        sample
            .of(&self.marked.iter().fold(known, |mean, atom| mean.replace_applied(atom, &weight(&value(atom)).into())))
    }
}

fn value(marked: &Applied) -> Poly {
    &marked.arguments[0] - &MARK.into()
}
