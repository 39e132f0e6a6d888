//! The rules for draws. Each gives the pre-expectation that the step must state.

use super::{Inference, Judgement, within};
use crate::algebra::{Id, Number, Terms};
use crate::error::{Checked, Obligation, Reason};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use tickproof_certificate::limits::{ENUMERATED, Limit};
use tickproof_certificate::syntax::{Command, Comparison, Condition, Distribution, Origin};

/// Each value of a draw with its probability. The ends of the range must be constants.
pub fn outcomes(terms: &mut Terms, source: &Distribution, low: Id, high: Id) -> Checked<Vec<(Number, Number)>> {
    let low = terms.as_constant(low).ok_or(Reason::VariableRange)?;
    let high = terms.as_constant(high).ok_or(Reason::VariableRange)?;
    let count = (high.minus(&low).exact().to_integer() + 1u8).max(BigInt::ZERO);
    let count = count.to_usize().filter(|&count| count <= ENUMERATED).ok_or(Limit::Enumerated)?;
    let effort = match source {
        Distribution::Continuous(..) => return Err(Reason::Continuous.into()),
        Distribution::Uniform(..) => 0,
        Distribution::Binomial { .. } => count / 2,
        Distribution::Hypergeometric { population, .. } => count * (4 + count * population.bits() as usize / 512),
    };
    let mut outcomes = Vec::with_capacity(count);
    let mut value = low;
    for k in 0..count {
        terms.budget().spend(effort)?;
        let chance = match (source, outcomes.first()) {
            (Distribution::Uniform(..), Some((_, same))) => Number::clone(same),
            _ => source.probability(k, count).into(),
        };
        let chance = chance.paid(terms.budget())?;
        let next = value.plus(&Number::ONE);
        outcomes.push((value, chance));
        value = next;
    }
    Ok(outcomes)
}

impl Inference<'_, '_> {
    /// et[x ~ d](f) = Σ d(v)·f[x/v].
    pub fn draw(&mut self) -> Checked<Id> {
        let Command::Draw(target, source) = self.command() else { return Err(Reason::WrongCommand.into()) };
        let (low, high) = source.range();
        let low = self.context.expression(&low)?;
        let high = self.context.expression(&high)?;
        let terms = &mut self.context.terms;
        let mut summands = Vec::new();
        for (value, chance) in outcomes(terms, source, low, high)? {
            let drawn = terms.number(value)?;
            summands.push((chance, [terms.substitute(self.claim.post, target, drawn)?]));
        }
        Ok(terms.sum(summands)?)
    }

    /// Telescoping: if f ≤ F[x/x+1] − F for x in [a, b], F[x/b+1] − F[x/a] ≤ (b−a+1)·g where
    /// a ≤ b, and 0 ≤ g elsewhere, then et[x ~ unif(a, b)](f) ≤ g.
    pub fn uniform(&mut self) -> Checked<Id> {
        let Command::Draw(target, source @ Distribution::Uniform(a, b)) = self.command() else {
            return Err(Reason::WrongCommand.into());
        };
        let Judgement { post, pre, .. } = self.claim;
        let witness = self.context.term(self.operand()?)?;
        let low = self.context.expression(a)?;
        let high = self.context.expression(b)?;
        let terms = &mut self.context.terms;
        let drawn = terms.variable(target)?;
        let next = terms.plus(drawn, terms.one)?;
        let past = terms.plus(high, terms.one)?;
        let mut rise = |from, to| {
            let start = terms.substitute(witness, target, from)?;
            let end = terms.substitute(witness, target, to)?;
            terms.minus(end, start)
        };
        let difference = rise(drawn, next)?;
        let total = rise(low, past)?;
        let count = terms.minus(past, low)?;
        let allowed = terms.times(count, pre)?;
        let zero = terms.zero;
        let inhabited = a.clone().is(Comparison::AtMost, b.clone());
        let empty = Condition::Not(inhabited.clone().into());
        self.require_bound(Obligation::Difference, self.after(), within(target, source), post, difference);
        self.require_bound(Obligation::Mean, self.before(), inhabited, total, allowed);
        self.require_bound(Obligation::EmptyRange, self.before(), empty, zero, pre);
        Ok(pre)
    }

    /// et[x ~ ber(p)](f) = [p is a probability]·(f[x/0] + p·(f[x/1] − f[x/0])).
    pub fn coin(&mut self) -> Checked<Id> {
        let Some(Origin::Coin { target, chance, valid }) = self.context.program.origin(self.claim.place) else {
            return Err(Reason::WrongCommand.into());
        };
        let chance = self.context.expression(chance)?;
        let terms = &mut self.context.terms;
        let tails = terms.substitute(self.claim.post, target, terms.zero)?;
        let heads = terms.substitute(self.claim.post, target, terms.one)?;
        let change = terms.minus(heads, tails)?;
        let change = terms.times(chance, change)?;
        let mean = terms.plus(tails, change)?;
        terms.guard(valid, true, mean, &[])
    }
}
