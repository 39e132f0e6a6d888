//! A user's claim, generalised. It speaks of the inputs, and the invariant is often the same formula of what is left to do.

use super::{Basis, Candidate, Generator, Proposal};
use crate::inference::cycle::Cycle;
use tickproof_algebra::linear::Spread;
use tickproof_algebra::terms::{Poly, Var};
use tickproof_certificate::syntax::Command;

pub const CLAIM: Generator = Generator { name: "the claim", propose };

fn propose(cycle: &Cycle, added: &Poly) -> Vec<Proposal> {
    let Some(claim) = cycle.cx.claim.get() else { return Vec::new() };
    let claim = claim.substitute_all(&copies(cycle));
    let Some(sample) = cycle.inside.samples(&[Spread::Large(0)], cycle.effects.unit()).pop() else { return Vec::new() };
    let (formula, distances) = (sample.case_of(&claim), cycle.distances());
    let mut formulas = vec![formula.clone()];
    for distance in &distances {
        let limits = &(&distance.variables() & &formula.variables()) - &cycle.effects.assigned;
        for limit in limits.into_iter().filter(|&limit| distance.slope(limit).is_one()) {
            // What the rounds that are left would cost by themselves, and what the earlier ones leave of the whole.
            formulas.push(formula.substitute(limit, distance));
            formulas.push(&formula - &formula.substitute(limit, &(&Poly::from(limit) - distance)));
        }
    }
    let rounds = distances.first().cloned().unwrap_or_else(Poly::one);
    let running = formulas.iter().flat_map(|formula| [&cycle.post + formula, formula.clone()]);
    let mut invariants: Vec<_> = running.map(|running| cycle.invariant(&running)).chain([claim]).collect();
    invariants.dedup();
    let candidates = invariants.into_iter().map(|invariant| Candidate { invariant, rounds: rounds.clone() });
    let templates = formulas.iter().filter(|formula| cycle.changes(formula)).map(|formula| {
        let terms = formula.terms().iter().map(|(monomial, _)| Poly::from(monomial.clone()));
        Basis { extras: terms.filter(|term| !term.is_linear()).collect(), ..Basis::matching(added) }
    });
    let templates = templates.filter(|basis| !basis.extras.is_empty());
    candidates.map(Proposal::Candidate).chain(templates.map(Proposal::Template)).collect()
}

/// For each input that the cycle gets only as a copy, such as an argument, that copy.
fn copies(cycle: &Cycle) -> Vec<(Var, Poly)> {
    let model = cycle.model();
    let copy = |place| {
        let Command::Assign(target, value) = &model.program[place] else { return None };
        let (target, value) = (model.names.var(target), model.names.poly(value));
        let input = value.variables().pop_first().filter(|&input| value == input.into())?;
        let is_passed = model.is_live(cycle.head, target) && !model.is_live(cycle.head, input);
        is_passed.then(|| (input, target.into()))
    };
    let mut copies: Vec<(Var, Poly)> = model.program.places().filter_map(copy).collect();
    copies.sort_by_key(|(input, _)| *input);
    copies.dedup_by_key(|(input, _)| *input);
    copies
}
