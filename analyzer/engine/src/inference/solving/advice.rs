//! What to tell a person of a cycle that has no bound, or a loose one.

use crate::inference::cycle::Cycle;
use crate::inference::generators::sums::mean_losses;
use crate::inference::simplify::shortest_text;
use tickproof_algebra::budget::work;
use tickproof_algebra::linear::{Sample, Spread};
use tickproof_algebra::terms::{Poly, Q};

/// The work for the probes. It is not charged to the search, which advice must not change.
const ADVISING_WORK: u64 = 300_000;

/// Sentences on what one round does to each distance from an exit, and on the kind of invariant that this calls for.
pub fn advice<'c>(cycle: impl FnOnce() -> Cycle<'c>) -> Vec<String> {
    work::unrecorded(ADVISING_WORK, || sentences(&cycle())).unwrap_or_default()
}

fn sentences(cycle: &Cycle) -> Vec<String> {
    let (names, inside) = (&cycle.model().names, &cycle.inside);
    let show = |term: &Poly| shortest_text(term, inside, names);
    let is_written = |term: &Poly| term.variables().into_iter().all(|variable| cycle.model().is_written(variable));
    let samples = inside.samples(&[Spread::Medium(0), Spread::Large(0), Spread::Large(1)], cycle.effects.unit());
    let successors = cycle.mean(&Poly::one()).and_then(|mean| inside.resolve(&mean).as_constant());
    let branching = successors.filter(|calls| *calls > Q::ONE);
    let mut sentences = Vec::from_iter(branching.map(|calls| format!("one call makes {calls} more on average")));
    let (mut falling, mut varying) = (None, None);
    for (distance, loss) in mean_losses(cycle, &|term, _| cycle.mean(term)) {
        let change = inside.resolve_entailed(&-&loss);
        if distance == Poly::one() || !is_written(&distance) || !is_written(&change) {
            continue;
        }
        let (name, step) = (show(&distance), show(&change));
        sentences.push(format!("it ends when {name} reaches 0, which one round changes by {step} on average"));
        let falls = |sample: &Sample| sample.of(&change).is_negative();
        match change.as_constant() {
            Some(constant) if constant.is_negative() => falling = Some(name),
            None if samples.iter().any(falls) || !cycle.changes(&change) => varying = Some(step),
            _ => {}
        }
    }
    sentences.dedup();
    sentences.push(match (falling, varying) {
        (Some(distance), _) => {
            format!("an invariant must pay for what the rounds add: try max(0, {distance}) times the dearest round")
        }
        (None, Some(change)) => format!("an invariant needs a fact or an assumption that keeps {change} below 0"),
        (None, None) => "no distance to an exit is seen to fall: an invariant needs a term that is never negative, \
                         and that each round lowers on average by what it pays"
            .into(),
    });
    sentences
}
