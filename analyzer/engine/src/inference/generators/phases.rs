//! A walk that drifts out of a phase, but may step back into it.
//!
//! From a distance d it returns with a chance of about r^d, where r < 1 is the root of its characteristic
//! equation, as in Lundberg's inequality. No polynomial decays so: one must charge every later round for a return.

use super::powers::{LONGEST_STEP, least_root};
use super::{Basis, Generator, Proposal, crossings};
use crate::inference::cycle::Cycle;
use crate::inference::templates::{Shape, add_distinct, add_new_forms, written_tests};
use std::collections::BTreeSet;
use tickproof_algebra::linear::Spread;
use tickproof_algebra::terms::{Function, Poly, Q, Sense, Test};

const MOST_BOUNDARIES: usize = 3;
/// The base is rounded up by at most one part in this many of its distance from 1.
const ACCURACY: i64 = 30;

pub const PHASES: Generator = Generator { name: "phases", propose };

fn propose(cycle: &Cycle, added: &Poly) -> Vec<Proposal> {
    let guarding: BTreeSet<_> = cycle.exits.iter().flat_map(|exit| exit.form.variables()).collect();
    let walks = |test: &&Test| {
        test.form.is_linear()
            && test.form.is_integer()
            && cycle.carried().any(|x| test.form.mentions(x) && !guarding.contains(&x))
    };
    // The tests that a round makes after its step all lie near the one that is written.
    let mut boundaries = written_tests(cycle.model(), cycle.effects);
    boundaries.retain(|written| cycle.tests().iter().any(|test| test.key == written.key));
    add_new_forms(&mut boundaries, cycle.tests().iter().cloned());
    let sides = boundaries.iter().filter(walks).take(MOST_BOUNDARIES).flat_map(|test| [test.negated(), test.clone()]);
    let tails: Vec<_> = sides.filter_map(|side| Some((decay(cycle, &side)?, side))).collect();
    if tails.is_empty() {
        return Vec::new();
    }
    let mut splits = cycle.exits.clone();
    add_distinct(&mut splits, tails.iter().map(|(_, side)| side.clone()));
    // The cycle may end before the walk gets to the boundary.
    let crossings = crossings(cycle, &splits, Sense::AtLeast);
    add_new_forms(&mut splits, crossings);
    let constants = Shape::matching(std::slice::from_ref(added), guarding, cycle.effects).parameters;
    let extras = tails.iter().flat_map(|(base, side)| {
        let chance = Poly::from(base.clone()).raised_to(&side.margin());
        constants.iter().map(move |constant| (&Poly::from(constant.clone()) * &chance).given(side))
    });
    vec![Proposal::Template(Basis { splits, extras: extras.collect(), ..Basis::matching(added) })]
}

/// A short r < 1 such that a round does not raise the mean of r^margin, far on this side of a test.
fn decay(cycle: &Cycle, side: &Test) -> Option<Q> {
    let (margin, far) = (side.margin(), Test::new(&side.margin().shift(-LONGEST_STEP)));
    let sample = cycle.inside.meet(&far)?.samples(&[Spread::Medium(0)], 1).pop()?;
    let images = cycle.images(&margin);
    let step = |image: &Poly| sample.of(&(image - &margin));
    let is_walk = images.values().all(|image| step(&image).abs() <= LONGEST_STEP.into());
    if images.are_incomplete() || !is_walk || !images.values().any(|image| step(&image).is_negative()) {
        return None;
    }
    let gain =
        |r: &Q| images.expectation(&sample, |image| Function::Power.value(&[r.clone(), step(image)]).unwrap_or(Q::ONE));
    let root = least_root(&|r| gain(r).cmp(&Q::ONE)).filter(|root| root.high < Q::ONE)?;
    if root.low == root.high {
        return Some(root.high);
    }
    let allowed = &(&Q::ONE - &root.high) / &Q::from(ACCURACY);
    let unit = std::iter::successors(Some(Q::ONE), |unit| Some(unit / &Q::from(10))).find(|unit| *unit <= allowed)?;
    Some(&(&root.high / &unit).ceil() * &unit)
}
