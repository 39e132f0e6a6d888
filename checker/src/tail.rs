//! Tails, from moments by Markov's inequality. Section 10 of the specification.

use crate::algebra::Id;
use crate::context::Context;
use crate::error::{CheckError, Checked, Obligation, Reason, Site, ensure, ensure_identical};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Application, Comparison, Expr, Query};
use tickproof_certificate::{Certificate, Mode, Rule, Side, Step, StepId};

/// Verifies that the total cost reaches `threshold` with a probability of at most `bound`. Each of `known` is a
/// query about the same program, with a verified upper bound.
pub fn verify<'c, 'k>(
    context: &mut Context<'c>,
    certificate: &'c Certificate,
    known: impl Iterator<Item = (&'k Query, &'k Expr)>,
    threshold: &Expr,
    bound: &Expr,
) -> Result<(), CheckError> {
    let step = context.at(Site::Claim, |context| only_step(context, certificate))?;
    context.at(Site::Step(0, Rule::Markov), |context| {
        let post = context.term(&step.post)?;
        let pre = context.term(&step.pre)?;
        ensure_identical(post, context.terms.zero, Reason::PostMismatch)?;
        ensure_identical(pre, context.expression(bound)?, Reason::OtherBound)?;
        let mut least = context.terms.one;
        for (query, upper) in known {
            if let Some(markov) = markov(context, query, upper, threshold)? {
                least = context.terms.min(least, markov)?;
            }
        }
        let goal = context.goal(Obligation::Markov, Point::before(step.place), least, pre);
        context.discharge(vec![goal], &step.proofs)
    })
}

fn only_step<'c>(context: &Context, certificate: &'c Certificate) -> Checked<&'c Step> {
    let Certificate { support, summaries, steps, conclusion, .. } = certificate;
    let [step] = &steps[..] else { return Err(Reason::TailShape.into()) };
    ensure(step.rule == Rule::Markov && support.is_empty() && summaries.is_empty(), Reason::TailShape)?;
    let (Some(upper), None, []) = (conclusion.upper, &conclusion.positive, &conclusion.ending[..]) else {
        return Err(Reason::Fields.into());
    };
    ensure(upper == StepId(0), Reason::UnknownStep(upper.0))?;
    ensure(conclusion.lower.is_none() && conclusion.exact.is_none(), Reason::LowerUnpaired)?;
    ensure(step.place == context.program.main(), Reason::OtherCommand)?;
    ensure(step.mode == Mode::Cost, Reason::WrongMode)?;
    ensure(step.side == Side::Upper, Reason::UpperOnly)?;
    ensure(step.operand.is_none() && step.summary.is_none() && step.pieces.is_empty(), Reason::Operand)?;
    ensure(step.premises.is_empty(), Reason::PremiseCount(0))?;
    Ok(step)
}

/// The bound on the tail that follows from an upper bound for this query, if it is a moment.
fn markov(context: &mut Context, query: &Query, upper: &Expr, threshold: &Expr) -> Checked<Option<Id>> {
    match query {
        Query::Cost
        | Query::Value(_)
        | Query::Mean(_)
        | Query::NetCost
        | Query::Debits
        | Query::Credits
        | Query::Rejections
        | Query::Tail(_)
        | Query::Quantile { .. }
        | Query::Faults
        | Query::Infinite
        | Query::Terminates
        | Query::Diverges => Ok(None),
        Query::Exponential { base, scale } => {
            let upper = context.expression(upper)?;
            let exponent = Expr::Product(vec![Expr::integer(scale.clone()), Expr::Sum(vec![threshold.clone()])]);
            let decay = context.expression(&Application::Power([Expr::Number(base.recip()), exponent]).into())?;
            Ok(Some(context.terms.times(upper, decay)?))
        }
        Query::Moment(order) => {
            let upper = context.expression(upper)?;
            let decay = Expr::Power(Box::new(Application::Reciprocal(threshold.clone()).into()), *order);
            let decay = context.expression(&decay)?;
            let terms = &mut context.terms;
            let quotient = terms.times(upper, decay)?;
            let positive = threshold.clone().is(Comparison::Greater, Expr::integer(0));
            let above_zero = terms.guard(&positive, true, quotient, &[])?;
            let elsewhere = terms.guard(&positive, false, terms.one, &[])?;
            Ok(Some(terms.plus(elsewhere, above_zero)?))
        }
    }
}
