//! Solving a linear program for the bound that is best at typical stores.

use super::effort::Detail;
use super::quality::{Share, Typical};
use super::slack::looseness;
use super::system::System;
use crate::proof::Step;
use crate::support::Model;
use tickproof_algebra::inequality::Constraints;
use tickproof_algebra::linear::{Affine, Region, Sample, Sampler, Spread};
use tickproof_algebra::terms::{Poly, Q};
use tickproof_certificate::Side;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::Place;

/// What the best values of the unknowns are.
#[derive(Clone, Copy, Default)]
pub struct Objective<'a> {
    /// Whether to judge a bound at stores of medium size alone, whatever it is worth at large ones.
    pub ignores_large_stores: bool,
    /// A known upper bound, which a lower bound has no use in exceeding.
    pub ceiling: Option<&'a Poly>,
}

/// The unknowns' values, and how good they are.
pub struct Solution {
    pub values: Vec<Q>,
    /// The step's bound with those values.
    pub bound: Poly,
    pub typical: Typical,
    /// A rough estimate of how much of the bound is slack.
    pub looseness: Share,
}

/// The stores at which the objective measures a bound.
struct Samples {
    typical: Typical,
    /// Initial stores with some small values, which pin down the lower-order terms.
    lopsided: Vec<Sample>,
    /// Stores that only later iterations reach. They just break ties.
    later: Vec<Sample>,
}

impl Samples {
    fn without_large(self) -> Samples {
        Samples { typical: self.typical.without_large(), lopsided: Vec::new(), ..self }
    }
}

/// The values that make the step's bound best at typical stores, and nowhere above the ceiling there.
pub fn solve(model: &Model, system: &System, step: &Step, objective: Objective) -> Option<Solution> {
    let Objective { ceiling, ignores_large_stores } = objective;
    let mut constraints = Constraints::new(system.unknowns as usize, system.effort.detail == Detail::Signs);
    let mut slacks = Vec::new();
    for (goal, opaque) in &system.goals {
        let (is_inductive, region) = (system.inductive.contains(&goal.poly.key()), model.invariant(goal.point));
        let inspect =
            |slack: &Poly, case: &Region| slacks.extend(is_inductive.then(|| (slack.clone(), case.clone(), region)));
        constraints.require(&goal.poly, region, opaque, inspect).ok()?;
    }
    let (mut program, place) = (constraints.program, step.question.place);
    let samples = objective_samples(model, system, place);
    let Samples { typical, lopsided, later } = if ignores_large_stores { samples.without_large() } else { samples };
    // A value that branches on its unknowns is no objective; any solution will do there.
    let value = |sample: &Sample| {
        Some(step.pre.estimate(|variable| sample.value(variable))).filter(|value| Affine::new(value).is_some())
    };
    // The ceiling holds on entry only. Without it a lower bound has no greatest value.
    let mut objective: Vec<_> = later.iter().filter(|_| ceiling.is_none()).filter_map(value).collect();
    for sample in typical.samples().chain(&lopsided) {
        let Some(value) = value(sample) else { continue };
        if let Some(ceiling) = ceiling {
            program.require_non_negative(Affine::new(&(&Poly::from(sample.of(ceiling)) - &value))?);
        }
        objective.push(value.scale(&typical.weight(sample)));
    }
    let objective = objective.into_iter().sum::<Poly>().partition(|monomial, _| !monomial.is_empty()).0.primitive().1;
    let objective = if step.question.side == Side::Upper { objective } else { -&objective };
    let values = program.minimise(Affine::new(&objective)?)?;
    let (bound, is_carried) = (step.pre.instantiate(&values), |x| model.is_live(Point::before(place), x));
    let looseness = looseness(system, &slacks, &values, &typical, typical.mean(&bound), is_carried);
    Some(Solution { values, bound, typical, looseness })
}

fn objective_samples(model: &Model, system: &System, place: Place) -> Samples {
    let (entry, unit) = (model.invariant(Point::before(place)), model.effects(place).unit());
    let mut samples = Samples { typical: Typical::new(model, place), lopsided: Vec::new(), later: Vec::new() };
    for piece in system.target.iter().flat_map(|target| &target.pieces) {
        let initial: Region = piece.tests().chain(entry.tests()).collect();
        let sampler = Sampler::new(&initial);
        samples.typical.add(&sampler);
        samples.lopsided.extend(sampler.samples(&[Spread::Mixed(0), Spread::Mixed(1), Spread::Corner], unit));
        if initial != *piece {
            samples.later.extend(piece.samples(&[Spread::Medium(0)], unit));
        }
    }
    samples
}
