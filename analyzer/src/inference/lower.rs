//! Lower invariants, and the summability witness that makes one sound.

use super::invariants::Clues;
use super::loops::Loop;
use super::quality::NEGLIGIBLE;
use super::search::Aim;
use super::{Analyzer, Answer, Stop, tidy};
use crate::algebra::Poly;
use crate::proof::{Goal, Question, Step};
use tickproof_certificate::{Rule, Side};

impl Analyzer<'_> {
    /// A lower invariant in the shape of the upper one.
    pub(super) fn lower_loop(&mut self, question: &Question) -> Answer {
        let the_loop = Loop::new(self.model, question);
        let upper = self.answer(&Question { side: Side::Upper, ..question.clone() })?;
        let clues = Clues::new(vec![upper.pre.clone()], self.model.effects(the_loop.body).is_straight());
        let aim = Aim { ceiling: Some(&upper.pre), ..Aim::default() };
        let plain = self.search(question, aim, &|this| {
            let step = this.templated_park(&the_loop, &clues)?;
            this.complete(step)
        });
        let gap = plain.as_ref().map_or(1.0, |plain| self.gain(Side::Lower, &upper, plain));
        if gap <= NEGLIGIBLE {
            return plain;
        }
        // A polynomial with the right slope is often negative near the exit. If it is a lower
        // invariant but for its sign, then its positive part is one.
        let reprove = |this: &mut Analyzer, signed: &Poly| this.clamped_invariant(question, signed);
        let clamped = self.search(question, Aim { reprove: Some(&reprove), ..aim }, &|this| {
            this.system().ignores_signs = true;
            let step = this.templated_park(&the_loop, &clues)?;
            this.complete(step)
        });
        match (plain, clamped) {
            (Ok(plain), Ok(clamped)) if self.gain(Side::Lower, &clamped, &plain) <= NEGLIGIBLE => Ok(plain),
            (_, Ok(step)) | (Ok(step), _) => Ok(step),
            (Err(stop), _) => Err(stop),
        }
    }

    fn clamped_invariant(&mut self, question: &Question, signed: &Poly) -> Answer {
        let the_loop = Loop::new(self.model, question);
        let invariant = tidy::simplified(&signed.norm(), self.model.invariant(the_loop.head));
        if !self.model.effects(the_loop.body).is_straight() {
            return self.with_prescribed_invariant(&the_loop, &invariant);
        }
        let mut step = self.park(&the_loop, invariant)?;
        self.settle(&mut step.goals, question.place)?;
        self.add_witness(&mut step, signed)?;
        self.complete(Step { is_open: false, ..step })
    }

    /// Adds to a lower loop step a V ≥ 0 that pays for the invariant in every iteration. The
    /// invariant resembles `model`.
    pub(super) fn add_witness(&mut self, step: &mut Step, model: &Poly) -> Result<(), Stop> {
        let question = step.question.value_of(Poly::zero());
        let (the_loop, lower) = (Loop::new(self.model, &question), step.pre.clone());
        let clues = Clues::new(vec![model.clone()], true);
        // The search closes steps, so the premise and the inequalities travel in one.
        let carrier = self.search(&question, Aim { any: true, ..Aim::default() }, &|this| {
            let witness = this.invariant_template(&the_loop, &clues)?;
            let body = this.answer(&the_loop.iteration(&witness))?;
            let pays = the_loop.while_running(&(&witness - &(&lower + &body.pre)));
            let goals = vec![Goal::new(the_loop.head, witness), pays];
            this.complete(Step::new(Rule::Loop, &question, Poly::zero()).from(vec![body]).requiring(goals))
        })?;
        step.premises.extend(carrier.premises.iter().cloned());
        step.goals.extend(carrier.goals.iter().cloned());
        Ok(())
    }
}
