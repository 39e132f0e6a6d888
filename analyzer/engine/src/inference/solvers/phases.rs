//! The phase solver: a walk that drifts out of a phase, but may step back into it.
//!
//! From a distance d it returns with a chance of about r^d, where r < 1 is the root of its characteristic
//! equation. No polynomial decays so: one must charge every later iteration for a return.

use super::growth::least_root;
use super::polynomial::{crossings, upper_with_shape};
use super::solver::{Declined, Problem, Solver, Subject};
use crate::inference::answer::Found;
use crate::inference::context::Context;
use crate::inference::rules::Loop;
use crate::inference::templates::{Shape, VERY_LOOSE, active_variables, add_distinct, written_tests};
use std::collections::BTreeSet;
use tickproof_algebra::budget::work;
use tickproof_algebra::linear::Spread;
use tickproof_algebra::terms::{Factor, Poly, Q, Sense, Test};
use tickproof_certificate::flow::Point;
use tickproof_certificate::{Mode, Side};

const PROBING_WORK: u64 = 100_000;
const SOLVING_WORK: u64 = 2_000_000;
const MOST_BOUNDARIES: usize = 3;
/// A longer step would make the characteristic equation's degree too high.
const LONGEST_STEP: i64 = 64;
/// The base is rounded up by at most one part in this many of its distance from 1.
const ACCURACY: i64 = 30;

/// Bounds a loop's cost by a polynomial in each phase, and a decaying power beyond the phase's boundary.
pub struct Phases;

impl Solver for Phases {
    fn name(&self) -> &'static str {
        "phase"
    }

    fn solve(&self, problem: &Problem) -> Result<Found, Declined> {
        let Problem { cx, question, subject, best } = *problem;
        problem.unless_settled()?;
        if best.is_some_and(|best| best.has_slack_within(VERY_LOOSE)) {
            return Err(Declined::because("the bound so far will do"));
        }
        let (Subject::Loop(the_loop), Side::Upper, Mode::Cost) = (subject, question.side, question.mode) else {
            return Err(Declined::because("it bounds the cost of loops from above"));
        };
        let is_suited = question.post.is_zero() && cx.model.effects(the_loop.body).is_straight();
        let tails = is_suited.then(|| work::attempt(PROBING_WORK, || tails(cx, the_loop)).ok()).flatten();
        let Some(tails) = tails.filter(|tails| !tails.is_empty()) else {
            return Err(Declined::because("no walk returns to a phase"));
        };
        let cost = cx.answer(&the_loop.iteration(&Poly::zero()))?.pre.clone();
        Ok(upper_with_shape(cx, the_loop, &shape(cx, the_loop, &tails, cost), &the_loop.running, SOLVING_WORK)?)
    }
}

/// The side of a test that a walk drifts into, and the chance that it comes back.
struct Tail {
    side: Test,
    chance: Poly,
}

fn shape(cx: &Context, the_loop: &Loop, tails: &[Tail], cost: Poly) -> Shape {
    let mut splits = the_loop.running.tests();
    add_distinct(&mut splits, tails.iter().map(|tail| tail.side.clone()));
    // The loop may end before the walk gets to the boundary.
    let crossings = crossings(cx, the_loop, &splits, Sense::AtLeast);
    add_distinct(&mut splits, crossings);
    let (sources, none) = ([cost], BTreeSet::new());
    let variables =
        active_variables(cx.model, the_loop.head, the_loop.effects, (none.clone(), &none), &sources, &splits);
    let matching = Shape::matching(&sources, variables, the_loop.effects);
    let constants = || matching.parameters.iter().map(|parameter| Poly::from(parameter.clone()));
    let extras = tails.iter().flat_map(|tail| constants().map(|constant| (&constant * &tail.chance).given(&tail.side)));
    Shape { splits, extras: extras.collect(), ..matching.clone() }
}

fn tails(cx: &Context, the_loop: &Loop) -> Vec<Tail> {
    let (guard, mut boundaries) = (the_loop.running.variables(), Vec::<Test>::new());
    for test in written_tests(cx.model, the_loop.effects) {
        let variables = test.form.variables();
        let walks = test.form.is_linear()
            && test.form.is_integer()
            && variables.iter().any(|x| the_loop.effects.assigned.contains(x) && !guard.contains(x))
            && variables.iter().all(|&x| cx.model.is_live(the_loop.head, x));
        add_distinct(&mut boundaries, walks.then_some(test));
    }
    let sides = boundaries.into_iter().take(MOST_BOUNDARIES).flat_map(|test| [test.negated(), test]);
    let tail = |side: Test| {
        let base = decay(&steps(cx, the_loop, &side)?)?;
        Some(Tail { chance: Poly::from(base).raised_to(&side.margin()), side })
    };
    sides.filter_map(tail).collect()
}

/// The changes of a test's margin in one iteration, with their chances, far on the side where it holds.
fn steps(cx: &Context, the_loop: &Loop, side: &Test) -> Option<Vec<(i64, Q)>> {
    let margin = side.margin();
    let far = cx.model.invariant(Point::before(the_loop.body)).meet(&Test::new(&margin.shift(-LONGEST_STEP)))?;
    let sample = far.samples(&[Spread::Medium(0)], 1).pop()?;
    // Any base shows the steps, in its exponents.
    let power = Poly::from(Q::ratio(1, 2)).raised_to(&margin);
    let earlier = cx.answer(&the_loop.question.upper_value(power).about(the_loop.body)).ok()?;
    let earlier = earlier.pre.resolve(|test| Some(!sample.of(&test.margin()).is_negative()));
    let steps = earlier.terms().iter().map(|(monomial, chance)| {
        let [Factor::Applied(power)] = &monomial[..] else { return None };
        let step = (power.arguments.get(1)? - &margin).as_constant()?.to_i64()?;
        (step.abs() <= LONGEST_STEP).then(|| (step, chance.clone()))
    });
    steps.collect()
}

/// A short r < 1 such that a step does not raise the mean of r^margin, if some step goes back.
fn decay(steps: &[(i64, Q)]) -> Option<Q> {
    steps.iter().any(|(step, _)| *step < 0).then_some(())?;
    let power = |r: &Q, step: i64| {
        let factor = if step < 0 { r.recip() } else { r.clone() };
        (0..step.abs()).fold(Q::ONE, |product, _| &product * &factor)
    };
    let gain = |r: &Q| steps.iter().fold(Q::ZERO, |sum, (step, chance)| &sum + &(chance * &power(r, *step)));
    let root = least_root(&|r| gain(r).cmp(&Q::ONE)).filter(|root| root.high < Q::ONE)?;
    if root.low == root.high {
        return Some(root.high);
    }
    let allowed = &(&Q::ONE - &root.high) / &Q::from(ACCURACY);
    let unit = std::iter::successors(Some(Q::ONE), |unit| Some(unit / &Q::from(10))).find(|unit| *unit <= allowed)?;
    Some(&(&root.high / &unit).ceil() * &unit)
}
