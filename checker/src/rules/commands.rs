//! The rules for loop-free commands. Each gives the pre-expectation that the step must state.

use super::{Inference, Judgement};
use crate::algebra::Id;
use crate::error::{Checked, Reason, ensure};
use tickproof_certificate::syntax::{Command, Place};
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
        let Command::Tick(amount) = self.command() else { return Err(Reason::WrongCommand.into()) };
        let paid = match self.claim.mode {
            Mode::Value => return Ok(self.claim.post),
            Mode::Cost => {
                let amount = self.context.expression(amount)?;
                self.context.terms.positive_part(amount)?
            }
        };
        Ok(self.context.terms.plus(paid, self.claim.post)?)
    }

    /// et[assume(ψ)](f) = [ψ]·f.
    pub fn assume(&mut self) -> Checked<Id> {
        let Command::Assume(assumed) = self.command() else { return Err(Reason::WrongCommand.into()) };
        self.context.terms.guard(assumed, true, self.claim.post, &[])
    }

    /// et[x := e](f) = f[x/e].
    pub fn assign(&mut self) -> Checked<Id> {
        let Command::Assign(target, value) = self.command() else { return Err(Reason::WrongCommand.into()) };
        let value = self.context.expression(value)?;
        Ok(self.context.terms.substitute(self.claim.post, target, value)?)
    }

    /// et[C; D](f) = et[C](et[D](f)).
    pub fn sequence(&mut self) -> Checked<Id> {
        let Command::Sequence(parts) = self.command() else { return Err(Reason::WrongCommand.into()) };
        let premises = self.take(parts.len())?;
        let mut post = self.claim.post;
        for (premise, &place) in premises.iter().zip(parts).rev() {
            post = premise.answers(Judgement { place, post, ..self.claim })?;
        }
        Ok(post)
    }

    /// et[if (φ) C else D](f) = et[D](f) + [φ]·(et[C](f) − et[D](f)).
    pub fn conditional(&mut self) -> Checked<Id> {
        let Command::If { guard, then, otherwise } = self.command() else { return Err(Reason::WrongCommand.into()) };
        let bounds = self.branches(&[*then, *otherwise])?;
        let terms = &mut self.context.terms;
        let change = terms.minus(bounds[0], bounds[1])?;
        let change = terms.guard(guard, true, change, &[])?;
        Ok(terms.plus(bounds[1], change)?)
    }

    /// et[C [p] D](f) = p·et[C](f) + (1 − p)·et[D](f), and likewise for more branches.
    pub fn random(&mut self) -> Checked<Id> {
        let Command::Random(branches) = self.command() else { return Err(Reason::WrongCommand.into()) };
        let bounds = self.branches(&self.command().parts())?;
        let weighted = branches.iter().zip(bounds).map(|((chance, _), bound)| (chance.clone().into(), [bound]));
        Ok(self.context.terms.sum(weighted)?)
    }

    /// et[C <> D](f) = max(et[C](f), et[D](f)). From below, either branch will do too.
    pub fn demonic(&mut self) -> Checked<Id> {
        let &Command::Demonic(left, right) = self.command() else { return Err(Reason::WrongCommand.into()) };
        if self.claim.side == Side::Lower && self.premises.len() != 2 {
            let took_left = self.premises.first().is_some_and(|premise| premise.place == left);
            return Ok(self.branches(&[if took_left { left } else { right }])?[0]);
        }
        let bounds = self.branches(&[left, right])?;
        Ok(self.context.terms.max(bounds[0], bounds[1])?)
    }
}
