//! What one round adds, and how much nearer it brings the exit, at typical stores.

use super::fraction::Fraction;
use crate::inference::cycle::Cycle;
use tickproof_algebra::linear::{Region, Sample, Spread};
use tickproof_algebra::terms::{Function, Poly, Q, Test, Var};

/// Stores are sampled on both sides of at most this many tests of a round.
const MOST_TESTS: usize = 3;

/// How a cycle approaches one exit, in the case that one store lies in.
pub struct Drift {
    /// At least 1 while it runs. It is just 1 for a cycle that any round may end.
    pub distance: Poly,
    /// What is added for each unit of distance.
    pub rate: Fraction,
    /// The rounds for each unit of distance.
    pub rounds: Fraction,
    pub sample: Sample,
}

/// The different drifts of each distance that shrinks on average.
pub fn drifts(cycle: &Cycle, added: &Poly) -> Vec<Drift> {
    let mut drifts: Vec<Drift> = Vec::new();
    for (distance, loss) in mean_losses(cycle, &|term, non_negative| cycle.solved_mean(term, non_negative)) {
        let tests = cycle.inside.resolve(&(&loss + added)).tests();
        for sample in samples(&cycle.inside, &tests, cycle.effects.unit()) {
            let (loss, added) = (case_at(&loss, &sample), case_at(added, &sample));
            if sample.of(&loss).is_positive()
                && let Some(rate) = Fraction::new(&added, &loss, &sample)
                && let Some(rounds) = Fraction::new(&Poly::one(), &loss, &sample)
                && !drifts.iter().any(|known| known.distance == distance && known.rate.term() == rate.term())
            {
                drifts.push(Drift { distance: distance.clone(), rate, rounds, sample });
            }
        }
    }
    drifts
}

/// Each distance, with what a round takes off it on average. The first is 1, which loses the chance of stopping.
pub fn mean_losses(cycle: &Cycle, mean: &dyn Fn(&Poly, &Poly) -> Option<Poly>) -> Vec<(Poly, Poly)> {
    let Some(successors) = mean(&Poly::one(), &Poly::one()) else { return Vec::new() };
    let branches = |sample: &Sample| sample.of(&successors) > Q::ONE;
    if successors != Poly::one() && cycle.inside.samples(&[Spread::Large(0)], 1).iter().any(branches) {
        return Vec::new();
    }
    let stopping = mean(&cycle.running, &cycle.running).map(|next| (Poly::one(), &cycle.running - &next));
    let loss = |distance: Poly| {
        let loss = &(&successors * &distance) - &mean(&distance, &distance.norm())?;
        Some((distance, loss))
    };
    stopping.into_iter().chain(cycle.distances().into_iter().filter_map(loss)).collect()
}

/// The post-expectation where the cycle is expected to end, if it has applications and the variables
/// move at constant integer speeds.
pub fn projected_post(cycle: &Cycle, drift: &Drift) -> Option<Poly> {
    if !cycle.post.applications().into_iter().any(|atom| cycle.changes(&atom.into())) {
        return None;
    }
    let rounds = &drift.distance * &drift.rounds.term();
    let end = |&x: &Var| {
        let now = Poly::from(x);
        let speed = &case_at(&cycle.solved_mean(&now, &now)?, &drift.sample) - &now;
        let end = &(&speed * &rounds) + &now;
        (!cycle.changes(&speed) && end.is_integer()).then_some((x, end))
    };
    let ends: Option<Vec<_>> = cycle.post.variables().intersection(&cycle.effects.assigned).map(end).collect();
    Some(cycle.post.substitute_all(&ends?))
}

/// Large stores, and those among them on each side of the first few tests.
fn samples(region: &Region, tests: &[Test], unit: i64) -> Vec<Sample> {
    let sides = tests.iter().take(MOST_TESTS).flat_map(|test| [test.clone(), test.negated()]);
    // A narrow side is mostly the last step before the exit.
    let is_wide = |side: &Test| !side.form.is_linear() || region.and(side).range(&side.margin()).1.is_none();
    let halves = sides.filter(is_wide).map(|side| region.and(&side));
    [region.clone()].into_iter().chain(halves).flat_map(|part| part.samples(&[Spread::Large(0)], unit)).collect()
}

/// The term without guards in the sample's case, and with its quotients not rounded.
fn case_at(term: &Poly, sample: &Sample) -> Poly {
    let resolved = sample.case_of(term);
    let quotients = resolved.applications().into_iter().filter(|atom| atom.function == Function::Quotient);
    quotients.fold(resolved, |term, atom| {
        term.replace_applied(&atom, &(&atom.arguments[0] * &atom.arguments[1].reciprocal()))
    })
}
