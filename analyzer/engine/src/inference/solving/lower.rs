//! Lower bounds on a loop. The upper bound is the first candidate, and otherwise gives the template its shape.

use super::engine::Engine;
use crate::inference::answer::{Answer, Declined, Found, Stop};
use crate::inference::cycle::Cycle;
use crate::inference::generators::claim::CLAIM;
use crate::inference::generators::powers::POWERS;
use crate::inference::generators::recurrences::RECURRENCES;
use crate::inference::generators::sums::SUMS;
use crate::inference::generators::{Basis, Proposal, smoothed_race};
use crate::inference::induction::{Template, aim_for, approach_loop, prove_invariant};
use crate::inference::search::{Aim, search};
use crate::inference::simplify::simplified;
use crate::inference::templates::{NEGLIGIBLE, gain};
use crate::inference::trace::{show_question, show_term};
use crate::proof::{Question, Step};
use std::rc::Rc;
use tickproof_algebra::linear::Spread;
use tickproof_algebra::terms::{Function, Poly};
use tickproof_certificate::{Rule, Side};
use tracing::debug_span;

/// A loop, and an upper bound on it.
struct Below<'c> {
    cycle: &'c Cycle<'c>,
    upper: Rc<Step>,
}

pub(super) fn lower_bound(cycle: &Cycle) -> Answer {
    let (cx, question) = (cycle.cx, &cycle.question);
    let _span = debug_span!("question", "{}", show_question(cx, question)).entered();
    let mut engine = Engine::new(cycle);
    let upper = engine.wants_more().then(|| cx.answer(&Question { side: Side::Upper, ..question.clone() }));
    let Some(Ok(upper)) = upper else { return engine.conclude(|| Err(Stop::Defeated(question.place))) };
    let below = Below { cycle, upper };
    let invariant = below.upper_invariant();
    let added = cycle.added().unwrap_or_default();
    if invariant.has_applications() || !cycle.is_entangled() {
        engine.offer("the upper invariant", || below.by_candidate(invariant));
    }
    for generator in [CLAIM, RECURRENCES, SUMS] {
        for proposal in engine.proposals(&generator, &added) {
            if let Proposal::Candidate(candidate) = proposal
                && candidate.invariant != *invariant
            {
                engine.offer(generator.name, || below.by_candidate(&candidate.invariant));
            }
        }
    }
    if invariant.has_applications() {
        engine.offer("the upper invariant's positive part", || below.by_candidate(&below.positive_part()));
    }
    // Their bases may be rounded the other way.
    let has_powers = invariant.applications().iter().any(|atom| atom.function == Function::Power);
    for proposal in if has_powers { engine.proposals(&POWERS, &added) } else { Vec::new() } {
        if let Proposal::Template(basis) = proposal {
            engine.offer(POWERS.name, || Ok(below.by_positive_part(basis)?));
        }
    }
    let harmonic = invariant.applications().into_iter().filter(|atom| atom.function == Function::Harmonic);
    let extras: Vec<_> = harmonic.map(Poly::from).filter(|atom| cycle.changes(atom)).collect();
    if !extras.is_empty() {
        let excluded = cycle.carried().collect();
        engine
            .offer("its harmonic numbers", || Ok(below.by_template(Basis { extras, excluded, ..Basis::default() })?));
    }
    let is_partial = !cx.model.effects(cycle.body()).is_straight();
    let like_upper = Basis { is_partial, ..Basis::matching(&below.upper.pre) };
    engine.offer("the upper bound's shape", || Ok(below.by_template(like_upper.clone())?));
    engine.offer("a positive part", || Ok(below.by_positive_part(like_upper.clone())?));
    if let Some(basis) = engine
        .best()
        .filter(|best| !best.has_slack_within(2.0 * NEGLIGIBLE))
        .and_then(|_| smoothed_race(cycle, invariant))
    {
        engine.offer("a smoothed minimum", || Ok(below.by_positive_part(basis)?));
    }
    // An adversary who can idle leaves no witness.
    if cycle.effects.is_demonic {
        let approach = || approach_loop(cx, question, invariant).ok_or(Declined::because("some round pays too little"));
        engine.offer("induction on rounds", || Ok(below.judged(approach()?)));
    }
    engine.conclude(|| below.by_template(like_upper.clone()))
}

impl Below<'_> {
    /// The bound is the invariant with what is known on entry put in.
    fn upper_invariant(&self) -> &Poly {
        let mut step = &self.upper;
        while step.rule == Rule::Weaken {
            step = &step.premises[0];
        }
        &step.pre
    }

    /// The upper invariant's formula at typical stores, wherever that is positive.
    fn positive_part(&self) -> Poly {
        let samples = self.cycle.inside.samples(&[Spread::Large(0)], self.cycle.effects.unit());
        let formula = samples.first().map(|sample| sample.case_of(self.upper_invariant()));
        self.cycle.invariant(&formula.unwrap_or_default().norm())
    }

    /// From below, the distance to the upper bound says more than a linear program's estimate.
    fn judged(&self, step: Rc<Step>) -> Found {
        Found { slack: Some(gain(self.cycle.model(), Side::Lower, &self.upper, &step)), step }
    }

    fn by_candidate(&self, invariant: &Poly) -> Result<Found, Declined> {
        let cx = self.cycle.cx;
        let step = cx.memory.agenda.attempt(|| prove_invariant(self.cycle, invariant).ok()).flatten();
        Ok(self.judged(step.ok_or_else(|| Declined::because(format!("{} is not proved", show_term(cx, invariant))))?))
    }

    fn by_template(&self, basis: Basis) -> Result<Found, Stop> {
        let (aim, template) = (aim_for(&basis, Some(&self.upper.pre)), Template::new(self.cycle, basis));
        Ok(self.judged(search(self.cycle.cx, &self.cycle.question, aim, &|system| template.step(system))?.step))
    }

    /// A function with the right slope is often negative near the exit. If it is a lower invariant but for
    /// its sign, then its positive part is one.
    fn by_positive_part(&self, basis: Basis) -> Result<Found, Stop> {
        let (cycle, head) = (self.cycle, self.cycle.model().invariant(self.cycle.head));
        let reprove = |signed: &Poly| {
            prove_invariant(cycle, signed).or_else(|_| prove_invariant(cycle, &simplified(&signed.norm(), head)))
        };
        let aim = Aim { reprove: Some(&reprove), ..aim_for(&basis, Some(&self.upper.pre)) };
        let template = Template::new(cycle, basis);
        let found = search(cycle.cx, &cycle.question, aim, &|system| {
            system.ignores_signs = true;
            template.step(system)
        });
        Ok(self.judged(found?.step))
    }
}
