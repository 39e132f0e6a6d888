//! Witnesses for lower invariants with applications.

use super::chain::total;
use super::fraction::Fraction;
use super::pace::paces;
use crate::inference::answer::Stop;
use crate::inference::context::{Context, Scope};
use crate::inference::rules::{Loop, proved};
use crate::inference::solvers::polynomial;
use crate::proof::Step;
use tickproof_algebra::terms::Poly;
use tickproof_certificate::flow::Point;

/// Adds to a lower loop step a V ≥ 0 that pays for the invariant in every iteration.
///
/// The invariant times the iterations that are left is one, unless the loop can move away from its
/// exit. Then its variance must be paid for too, which takes the square of the slowness.
pub fn add_witness(cx: &Context, step: &mut Step) -> Result<(), Stop> {
    let (lower, counting) = (step.pre.clone(), step.question.upper_value(Poly::zero()));
    let mut atoms = Vec::new();
    if lower.has_applications() {
        let the_loop = Loop::new(cx.model, &counting);
        let inside = cx.model.invariant(Point::before(the_loop.body)).resolve(&lower);
        for pace in paces(cx, &the_loop) {
            let Some(iterations) = total(&pace, &pace.slowness, the_loop.effects).sum else { continue };
            let product = &inside * &iterations;
            // Integer denominators are at least 1. Without them, no harmonic numbers are multiplied.
            let is_crude_shorter =
                pace.slowness.factors.iter().any(|f| f.factors().any(|f| the_loop.effects.changes(f)));
            let rational = pace.slowness.factors.iter().filter(|factor| !factor.is_discrete()).cloned().collect();
            let slowest = Fraction { factors: rational, ..pace.slowness.clone() }.term();
            let crude = is_crude_shorter.then(|| &(&inside * &pace.distance) * &slowest);
            let mut candidates = crude.iter().chain([&product]).map(|term| the_loop.while_running(term).poly);
            if candidates.any(|witness| add_given(cx, step, &the_loop, witness).is_some()) {
                return Ok(());
            }
            let slowness = pace.slowness.term();
            atoms.extend([product.clone(), inside.clone(), &inside * &slowness.power(2), iterations]);
        }
    }
    if !atoms.is_empty() && polynomial::add_witness_of_atoms(cx, step, atoms).is_ok() {
        return Ok(());
    }
    polynomial::add_witness(cx, step, &lower)
}

fn add_given(cx: &Context, step: &mut Step, the_loop: &Loop, witness: Poly) -> Option<()> {
    let sign = proved(cx, the_loop.head, witness.clone())?;
    let body = cx.answer_in(&mut Scope::Closed, &the_loop.iteration(&witness)).ok()?;
    let pays = proved(cx, the_loop.head, the_loop.while_running(&(&witness - &(&step.pre + &body.pre))).poly)?;
    step.premises.push(body);
    step.goals.extend([sign, pays]);
    Some(())
}
