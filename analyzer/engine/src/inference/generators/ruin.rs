//! Gambler's ruin: a walk of single steps between two exits. Its martingale, the position or a power of it, is fitted
//! to what the cycle is worth at both ends.

use super::{Candidate, Generator, Proposal};
use crate::inference::cycle::Cycle;
use tickproof_algebra::linear::Spread;
use tickproof_algebra::terms::{Poly, Q};

pub const RUIN: Generator = Generator { name: "martingales", propose };

fn propose(cycle: &Cycle, added: &Poly) -> Vec<Proposal> {
    let [down, up] = &cycle.distances()[..] else { return Vec::new() };
    // A plain template finds a polynomial.
    let value = between(cycle, added, down, &(down + up)).filter(Poly::has_applications);
    let candidate = |value: Poly| Candidate { invariant: cycle.invariant(&value), rounds: down * up };
    value.map(candidate).map(Proposal::Candidate).into_iter().collect()
}

/// What the cycle is worth at a `position` between 0 and `width`.
fn between(cycle: &Cycle, added: &Poly, position: &Poly, width: &Poly) -> Option<Poly> {
    let [x] = Vec::from_iter(&position.variables() & &cycle.effects.assigned)[..] else { return None };
    let images = cycle.images(position);
    let is_single = |image: Poly| (&image - position).as_constant().is_some_and(|step| step.abs() <= Q::ONE);
    if cycle.changes(width) || !position.slope(x).abs().is_one() || !images.values().all(is_single) {
        return None;
    }
    let sample = cycle.inside.samples(&[Spread::Large(0)], 1).pop()?;
    let change = |term: &Poly| Some(&cycle.mean(term)? - term);
    let steady = |term: Poly| Some(sample.case_of(&term)).filter(|term| !cycle.changes(term));
    let drift = steady(change(position)?)?;
    let moves = steady(&change(&position.power(2))? - &(position * &drift).scale(&Q::from(2)))?;
    let cost = steady(added - &change(&cycle.post)?)?;
    let at = |end: &Poly| {
        let there = &Poly::from(x) + &(end - position).scale(&position.slope(x));
        Some(cycle.inside.resolve_entailed(&cycle.finished.substitute(x, &there))).filter(|term| !cycle.changes(term))
    };
    let (first, last) = (at(&Poly::zero())?, at(width)?);
    if drift.is_zero() {
        let rounds = &(position * &(width - position)) * &moves.reciprocal();
        return Some(&(&first + &(&cost * &rounds)) + &(&(&(&last - &first) * position) * &width.reciprocal()));
    }
    let odds = &(&moves - &drift) * &(&moves + &drift).reciprocal();
    let martingale = |at: &Poly| &Poly::one() - &odds.raised_to(at);
    let chance = &martingale(position) * &martingale(width).reciprocal();
    let rounds = &(&(width * &chance) - position) * &drift.reciprocal();
    Some(&(&first + &(&cost * &rounds)) + &(&(&last - &first) * &chance))
}
