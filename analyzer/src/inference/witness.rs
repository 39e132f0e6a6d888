//! The summability witness that makes a lower invariant sound.

use super::loops::{Clues, Loop};
use super::search::Aim;
use super::{Analyzer, Stop};
use crate::algebra::Poly;
use crate::proof::{Goal, Step};
use tickproof_certificate::Rule;

impl Analyzer<'_> {
    /// Adds to a lower loop step a V ≥ 0 that pays for the invariant in every iteration.
    pub(super) fn add_witness(&mut self, step: &mut Step) -> Result<(), Stop> {
        let question = step.question.value_of(Poly::zero());
        let (the_loop, lower) = (Loop::new(self.model, &question), step.pre.clone());
        let clues = Clues { sources: vec![lower.clone()], are_complete: true };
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
