//! The rules for loop-free commands. Each gives the pre-expectation that the step must state.

use super::{Inference, Judgement, at_most, within};
use crate::algebra::{Id, Number};
use crate::error::{Checked, Obligation, Reason, ensure};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use tickproof_certificate::limits::{Limit, OUTCOMES};
use tickproof_certificate::syntax::{Command, Condition, Distribution, Place};
use tickproof_certificate::{Mode, Side};

impl<'c> Inference<'_, 'c> {
    pub fn command(&self) -> &'c Command {
        &self.context.program[self.claim.place]
    }

    /// The bounds that the premises give for these branches, each with this step's `post`.
    fn branches(&mut self, places: &[Place]) -> Checked<Vec<Id>> {
        let premises = self.take(places.len())?;
        let bound = |(premise, &place): (&Judgement, _)| premise.answers(Judgement { place, ..self.claim });
        premises.iter().zip(places).map(bound).collect()
    }

    /// et[skip](f) = f.
    pub fn skip(&mut self) -> Checked<Id> {
        ensure(matches!(self.command(), Command::Skip), Reason::WrongCommand)?;
        Ok(self.claim.post)
    }

    /// et[halt](f) = 0.
    pub fn halt(&mut self) -> Checked<Id> {
        ensure(matches!(self.command(), Command::Halt), Reason::WrongCommand)?;
        Ok(self.context.terms.zero)
    }

    /// ect[tick(e)](f) = ⟨e⟩ + f, and evt[tick(e)](f) = f.
    pub fn tick(&mut self) -> Checked<Id> {
        let Command::Tick(amount) = self.command() else { return Err(Reason::WrongCommand) };
        if self.claim.mode == Mode::Value {
            return Ok(self.claim.post);
        }
        let amount = self.context.expression(amount)?;
        let paid = self.context.terms.when(amount, amount)?;
        Ok(self.context.terms.plus(paid, self.claim.post)?)
    }

    /// et[assume(ψ)](f) = [ψ]·f.
    pub fn assume(&mut self) -> Checked<Id> {
        let Command::Assume(assumed) = self.command() else { return Err(Reason::WrongCommand) };
        self.context.terms.guard(assumed, true, self.claim.post, &[])
    }

    /// et[x := e](f) = f[x/e].
    pub fn assign(&mut self) -> Checked<Id> {
        let Command::Assign(target, value) = self.command() else { return Err(Reason::WrongCommand) };
        let value = self.context.expression(value)?;
        Ok(self.context.terms.substitute(self.claim.post, target, value)?)
    }

    /// et[x := d](f) = Σ d(v)·f[x/v].
    pub fn draw(&mut self) -> Checked<Id> {
        let Command::Draw(target, source) = self.command() else { return Err(Reason::WrongCommand) };
        let (low, high) = source.range();
        let (low, high) = (self.context.expression(&low)?, self.context.expression(&high)?);
        let terms = &mut self.context.terms;
        let (Some(low), Some(high)) = (terms.as_constant(low), terms.as_constant(high)) else {
            return Err(Reason::VariableRange);
        };
        let count = (high.minus(&low).exact().to_integer() + 1u8).max(BigInt::ZERO);
        let count = count.to_usize().filter(|&count| count <= OUTCOMES).ok_or(Limit::Outcomes)?;
        let effort = match source {
            Distribution::Uniform(..) => 0,
            Distribution::Binomial { .. } => count / 2,
            Distribution::Hypergeometric { population, .. } => count * (4 + count * population.bits() as usize / 512),
        };
        let (mut outcomes, mut value) = (Vec::new(), low);
        for k in 0..count {
            terms.budget().spend(effort)?;
            let chance = Number::from(source.probability(k, count)).paid(terms.budget())?;
            let drawn = terms.sum([(value.clone(), [terms.one])])?;
            outcomes.push((chance, [terms.substitute(self.claim.post, target, drawn)?]));
            value = value.plus(&Number::ONE);
        }
        Ok(terms.sum(outcomes)?)
    }

    /// Telescoping: if f ≤ F[x/x+1] − F for x in [a, b], F[x/b+1] − F[x/a] ≤ (b−a+1)·g where
    /// a ≤ b, and 0 ≤ g elsewhere, then et[x := unif(a, b)](f) ≤ g.
    pub fn uniform(&mut self) -> Checked<Id> {
        let Command::Draw(target, source @ Distribution::Uniform(a, b)) = self.command() else {
            return Err(Reason::WrongCommand);
        };
        let Judgement { post, pre, .. } = self.claim;
        let witness = self.context.term(self.operand()?)?;
        let (low, high) = (self.context.expression(a)?, self.context.expression(b)?);
        let terms = &mut self.context.terms;
        let drawn = terms.variable(target)?;
        let (next, past) = (terms.plus(drawn, terms.one)?, terms.plus(high, terms.one)?);
        let mut rise = |from, to| {
            let start = terms.substitute(witness, target, from)?;
            let end = terms.substitute(witness, target, to)?;
            terms.minus(end, start)
        };
        let (difference, total) = (rise(drawn, next)?, rise(low, past)?);
        let count = terms.minus(past, low)?;
        let (allowed, zero) = (terms.times(count, pre)?, terms.zero);
        let inhabited = at_most(a.clone(), b.clone());
        let empty = Condition::Not(inhabited.clone().into());
        self.require_bound(Obligation::Difference, self.after(), within(target, source), post, difference);
        self.require_bound(Obligation::Mean, self.before(), inhabited, total, allowed);
        self.require_bound(Obligation::EmptyRange, self.before(), empty, zero, pre);
        Ok(pre)
    }

    /// et[C; D](f) = et[C](et[D](f)).
    pub fn sequence(&mut self) -> Checked<Id> {
        let Command::Sequence(parts) = self.command() else { return Err(Reason::WrongCommand) };
        let (premises, claim) = (self.take(parts.len())?, self.claim);
        let mut backwards = premises.iter().zip(parts).rev();
        backwards.try_fold(claim.post, |post, (premise, &place)| premise.answers(Judgement { place, post, ..claim }))
    }

    /// et[if (φ) C else D](f) = et[D](f) + [φ]·(et[C](f) − et[D](f)).
    pub fn conditional(&mut self) -> Checked<Id> {
        let Command::If { guard, then, otherwise } = self.command() else { return Err(Reason::WrongCommand) };
        let bounds = self.branches(&[*then, *otherwise])?;
        let terms = &mut self.context.terms;
        let change = terms.minus(bounds[0], bounds[1])?;
        let change = terms.guard(guard, true, change, &[])?;
        Ok(terms.plus(bounds[1], change)?)
    }

    /// et[C [p] D](f) = p·et[C](f) + (1 − p)·et[D](f), and likewise for more branches.
    pub fn random(&mut self) -> Checked<Id> {
        let Command::Random(branches) = self.command() else { return Err(Reason::WrongCommand) };
        let bounds = self.branches(&self.command().parts())?;
        let weighted = branches.iter().zip(bounds).map(|((chance, _), bound)| (chance.clone().into(), [bound]));
        Ok(self.context.terms.sum(weighted)?)
    }

    /// et[C <> D](f) = max(et[C](f), et[D](f)). From below, either branch will do.
    pub fn demonic(&mut self) -> Checked<Id> {
        let &Command::Demonic(left, right) = self.command() else { return Err(Reason::WrongCommand) };
        if self.claim.side == Side::Lower {
            let took_left = self.premises.first().is_some_and(|premise| premise.place == left);
            return Ok(self.branches(&[if took_left { left } else { right }])?[0]);
        }
        let bounds = self.branches(&[left, right])?;
        Ok(self.context.terms.max(bounds[0], bounds[1])?)
    }
}
