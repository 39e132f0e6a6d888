//! The rules for loops: an invariant from either side, and induction on the rounds from below.

use super::{Inference, Judgement, both};
use crate::algebra::Id;
use crate::context::Goal;
use crate::error::{Checked, Obligation, Reason, ensure};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Command, Comparison, Condition, Expr, Variable};
use tickproof_certificate::{Mode, Side};

impl Inference<'_, '_> {
    /// Park: if I ≥ 0, [ψ∧φ]·et[body](I) ≤ I and [ψ∧¬φ]·f ≤ I, then et[while](f) ≤ I.
    ///
    /// From below the inequalities turn round, I must be 0 where ψ fails, and there must be a
    /// witness V ≥ 0 with [ψ∧φ]·(I + evt[body](V)) ≤ V.
    pub fn invariant(&mut self) -> Checked<Id> {
        let Command::While { assumed, guard, body, .. } = self.command() else {
            return Err(Reason::WrongCommand.into());
        };
        let Judgement { place, side, post, pre: invariant, .. } = self.claim;
        let premises = self.take(match side {
            Side::Upper => 1,
            Side::Lower => 2,
        })?;
        let iterated = premises[0].answers(Judgement { place: *body, post: invariant, ..self.claim })?;
        let head = Point::head(place);
        let running = both(assumed, guard, true);
        let finished = self.context.terms.guard(assumed, true, post, &[])?;
        let stopped = Condition::Not(running.clone().into());
        self.require_non_negative(Obligation::InvariantSign, head, invariant);
        self.require_bound(Obligation::Iteration, head, running.clone(), iterated, invariant);
        self.require_bound(Obligation::Exit, head, stopped, finished, invariant);
        if let Some(witness) = premises.get(1) {
            witness.is_like(Judgement { place: *body, mode: Mode::Value, side: Side::Upper, ..self.claim })?;
            let spent = self.context.terms.plus(invariant, witness.pre)?;
            self.require_non_negative(Obligation::WitnessSign, head, witness.post);
            let summable = self.context.goal(Obligation::Summable, head, spent, witness.post);
            self.goals.push(Goal { given: running, ..summable });
        }
        Ok(invariant)
    }

    /// If L(0) ≤ 0 and L(d + 1) ≤ Φ(L(d)) for each d ≥ 0, then each L(d) is at most the loop's value. Here d is `@depth`,
    /// and Φ is one round.
    pub fn rounds(&mut self) -> Checked<Id> {
        let Command::While { assumed, guard, body, .. } = self.command() else {
            return Err(Reason::WrongCommand.into());
        };
        ensure(self.claim.side == Side::Lower, Reason::LowerOnly)?;
        let round = self.take(1)?[0];
        round.is_like(Judgement { place: *body, ..self.claim })?;
        ensure(self.closed[self.step.premises[0].0], Reason::Unsettled)?;
        let count = self.measure()?;
        let (depth, terms) = (Variable::depth(), &mut self.context.terms);
        let so_far = terms.variable(&depth)?;
        let one_more = terms.plus(so_far, terms.one)?;
        let zero = terms.zero;
        let first = terms.substitute(round.post, &depth, zero)?;
        let next = terms.substitute(round.post, &depth, one_more)?;
        let last = terms.substitute(round.post, &depth, count)?;
        let finished = terms.guard(assumed, true, self.claim.post, &[])?;
        let head = Point::head(self.claim.place);
        let natural = Expr::Variable(depth).is(Comparison::AtLeast, Expr::integer(0));
        let running = both(assumed, guard, true);
        self.require_bound(Obligation::NoRounds, head, Condition::Constant(true), zero, first);
        self.require_bound(Obligation::Iteration, head, both(&natural, &running, true), round.pre, next);
        self.require_bound(Obligation::Exit, head, both(&natural, &running, false), finished, next);
        Ok(self.context.terms.when(count, last)?)
    }
}
