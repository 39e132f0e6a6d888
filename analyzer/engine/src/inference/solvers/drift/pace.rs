//! What one iteration adds, and how much nearer it brings the exit, at typical stores.

use super::fraction::Fraction;
use crate::inference::context::{Context, Scope};
use crate::inference::rules::Loop;
use crate::inference::templates::{Effort, System};
use crate::proof::Question;
use std::rc::Rc;
use tickproof_algebra::linear::{Region, Sample, Spread};
use tickproof_algebra::terms::{Applied, Function, Poly, Test, Var};
use tickproof_certificate::Side;
use tickproof_certificate::flow::Point;

/// Stores are sampled on both sides of at most this many tests of the body.
const MOST_TESTS: usize = 3;

/// How a loop approaches its exit, in the case that one store lies in.
pub struct Pace {
    /// At least 1 while the loop runs. It is just 1 for a loop that any iteration may end.
    pub distance: Poly,
    /// The cost of an iteration and the growth of the post-expectation, for each unit of distance.
    pub rate: Fraction,
    /// The iterations for each unit of distance.
    pub slowness: Fraction,
    pub sample: Sample,
}

/// The different paces of the loop, for each distance that shrinks on average.
pub fn paces(cx: &Context, the_loop: &Loop) -> Vec<Pace> {
    let (question, region) = (&the_loop.question, &running_region(cx, the_loop));
    let drifts = drifts(cx, the_loop);
    let Some(after) = (!drifts.is_empty()).then(|| mean(cx, &the_loop.iteration(&question.post))).flatten() else {
        return Vec::new();
    };
    let added = &after - &question.post;
    let mut paces: Vec<Pace> = Vec::new();
    for (distance, drift) in drifts {
        let tests = region.resolve(&(&drift + &added)).tests();
        for sample in samples(region, &tests, the_loop.effects.unit()) {
            let (drift, added) = (case_at(&drift, &sample), case_at(&added, &sample));
            if sample.of(&drift).is_positive()
                && let Some(rate) = Fraction::new(&added, &drift, &sample)
                && let Some(slowness) = Fraction::new(&Poly::one(), &drift, &sample)
                && !paces.iter().any(|pace| pace.distance == distance && pace.rate.term() == rate.term())
            {
                paces.push(Pace { distance: distance.clone(), rate, slowness, sample });
            }
        }
    }
    paces
}

/// Γ at the start of the body, with the guard's tests. Γ lacks those on variables that the body overwrites.
pub fn running_region(cx: &Context, the_loop: &Loop) -> Region {
    let inside = cx.model.invariant(Point::before(the_loop.body)).clone();
    let is_needed = |test: &Test| the_loop.running.cofactor(&test.negated()).is_zero();
    the_loop.guard_tests().into_iter().filter(is_needed).fold(inside, |region, test| region.and(&test))
}

/// The post-expectation where the loop is expected to end, if it has applications and the variables
/// move at constant integer speeds.
pub fn projected_post(cx: &Context, the_loop: &Loop, pace: &Pace) -> Option<Poly> {
    let (question, effects) = (&the_loop.question, the_loop.effects);
    let is_changed = |atom: &Rc<Applied>| atom.variables.iter().any(|x| effects.assigned.contains(x));
    question.post.applications().iter().any(is_changed).then_some(())?;
    let iterations = &pace.distance * &pace.slowness.term();
    let end = |&x: &Var| {
        let next = mean(cx, &question.upper_value(x.into()).about(the_loop.body))?;
        let speed = &case_at(&next, &pace.sample) - &x.into();
        let end = &(&speed * &iterations) + &x.into();
        (speed.variables().is_disjoint(&effects.assigned) && end.is_integer()).then_some((x, end))
    };
    let ends: Option<Vec<_>> = question.post.variables().intersection(&effects.assigned).map(end).collect();
    Some(question.post.substitute_all(&ends?))
}

/// Each distance, with what an iteration takes off it on average.
fn drifts(cx: &Context, the_loop: &Loop) -> Vec<(Poly, Poly)> {
    let is_straight = cx.model.effects(the_loop.body).is_straight();
    let changes = |test: &Test| test.form.is_linear() && test.form.factors().any(|f| the_loop.effects.changes(f));
    let distances = the_loop.guard_tests().into_iter().filter(changes).map(|test| test.margin().shift(1));
    // An inner loop takes only a post-expectation that is never negative.
    let measures = distances.map(|distance| (if is_straight { distance.clone() } else { distance.norm() }, distance));
    let drift = |(measure, distance): (Poly, Poly)| {
        let next = mean(cx, &the_loop.question.upper_value(measure.clone()).about(the_loop.body))?;
        Some((distance, &measure - &next))
    };
    [(the_loop.running.clone(), Poly::one())].into_iter().chain(measures).filter_map(drift).collect()
}

/// What the body makes of a post-expectation, with a quotient where a draw's mean is one.
fn mean(cx: &Context, question: &Question) -> Option<Poly> {
    let mut scratch = System::new(Effort::LEAST);
    scratch.divides_means = true;
    let step =
        cx.answer_in(&mut Scope::Open(&mut scratch), &Question { side: Side::Upper, ..question.clone() }).ok()?;
    (!step.pre.has_unknowns()).then(|| step.pre.clone())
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
    let resolved = term.resolve(|test| Some(!sample.of(&test.margin()).is_negative()));
    let quotients = resolved.applications().into_iter().filter(|atom| atom.function == Function::Quotient);
    quotients.fold(resolved, |term, atom| {
        term.replace_applied(&atom, &(&atom.arguments[0] * &atom.arguments[1].reciprocal()))
    })
}
