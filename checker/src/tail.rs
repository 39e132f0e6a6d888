//! Tails, from moments by Markov's inequality. Section 10 of the specification.

use crate::algebra::Id;
use crate::context::Context;
use crate::error::{CheckError, Checked, Obligation, Reason, Site, ensure, ensure_identical};
use crate::verified::{Verified, check_any};
use tickproof_certificate::flow::Point;
use tickproof_certificate::limits::{Limit, MOMENTS};
use tickproof_certificate::syntax::{Application, Comparison, Expr, Query};
use tickproof_certificate::{Certificate, Mode, Proof, ProofNode, Rule, Side, Step, StepId, Version};

/// Verifies that the total cost reaches `threshold` with a probability of at most `bound`.
pub fn verify<'c>(
    context: &mut Context<'c>,
    certificate: &'c Certificate,
    threshold: &Expr,
    bound: &Expr,
) -> Result<(), CheckError> {
    let (step, moments) = context.at(Site::Claim, |context| only_step(context, certificate))?;
    let moments = moments.into_iter().map(check_any).collect::<Result<Vec<_>, _>>()?;
    context.at(Site::Step(0, Rule::Markov), |context| {
        let post = context.term(&step.post)?;
        let pre = context.term(&step.pre)?;
        ensure_identical(post, context.terms.zero, Reason::PostMismatch)?;
        ensure_identical(pre, context.expression(bound)?, Reason::OtherBound)?;
        let mut least = context.terms.one;
        for moment in &moments {
            let markov = markov(context, moment, threshold)?;
            least = context.terms.min(least, markov)?;
        }
        let goal = context.goal(Obligation::Markov, Point::before(step.place), least, pre);
        context.discharge(vec![goal], &step.proofs[1..])
    })
}

/// The `markov` step, and the certificates that it rests on.
fn only_step<'c>(context: &Context, certificate: &'c Certificate) -> Checked<(&'c Step, Vec<&'c Certificate>)> {
    let Certificate { support, summaries, steps, conclusion, .. } = certificate;
    let [step] = &steps[..] else { return Err(Reason::TailShape.into()) };
    ensure(step.rule == Rule::Markov && support.is_empty() && summaries.is_empty(), Reason::TailShape)?;
    ensure(conclusion.upper == StepId(0), Reason::UnknownStep(conclusion.upper.0))?;
    ensure(conclusion.lower.is_none() && conclusion.exact.is_none(), Reason::LowerUnpaired)?;
    ensure(step.place == context.program.main(), Reason::OtherCommand)?;
    ensure(step.mode == Mode::Cost, Reason::WrongMode)?;
    ensure(step.side == Side::Upper, Reason::UpperOnly)?;
    ensure(step.operand.is_none() && step.summary.is_none(), Reason::Operand)?;
    ensure(step.premises.is_empty(), Reason::PremiseCount(0))?;
    let [Proof(listed), _] = &step.proofs[..] else { return Err(Reason::ProofCount(2).into()) };
    ensure(listed.len() <= MOMENTS, Limit::Moments.into())?;
    let moments = listed.iter().map(|node| moment_of(&certificate.program, node)).collect::<Checked<_>>()?;
    Ok((step, moments))
}

/// The node's certificate. Its query is read before it is checked, so that tails cannot nest.
fn moment_of<'c>(program: &str, node: &'c ProofNode) -> Checked<&'c Certificate> {
    let ProofNode::Moment(moment) = node else { return Err(Reason::MisplacedNode.into()) };
    let query = Query::parse(moment.claim.expect.as_deref(), Version::Two);
    let is_moment = matches!(query, Ok(Query::Moment(_) | Query::Exponential { .. }));
    ensure(is_moment && moment.program == program, Reason::NotAMoment)?;
    Ok(moment)
}

/// The bound on the tail that follows from the bound on one moment.
fn markov(context: &mut Context, moment: &Verified, threshold: &Expr) -> Checked<Id> {
    let bound = context.expression(moment.upper())?;
    if let Query::Exponential { base, scale } = moment.query() {
        let exponent = Expr::Product(vec![Expr::integer(scale.clone()), Expr::Sum(vec![threshold.clone()])]);
        let decay = context.expression(&Application::Power([Expr::Number(base.recip()), exponent]).into())?;
        return Ok(context.terms.times(bound, decay)?);
    }
    let Query::Moment(order) = moment.query() else { return Err(Reason::NotAMoment.into()) };
    let decay = Expr::Power(Box::new(Application::Reciprocal(threshold.clone()).into()), *order);
    let decay = context.expression(&decay)?;
    let terms = &mut context.terms;
    let quotient = terms.times(bound, decay)?;
    let positive = threshold.clone().is(Comparison::Greater, Expr::integer(0));
    let above_zero = terms.guard(&positive, true, quotient, &[])?;
    let elsewhere = terms.guard(&positive, false, terms.one, &[])?;
    Ok(terms.plus(elsewhere, above_zero)?)
}
