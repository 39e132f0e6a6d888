//! The solution of the recurrence, as a candidate.

use super::closure::{Counter, Recurrence};
use super::coordinates::Coordinates;
use super::{absorption, sequences};
use crate::inference::cycle::Cycle;
use crate::inference::generators::{Candidate, Generator, Proposal};
use tickproof_algebra::terms::Poly;

pub const RECURRENCES: Generator = Generator { name: "recurrences", propose };

fn propose(cycle: &Cycle, added: &Poly) -> Vec<Proposal> {
    // A plain template finds a linear term in integers, with its pieces. It cannot show that a square is never negative.
    let is_special =
        |term: &Poly| !term.is_discrete() || term.has_applications() || term.degree().max(cycle.post.degree()) > 1;
    let total = total_over_rounds(cycle, added).filter(is_special);
    let candidate = |total: Poly| Candidate {
        invariant: cycle.invariant(&(&cycle.post + &total)),
        rounds: cycle.distances().pop().unwrap_or_else(Poly::one),
    };
    total.map(candidate).map(Proposal::Candidate).into_iter().collect()
}

/// The expected sum of a term over the rounds that are left, if it has a closed form.
pub fn total_over_rounds(cycle: &Cycle, term: &Poly) -> Option<Poly> {
    let mut coordinates = Coordinates::new(cycle).filter(|_| !term.has_unknowns() && cycle.peers().is_empty())?;
    let Some(counter) = Counter::of(&coordinates) else {
        let recurrence = Recurrence::new(&coordinates, None, term)?;
        return Some(recurrence.term(&absorption::solve(&coordinates, &recurrence)?));
    };
    coordinates.counter = Some(counter.variable);
    let solve = |coordinates: &Coordinates| {
        sequences::solve(coordinates, &counter, &Recurrence::new(coordinates, Some(&counter), term)?)
    };
    solve(&coordinates).or_else(|| {
        // A chain that never returns to a state is triangular only in all its indicators.
        coordinates.has_all_indicators = true;
        coordinates.has_wide_variables().then(|| solve(&coordinates))?
    })
}
