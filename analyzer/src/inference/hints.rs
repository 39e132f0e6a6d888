//! Loops whose invariant the author has written.

use super::effort::Detail;
use super::loops::Loop;
use super::{Analyzer, Answer, Stop, tidy};
use crate::Violation;
use crate::algebra::{Inline, Naming, Poly, Test};
use crate::inequality::{Opaque, for_each_case};
use crate::linear::{Region, Sample, Spread};
use crate::proof::Step;
use crate::work::{self, Exhausted};
use tickproof_certificate::Mode;
use tickproof_checker::Obligation;

impl<'m> Analyzer<'m> {
    /// The invariant may bound the loop with all that follows it, or only the loop's own cost.
    pub(super) fn hinted(&mut self, the_loop: &Loop<'m>, hint: &Poly) -> Answer {
        let question = &the_loop.question;
        let own_cost_only = |this: &mut Self| {
            let cost = this.apart(|this| this.answer(&question.own_cost()))?;
            let value = this.answer(&question.value_of(question.post.clone()))?;
            this.split(Some(cost), value)
        };
        let may_split =
            question.mode == Mode::Cost && !question.post.is_zero() && !self.calls_open_summary(question.place);
        if self.is_joint(question) {
            if may_split && self.system().effort.detail <= Detail::Guard {
                return own_cost_only(self);
            }
            let step = self.park(the_loop, hint.clone())?;
            return self.complete(step);
        }
        self.remembered(question, |this| match this.prove_hint(the_loop, hint) {
            Err(stop) if may_split => own_cost_only(this).map_err(|_| stop),
            answer => answer,
        })
    }

    fn prove_hint(&mut self, the_loop: &Loop<'m>, hint: &Poly) -> Answer {
        let step = self.park(the_loop, hint.clone());
        let proved = step.clone().and_then(|step| self.complete(step));
        if proved.is_ok() || matches!(proved, Err(Stop::Exhausted)) {
            return proved;
        }
        // The best bounds on inner loops need not be the ones that fit this invariant.
        if !self.model.effects(the_loop.body).is_straight()
            && let Ok(joint) = self.with_prescribed_invariant(the_loop, hint)
        {
            return Ok(joint);
        }
        Err(Stop::Hint(the_loop.question.place, self.violation(the_loop, &step?).into()))
    }

    /// The first of the step's inequalities that has a counterexample, or else the first without a proof.
    fn violation(&self, the_loop: &Loop, step: &Step) -> Violation {
        let smaller = [Poly::zero(), step.premises[0].pre.clone(), the_loop.finished.clone()];
        let obligations = [Obligation::InvariantSign, Obligation::Iteration, Obligation::Exit];
        let failed = (0..3).filter(|&index| !self.is_non_negative(the_loop.head, &step.goals[index].poly));
        let found = failed.map(|index| (index, self.counterexample(the_loop, &step.goals[index].poly)));
        let (index, sample) = found.min_by_key(|(_, sample)| sample.is_none()).unwrap_or((1, None));
        let (low, high, names) = (&smaller[index], &step.pre, &self.model.names);
        let witness = sample.map(|sample| {
            let variables = &(&low.variables() | &high.variables()) | &the_loop.running.variables();
            let store =
                variables.into_iter().map(|v| (names.name(v).clone(), sample.value(v).to_big_rational().to_integer()));
            (store.collect(), sample.of(low).to_big_rational(), sample.of(high).to_big_rational())
        });
        let low = tidy::simplified(low, self.model.invariant(the_loop.head));
        Violation {
            obligation: obligations[index],
            low: Inline(names).inner(&low),
            high: Inline(names).inner(high),
            witness,
        }
    }

    /// A store of Γ at the loop's head where the goal is negative, as small as can be found.
    fn counterexample(&self, the_loop: &Loop, goal: &Poly) -> Option<Sample> {
        let mut found = None;
        for spreads in
            [&[Spread::Corner][..], &[Spread::Mixed(0), Spread::Mixed(1), Spread::Large(0), Spread::Large(1)]]
        {
            let mut look = |value: &Poly, case: &Region| {
                let negative = value.is_plain().then(|| case.and(&Test::new(value).negated()));
                let samples = negative.iter().chain([case]).flat_map(|region| region.samples(spreads, 1));
                found = found.take().or(samples.into_iter().find(|sample| sample.of(goal).is_negative()));
                if found.is_some() { Err(Exhausted) } else { Ok(()) }
            };
            let region = self.model.invariant(the_loop.head);
            _ = work::attempt(1_000_000, || for_each_case(goal, region, &Opaque::default(), &mut look));
        }
        found
    }
}
