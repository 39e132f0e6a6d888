//! Signed and conditional expectations, from claims about quantities that are never negative. Section 10 of the specification.

use crate::Verified;
use crate::context::{Context, Goal};
use crate::error::{Checked, Obligation, Reason, ensure};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Application, Comparison, Condition, Expr, Query, Valuation};
use tickproof_certificate::{Certificate, Combination, Conclusion, Side};

/// What is known of a quantity that is never negative.
pub(crate) struct Enclosure {
    /// 0 will do.
    pub lower: Expr,
    /// It is finite.
    pub upper: Expr,
}

/// The quantity (plus − minus)/(1 − rejections).
pub struct Balance {
    plus: Enclosure,
    minus: Enclosure,
    rejections: Option<Enclosure>,
}

impl Balance {
    /// From the claims of the premises, in order.
    pub fn of<'v>(premises: impl Iterator<Item = &'v Verified>) -> Option<Self> {
        let (mut enclosures, mut has_adversary) = (Vec::new(), false);
        for premise in premises {
            enclosures.push(Enclosure {
                lower: premise.lower().cloned().unwrap_or(Expr::integer(0)),
                upper: premise.upper()?.clone(),
            });
            has_adversary |= premise.program().has_adversary();
        }
        Balance::new(enclosures, has_adversary)
    }

    /// From the enclosures of the premises in order. A lower bound is about the best adversary, so the worst may subtract nothing.
    pub(crate) fn new(premises: Vec<Enclosure>, has_adversary: bool) -> Option<Self> {
        let mut premises = premises.into_iter();
        let (plus, mut minus) = (premises.next()?, premises.next()?);
        if has_adversary {
            minus.lower = Expr::integer(0);
        }
        Some(Balance { plus, minus, rejections: premises.next() })
    }

    /// A lower bound on the probability of failing no `observe`. The bounds hold where it is positive.
    pub fn least_passing(&self) -> Option<Expr> {
        self.rejections.as_ref().map(|rejections| passing(&rejections.upper))
    }

    /// Its bound on this side.
    pub fn bound(&self, side: Side) -> Expr {
        let end = |of: &Enclosure, side| if side == Side::Upper { of.upper.clone() } else { of.lower.clone() };
        let share = |of: &Enclosure, side| match &self.rejections {
            Some(rejections) => {
                Expr::Sum(vec![end(of, side)]).times(Application::Reciprocal(passing(&end(rejections, side))).into())
            }
            None => end(of, side),
        };
        let other = if side == Side::Upper { Side::Lower } else { Side::Upper };
        share(&self.plus, side).plus(Expr::Sum(vec![share(&self.minus, other)]).negated())
    }
}

fn passing(rejections: &Expr) -> Expr {
    Expr::integer(1).plus(Expr::Sum(vec![rejections.clone()]).negated())
}

/// The part in this position, which must speak of every store that has the claim's `values`.
fn premise<'v>(theorem: &'v Verified, values: &Valuation, position: usize) -> Checked<&'v Verified> {
    let part = theorem.parts().get(position).ok_or(Reason::UnknownPart(position))?;
    let mut limited = part.scope().into_iter().flat_map(Condition::operands).flat_map(Expr::variables);
    ensure(limited.all(|variable| values.contains_key(&variable)) && part.speaks_of(values), Reason::OtherStores)?;
    Ok(part)
}

/// Verifies the claim of a signed quantity, whose `at` has these values.
pub(crate) fn verify<'c>(
    context: &mut Context<'c>,
    certificate: &'c Certificate,
    theorem: &Verified,
    values: &Valuation,
) -> Checked {
    let Conclusion { upper: None, lower: None, exact, positive: None, ending, combination: Some(combination) } =
        &certificate.conclusion
    else {
        return Err(Reason::Fields.into());
    };
    let Certificate { support, summaries, steps, .. } = certificate;
    ensure(support.is_empty() && summaries.is_empty() && steps.is_empty() && ending.is_empty(), Reason::Fields)?;
    let parts =
        combination.premises().map(|position| premise(theorem, values, position)).collect::<Checked<Vec<_>>>()?;
    let mut inequalities = splitting(theorem, combination, &parts)?;
    let (Some(balance), Some(upper)) = (Balance::of(parts.into_iter()), theorem.upper()) else {
        return Err(Reason::Fields.into());
    };
    let (zero, unscoped) = (Expr::integer(0), inequalities.len());
    inequalities.extend(balance.least_passing().map(|least| {
        let none = least.is(Comparison::AtMost, zero.clone());
        (Obligation::Passing, Expr::Bracket(none.into()), zero)
    }));
    inequalities.push((Obligation::Combined, balance.bound(Side::Upper), upper.clone()));
    inequalities.extend(theorem.lower().map(|lower| (Obligation::Combined, lower.clone(), balance.bound(Side::Lower))));
    if exact.is_some() {
        inequalities.push((Obligation::Exact, upper.clone(), theorem.lower().ok_or(Reason::LowerUnpaired)?.clone()));
    }
    let mut goals = Vec::new();
    for (index, (obligation, low, high)) in inequalities.into_iter().enumerate() {
        let (low, high) = (context.expression(&low)?, context.expression(&high)?);
        let given = theorem.scope().filter(|_| index >= unscoped).cloned().unwrap_or(Condition::Constant(true));
        goals.push(Goal { given, ..context.goal(obligation, Point::before(context.program.main()), low, high) });
    }
    let last = goals.split_off(goals.len() - exact.iter().len());
    context.discharge(goals, &combination.proofs)?;
    context.discharge(last, exact.as_slice())
}

/// Requires the parts to be about the right quantities, and gives what must hold of every final store for that.
fn splitting(
    theorem: &Verified,
    combination: &Combination,
    parts: &[&Verified],
) -> Checked<Vec<(Obligation, Expr, Expr)>> {
    ensure(combination.rejections.is_none() == theorem.program().observations().is_empty(), Reason::OtherQuantity)?;
    ensure(parts[2..].iter().all(|part| *part.query() == Query::Rejections), Reason::OtherQuantity)?;
    match (theorem.query(), parts[0].query(), parts[1].query()) {
        (Query::NetCost, Query::Debits, Query::Credits) => Ok(Vec::new()),
        (Query::Mean(value), Query::Value(plus), Query::Value(minus)) => {
            let difference = plus.clone().norm().plus(minus.clone().norm().negated());
            Ok(vec![
                (Obligation::Splitting, value.clone(), difference.clone()),
                (Obligation::Splitting, difference, value.clone()),
            ])
        }
        _ => Err(Reason::OtherQuantity.into()),
    }
}
