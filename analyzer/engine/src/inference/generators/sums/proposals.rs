//! The sum as it stands, and then templates of its atoms.

use super::chain::{Total, total};
use super::drift::{Drift, drifts, projected_post};
use crate::inference::cycle::Cycle;
use crate::inference::generators::{Basis, Candidate, Generator, Proposal};
use tickproof_algebra::terms::{Function, Poly};
use tickproof_certificate::Mode;

pub const SUMS: Generator = Generator { name: "sums", propose };

fn propose(cycle: &Cycle, added: &Poly) -> Vec<Proposal> {
    let drifts = if added.has_unknowns() { Vec::new() } else { drifts(cycle, added) };
    let mut totals: Vec<_> = drifts.iter().map(|drift| (drift, total(drift, &drift.rate, cycle.effects))).collect();
    // A plain template finds a polynomial in integers, with its pieces.
    let is_special = |term: &Poly| term.has_applications() || !term.is_discrete();
    totals.retain(|(_, total)| total.atoms.iter().chain([&cycle.post]).any(is_special));
    if let Some((drift, total)) = totals.first_mut()
        && !(cycle.effects.ticks && cycle.question.mode == Mode::Cost)
        && let Some(post) = projected_post(cycle, drift)
    {
        total.sum = Some(&post - &cycle.post);
    }
    let candidates = totals.iter().filter_map(|(drift, total)| {
        let invariant = cycle.invariant(&(&cycle.post + total.sum.as_ref()?));
        Some(Proposal::Candidate(Candidate { invariant, rounds: &drift.distance * &drift.rounds.term() }))
    });
    // Atoms that the cycle leaves alone make the smaller linear program, so they are tried alone first.
    let all = totals.iter().map(|(_, total)| total);
    let steady = all.clone().filter(|total| !total.atoms.iter().any(|atom| cycle.changes(atom)));
    let mut families = vec![distinct_atoms(steady), distinct_atoms(all)];
    families.extend(totals.is_empty().then(|| harmonic_atoms(cycle, added)));
    families.retain(|atoms| !atoms.is_empty());
    families.dedup();
    repetition(cycle, added)
        .into_iter()
        .chain(candidates)
        .chain(families.into_iter().map(|atoms| Proposal::Template(Basis::matching(added).with_atoms(atoms))))
        .collect()
}

/// Rounds that all add the same, times their number. A template would solve their inner cycles again.
fn repetition(cycle: &Cycle, added: &Poly) -> Option<Proposal> {
    (cycle.inner_cycles().next().is_some() && !cycle.changes(added) && !added.has_unknowns()).then_some(())?;
    let counts = |drift: &Drift| Some(drift.distance.norm().scale(&drift.rounds.term().as_constant()?));
    let rounds = drifts(cycle, &Poly::zero()).iter().find_map(counts)?;
    let each = if added.is_evident() { added.clone() } else { added.norm() };
    Some(Proposal::Candidate(Candidate { invariant: cycle.invariant(&(&cycle.post + &(&rounds * &each))), rounds }))
}

/// The number of rounds up to the exit, if it has a closed form.
pub fn rounds_left(cycle: &Cycle, drift: &Drift) -> Option<Poly> {
    total(drift, &drift.rounds, cycle.effects).sum
}

fn distinct_atoms<'t>(totals: impl Iterator<Item = &'t Total>) -> Vec<Poly> {
    let mut atoms: Vec<Poly> = Vec::new();
    for atom in totals.flat_map(|total| &total.atoms) {
        if atom.has_applications() && !atoms.contains(atom) {
            atoms.push(atom.clone());
        }
    }
    atoms
}

/// Where calls branch there is no drift, but a cost of 1/n still adds up to H(n).
fn harmonic_atoms(cycle: &Cycle, added: &Poly) -> Vec<Poly> {
    let divisors = added.applications().into_iter().filter(|atom| atom.function == Function::Reciprocal);
    let sizes = divisors.map(|atom| atom.arguments[0].clone());
    sizes.filter(|size| size.is_linear() && size.is_integer() && cycle.changes(size)).map(|n| n.harmonic()).collect()
}
