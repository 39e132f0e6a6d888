//! Costs that depend on where a counter stands: on its remainder, or on a slowly growing function of it.

use super::scales::margins;
use super::{Basis, Generator, Proposal};
use crate::inference::cycle::Cycle;
use tickproof_algebra::terms::{Factor, Function, Poly, Test};

pub const PERIODS: Generator = Generator { name: "periods", propose };

fn propose(cycle: &Cycle, added: &Poly) -> Vec<Proposal> {
    if !added.has_applications() && !cycle.mean(&cycle.running).is_some_and(|mean| mean.has_applications()) {
        return Vec::new();
    }
    let margins = margins(cycle);
    let mut passes: Vec<_> = cycle.tests().iter().filter_map(|test| passes(cycle, &margins, test)).collect();
    passes.dedup();
    let families = [passes, in_dearest_round(cycle, &margins, added)].into_iter().filter(|atoms| !atoms.is_empty());
    families.map(|atoms| Proposal::Template(Basis::matching(added).with_atoms(atoms))).collect()
}

/// How often a counter will yet pass the remainder that this test asks for.
fn passes(cycle: &Cycle, margins: &[Poly], test: &Test) -> Option<Poly> {
    let applied = test.form.factors().find_map(Factor::applied)?;
    let (Function::Quotient, [dividend, period]) = (applied.function, &applied.arguments[..]) else { return None };
    let remainder = dividend.remainder(period);
    let residue = [&remainder - &test.margin(), &remainder + &test.margin()]
        .into_iter()
        .find(|gap| gap.as_constant().is_some())?;
    let [least, greatest] = extremes(cycle, margins, dividend)?;
    let passed = |value: &Poly| (value - &residue).quotient(period);
    (!cycle.changes(period)).then(|| &passed(&greatest) - &passed(&least.shift(-1)))
}

/// Each `bits` or `isqrt` in the cost of a round, at the greatest value that its argument will have.
fn in_dearest_round(cycle: &Cycle, margins: &[Poly], added: &Poly) -> Vec<Poly> {
    let slow = added.applications().into_iter().filter(|atom| matches!(atom.function, Function::Bits | Function::Root));
    let dearest = slow.filter_map(|atom| {
        let [_, greatest] = extremes(cycle, margins, &atom.arguments[0])?;
        (greatest != atom.arguments[0]).then(|| atom.function.of(&[greatest]))
    });
    dearest.collect()
}

/// The least and the greatest value of a term from now on, if it moves with a counter that an exit bounds.
fn extremes(cycle: &Cycle, margins: &[Poly], term: &Poly) -> Option<[Poly; 2]> {
    term.variables().intersection(&cycle.effects.assigned).find_map(|&x| {
        let margin = margins.iter().find(|margin| margin.is_linear() && margin.slope(x).abs().is_one())?;
        let last = term.substitute(x, &(&Poly::from(x) - &margin.scale(&margin.slope(x))));
        let grows = term.slope(x).is_positive() == margin.slope(x).is_negative();
        Some(if grows { [term.clone(), last] } else { [last, term.clone()] })
    })
}
