//! What to tell a person of a cycle that has no bound, or a loose one.

use crate::inference::cycle::Cycle;
use crate::inference::generators::sums::mean_losses;
use crate::inference::simplify::simplified;
use crate::inference::trace::show_term;
use tickproof_algebra::budget::work;
use tickproof_algebra::linear::Spread;
use tickproof_algebra::terms::{Poly, Q};

/// The work for the probes. It is not charged to the search, which advice must not change.
const ADVISING_WORK: u64 = 300_000;

/// Sentences on what one round does to each distance from an exit, and on the kind of invariant that this calls for.
pub fn advice<'c>(cycle: impl FnOnce() -> Cycle<'c>) -> Vec<String> {
    work::unrecorded(ADVISING_WORK, || sentences(&cycle())).unwrap_or_default()
}

fn sentences(cycle: &Cycle) -> Vec<String> {
    let is_written =
        |term: &Poly| term.variables().into_iter().all(|variable| cycle.model().names.name(variable).is_input());
    let show = |term: &Poly| show_term(cycle.cx, term);
    let samples = cycle.inside.samples(&[Spread::Medium(0), Spread::Large(0), Spread::Large(1)], cycle.effects.unit());
    let (mut sentences, mut falling, mut varying) = (Vec::new(), None, None);
    let successors =
        cycle.mean(&Poly::one()).map(|mean| cycle.inside.resolve(&mean)).and_then(|mean| mean.as_constant());
    sentences.extend(
        successors.filter(|calls| *calls > Q::ONE).map(|calls| format!("one call makes {calls} more on average")),
    );
    for (distance, loss) in
        mean_losses(cycle, &|term, _| cycle.mean(term)).into_iter().filter(|(distance, _)| is_written(distance))
    {
        let loss = simplified(&cycle.inside.resolve_entailed(&loss), &cycle.inside);
        let is_positive = samples.iter().map(|sample| sample.of(&loss).is_positive()).collect::<Vec<_>>();
        if distance == Poly::one() || !is_written(&loss) {
            continue;
        }
        let change = -&loss;
        sentences.push(format!(
            "it ends when {} reaches 0, which one round changes by {} on average",
            show(&distance),
            show(&change)
        ));
        match loss.as_constant() {
            Some(constant) if constant.is_positive() => falling = Some(distance),
            None if is_positive.contains(&true) || !cycle.changes(&loss) => varying = Some(change),
            _ => {}
        }
    }
    sentences.push(match (falling, varying) {
        (Some(distance), _) => format!("the rounds are few, so an invariant must pay for what they add: try {} times the dearest round", show(&distance.norm())),
        (None, Some(change)) => format!("an invariant needs a fact or an assumption that keeps {} below 0", show(&change)),
        (None, None) => "no distance to an exit is seen to fall: an invariant needs a term that is never negative, and that each round lowers on average by what it pays".into(),
    });
    sentences
}
