//! A drift that grows. The cycle is taken to wait until the drift has reached a threshold t, and then to go on at just
//! that speed. Where it grows linearly the best t is a square root, as in the birthday problem.

use super::sums::{Drift, drifts};
use super::{Basis, Candidate, Generator, Proposal};
use crate::inference::cycle::Cycle;
use tickproof_algebra::terms::{Poly, Q, Test};

/// A drift that is not linear is searched for its last change of sign up to this value of its variable.
const LATEST_TURN: i64 = 1_000;

pub const THRESHOLDS: Generator = Generator { name: "thresholds", propose };

fn propose(cycle: &Cycle, added: &Poly) -> Vec<Proposal> {
    let each = |drift: Drift| {
        let (growing, steady): (Vec<_>, Vec<_>) = drift.rounds.factors.iter().partition(|factor| cycle.changes(factor));
        let ([speed], []) = (&growing[..], &steady[..]) else { return None };
        if speed.is_linear() { by_root(cycle, added, &drift, speed) } else { after_turn(added, speed) }
    };
    drifts(cycle, &Poly::one()).into_iter().filter_map(each).collect()
}

/// For a drift of speed/scale, the wait is t/growth and the rest takes distance·scale/t.
fn by_root(cycle: &Cycle, added: &Poly, drift: &Drift, speed: &Poly) -> Option<Proposal> {
    let (scale, cost) = (&drift.rounds.numerator, drift.sample.case_of(added));
    let steps: Vec<Q> =
        cycle.images(speed).values().map(|image| (&image - speed).as_constant()).collect::<Option<_>>()?;
    let (longest, going_on) = (steps.iter().max()?, cycle.mean(&cycle.running)?);
    let gain = &cycle.mean(&(speed * &cycle.running))? - &(speed * &going_on);
    let growth = &drift.sample.of(&gain) / &Some(drift.sample.of(&going_on)).filter(Q::is_positive)?;
    if cycle.changes(scale) || cycle.changes(&cost) || steps.iter().any(Q::is_negative) || !growth.is_positive() {
        return None;
    }
    let way = drift.distance.partition(|monomial, _| !cycle.effects.touches(monomial)).0;
    let threshold = Some((&way * scale).scale(&growth.ceil())).filter(Poly::is_integer)?.root().shift(1);
    let wait = (&(&threshold - speed) + &(longest - &Q::ONE).into()).scale(&growth.recip());
    // The last step may pass the exit.
    let overshoot = if drift.distance == Poly::one() { 0 } else { 1 };
    let rest = (&(&drift.distance * scale) * &threshold.reciprocal()).shift(overshoot);
    let rounds = &wait.given(&Test::positive(&(&threshold - speed))) + &rest;
    let invariant = cycle.invariant(&(&cycle.post + &(&cost * &rounds)));
    Some(Proposal::Candidate(Candidate { invariant, rounds: rest }))
}

/// A template with a piece for the values from which on the speed is positive.
fn after_turn(added: &Poly, speed: &Poly) -> Option<Proposal> {
    let [x] = Vec::from_iter(speed.variables())[..] else { return None };
    let is_backwards = |value: &i64| !speed.evaluate(|_| Q::from(*value)).split_constant().0.is_positive();
    let turn = (0..LATEST_TURN).rev().find(is_backwards)?;
    // Just past the turn the speed is still small.
    let splits = vec![Test::new(&Poly::from(x).shift(-2 * turn))];
    Some(Proposal::Template(Basis { splits, ..Basis::matching(added) }))
}
