//! Dropping the guards that the laws of applications make idle, as in [n > 0]·bits(n).

use tickproof_algebra::budget::work;
use tickproof_algebra::inequality::Prover;
use tickproof_algebra::linear::{Region, Spread};
use tickproof_algebra::terms::{Guarded, Poly};

/// The work for showing that one guard is idle.
const WORK: u64 = 60_000;
/// The most guards of one term that are tried.
const MOST_GUARDS: usize = 6;

/// An equal term on the region, with as few guards around applications as can be shown to do.
pub(super) fn without_idle_guards(mut term: Poly, region: &Region) -> Poly {
    let mut kept = Vec::new();
    for _ in 0..MOST_GUARDS {
        // A norm is worth keeping while it shows that the whole is not negative.
        let keeps_norms = term.is_evident() || term.tests().iter().all(|test| !test.form.has_applications());
        let is_suspect = |guarded: &Guarded| {
            !kept.contains(&guarded.key) && if guarded.is_norm { !keeps_norms } else { guarded.has_applications }
        };
        let Some(guarded) = term.guarded_terms().into_iter().rfind(|guarded| is_suspect(guarded)) else { break };
        let candidates = [guarded.body.clone(), Poly::zero(), guarded.body.norm()];
        // The norm of a term with guards or parameters would read worse than the bracket.
        let count = if guarded.is_norm || guarded.body.has_guards() || !guarded.is_integer { 2 } else { 3 };
        let mut shorter = candidates[..count].iter().map(|by| term.replace_guarded(guarded.key, by));
        match shorter.find(|shorter| are_equal(shorter, &term, region)) {
            Some(shorter) => term = shorter,
            None => kept.push(guarded.key),
        }
    }
    term
}

fn are_equal(a: &Poly, b: &Poly, region: &Region) -> bool {
    let gap = a - b;
    let sides = gap.tests().into_iter().take(2).flat_map(|test| [region.and(&test), region.and(&test.negated())]);
    let mut samples = sides.flat_map(|side| side.samples(&[Spread::Corner, Spread::Medium(0)], 1));
    let is_proved = |goal: &Poly| Prover::default().prove(goal, region).is_some();
    samples.all(|sample| sample.of(&gap).is_zero())
        && work::attempt(WORK, || is_proved(&gap) && is_proved(&-&gap)) == Ok(true)
}
