//! The rule for continuous draws: a spline in truncated powers bounds the post-expectation, and is integrated exactly.

use super::{Inference, Judgement, within};
use crate::algebra::{Id, Number, Terms};
use crate::error::{Checked, Obligation, Reason, ensure};
use tickproof_certificate::Piece;
use tickproof_certificate::limits::COEFFICIENTS;
use tickproof_certificate::syntax::{Command, Comparison, Distribution, Variable};

/// A piece of a spline, with its terms read.
struct Truncated {
    cut: Id,
    above: bool,
    coefficients: Vec<Id>,
}

/// The sum of the pieces at `point`.
fn spline_at(terms: &mut Terms, pieces: &[Truncated], point: Id) -> Checked<Id> {
    let mut summands = Vec::new();
    for Truncated { cut, above, coefficients } in pieces {
        let distance = terms.minus(point, *cut)?;
        let mut polynomial = terms.zero;
        for &coefficient in coefficients.iter().rev() {
            polynomial = terms.sum([(Number::ONE, &[polynomial, distance][..]), (Number::ONE, &[coefficient])])?;
        }
        let margin = if *above { distance } else { terms.negative(distance)? };
        summands.push((Number::ONE, [terms.when(margin, polynomial)?]));
    }
    Ok(terms.sum(summands)?)
}

/// It is 0 at the cut, so it is continuous there.
fn antiderivative(terms: &mut Terms, piece: &Truncated) -> Checked<Truncated> {
    let (mut coefficients, mut exponent) = (vec![terms.zero], Number::ZERO);
    for &coefficient in &piece.coefficients {
        exponent = exponent.plus(&Number::ONE);
        coefficients.push(terms.sum([(Number::ONE.over(&exponent), [coefficient])])?);
    }
    Ok(Truncated { coefficients, ..*piece })
}

impl<'c> Inference<'_, 'c> {
    /// If f ≤ S for x in [a, b], ∫S ≤ (b − a)·g where a < b, and [a = b]·f[x/a] ≤ g elsewhere,
    /// then et[x ~ uniform(a, b)](f) ≤ g.
    pub fn integral(&mut self) -> Checked<Id> {
        let Command::Draw(target, source @ Distribution::Continuous(a, b)) = self.command() else {
            return Err(Reason::WrongCommand.into());
        };
        let Judgement { post, pre, .. } = self.claim;
        let pieces = self.step.pieces.iter().map(|piece| self.piece(piece, target)).collect::<Checked<Vec<_>>>()?;
        let low = self.context.expression(a)?;
        let high = self.context.expression(b)?;
        let ends = |comparison| a.clone().is(comparison, b.clone());
        let terms = &mut self.context.terms;
        let drawn = terms.variable(target)?;
        let spline = spline_at(terms, &pieces, drawn)?;
        let integrated = pieces.iter().map(|piece| antiderivative(terms, piece)).collect::<Checked<Vec<_>>>()?;
        let start = spline_at(terms, &integrated, low)?;
        let end = spline_at(terms, &integrated, high)?;
        let area = terms.minus(end, start)?;
        let width = terms.minus(high, low)?;
        let allowed = terms.times(width, pre)?;
        let at_low = terms.substitute(post, target, low)?;
        let certain = terms.guard(&ends(Comparison::AtMost), true, at_low, &[])?;
        self.require_bound(Obligation::Spline, self.after(), within(target, source), post, spline);
        self.require_bound(Obligation::Area, self.before(), ends(Comparison::Less), area, allowed);
        self.require_bound(Obligation::NoWidth, self.before(), ends(Comparison::AtLeast), certain, pre);
        Ok(pre)
    }

    fn piece(&mut self, Piece { cut, above, coefficients }: &'c Piece, drawn: &Variable) -> Checked<Truncated> {
        ensure(coefficients.len() <= COEFFICIENTS, Reason::PieceDegree)?;
        // Coq's theorem has the cuts in its program, which must read as the original does.
        self.context.terms.budget().earn(&cut.0);
        let cut = self.context.parse(cut)?;
        ensure(!cut.variables().iter().any(|x| x == drawn || x.is_auxiliary()), Reason::MovingCut)?;
        let coefficients = coefficients.iter().map(|term| self.context.term(term)).collect::<Checked<Vec<_>>>()?;
        for &coefficient in &coefficients {
            ensure(!self.context.terms.mentions(coefficient, |x| x == drawn)?, Reason::MovingCoefficient)?;
        }
        Ok(Truncated { cut: self.context.expression(&cut)?, above: *above, coefficients })
    }
}
