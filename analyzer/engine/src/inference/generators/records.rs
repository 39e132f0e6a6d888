//! The maximum of many draws, by max ≤ t + Σ⟨X − t⟩. What a round adds fades as a power of the record so far, so a
//! threshold t that is logarithmic in the rounds makes the sum a constant.

use super::{Candidate, Generator, Proposal};
use crate::inference::cycle::Cycle;
use tickproof_algebra::linear::Spread;
use tickproof_algebra::terms::{Function, Poly, Q};

pub const RECORDS: Generator = Generator { name: "records", propose };

fn propose(cycle: &Cycle, added: &Poly) -> Vec<Proposal> {
    cycle.distances().into_iter().filter_map(|rounds| above_threshold(cycle, added, rounds)).collect()
}

fn above_threshold(cycle: &Cycle, added: &Poly, rounds: Poly) -> Option<Proposal> {
    let sample = cycle.inside.samples(&[Spread::Large(0)], 1).pop()?;
    let added = sample.case_of(added);
    let fading = added.applications().into_iter().find(|atom| atom.function == Function::Power)?;
    let [record] = Vec::from_iter(&fading.arguments[1].variables() & &cycle.effects.assigned)[..] else { return None };
    let base = fading.arguments[0].as_constant().filter(|base| base.is_positive() && *base < Q::ONE)?;
    let steps_to_halve = Q::from((-1.0 / base.to_f64().log2()).ceil() as i64);
    let all_rounds = rounds.partition(|monomial, _| !monomial.is_empty() && !cycle.effects.touches(monomial)).0;
    let threshold = Some(all_rounds.bits().scale(&steps_to_halve)).filter(|threshold| !threshold.is_zero())?;
    let raised = sample.case_of(&cycle.post).substitute(record, &Poly::from(record).max(&threshold));
    let sum = &rounds.norm() * &added.substitute(record, &threshold);
    Some(Proposal::Candidate(Candidate { invariant: &raised + &sum, rounds }))
}
