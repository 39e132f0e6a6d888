//! Checking a whole certificate. Only this file can make a [`Verified`].

use crate::algebra::Id;
use crate::audit::Audit;
use crate::context::Context;
use crate::error::{CheckError, Checked, Obligation, Reason, Site, ensure_identical};
use crate::rules::{Judgement, cited, derive};
use crate::tail;
use tickproof_certificate::flow::{Flow, Point};
use tickproof_certificate::limits::TABLE_WORK;
use tickproof_certificate::syntax::{Expr, Program, Query};
use tickproof_certificate::{Certificate, Conclusion, Dialect, FORMAT, Mode, Rule, Side, Version};

/// A theorem: on every initial store, what the [`query`](Self::query) asks of the program lies within
/// the bounds. From [`check`] and [`audit`], that is the worst-case expected cost, or the expected
/// final value of max(0, [`expect`](Self::expect)).
#[derive(Clone, Debug)]
pub struct Verified {
    program: Program,
    query: Query,
    upper: Expr,
    lower: Option<Expr>,
    exact: bool,
}

impl Verified {
    /// The program that the theorem is about.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The quantity that is bounded.
    pub fn query(&self) -> &Query {
        &self.query
    }

    /// The expression whose final value is bounded, or `None` if the theorem is about the cost.
    pub fn expect(&self) -> Option<&Expr> {
        if let Query::Value(value) = &self.query { Some(value) } else { None }
    }

    /// The upper bound.
    pub fn upper(&self) -> &Expr {
        &self.upper
    }

    /// The lower bound, if one was claimed.
    pub fn lower(&self) -> Option<&Expr> {
        self.lower.as_ref()
    }

    /// Whether the two bounds were shown to be equal on every store.
    pub fn is_exact(&self) -> bool {
        self.exact
    }

    /// What the certificate claims. This is only a statement until [`check_then`] returns it.
    fn claimed(certificate: &Certificate, version: Version) -> Result<Self, CheckError> {
        let Certificate { program, claim, conclusion, .. } = certificate;
        let bad = |site, text: &str, error| CheckError::new(site, Reason::syntax(text, error));
        let bound = |text: &String| Expr::parse_as(text, version).map_err(|error| bad(Site::Claim, text, error));
        let expect = claim.expect.as_deref();
        let claimed = Verified {
            program: Program::parse_as(program, version).map_err(|error| bad(Site::Program, program, error))?,
            query: Query::parse(expect, version)
                .map_err(|error| bad(Site::Claim, expect.unwrap_or_default(), error))?,
            upper: bound(&claim.bound)?,
            lower: claim.lower.as_ref().map(bound).transpose()?,
            exact: conclusion.exact.is_some(),
        };
        if claimed.expressions().any(|stated| claimed.program.rounds_a_parameter(stated)) {
            return Err(CheckError::new(Site::Claim, Reason::NotInteger));
        }
        Ok(claimed)
    }

    /// The expressions of the claim: its bounds, and the value or the threshold that it is about.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let asked = if let Query::Value(asked) | Query::Tail(asked) = &self.query { Some(asked) } else { None };
        [Some(&self.upper), self.lower.as_ref(), asked].into_iter().flatten()
    }

    /// The mode and the post-expectation of the concluding steps. A moment is the metered program's cost.
    fn question(&self, context: &mut Context) -> Checked<(Mode, Id)> {
        match &self.query {
            Query::Cost | Query::Moment(_) | Query::Exponential { .. } => Ok((Mode::Cost, context.terms.zero)),
            Query::Value(value) => {
                let value = context.expression(value)?;
                Ok((Mode::Value, context.terms.positive_part(value)?))
            }
            Query::Tail(_) => Err(Reason::TailShape.into()),
            _ => Err(Reason::Version.into()),
        }
    }

    /// The concluding steps must be about the whole program, this query and these very bounds.
    fn follows<'c>(&self, context: &mut Context<'c>, steps: &[Judgement], conclusion: &'c Conclusion) -> Checked {
        let (mode, post) = self.question(context)?;
        let place = context.program.main();
        let mut concludes = |side, step, bound| -> Checked<Id> {
            let pre = context.expression(bound)?;
            let proved = cited(steps, step)?.answers(Judgement { place, mode, side, post, pre })?;
            ensure_identical(proved, pre, Reason::OtherBound)?;
            Ok(pre)
        };
        let upper = concludes(Side::Upper, conclusion.upper, &self.upper)?;
        match (&self.lower, conclusion.lower) {
            (Some(bound), Some(step)) => {
                let lower = concludes(Side::Lower, step, bound)?;
                let meets = |_| context.goal(Obligation::Exact, Point::before(place), upper, lower);
                let goals = conclusion.exact.iter().map(meets).collect();
                context.discharge(goals, conclusion.exact.as_slice())
            }
            (None, None) if conclusion.exact.is_none() => Ok(()),
            _ => Err(Reason::LowerUnpaired.into()),
        }
    }
}

/// Checks a certificate about an expected cost or value, and gives the theorem that it proves. One about
/// a moment or a tail is refused, so that its bound cannot be taken for one on the mean.
pub fn check(certificate: &Certificate) -> Result<Verified, CheckError> {
    about_a_mean(certificate)?;
    check_any(certificate)
}

/// Checks a certificate as [`check`] does, and also lists the inequalities that were verified.
pub fn audit(certificate: &Certificate) -> Result<(Verified, Audit), CheckError> {
    about_a_mean(certificate)?;
    audit_any(certificate)
}

/// Checks a certificate about any quantity. [`Verified::query`] says which it is.
pub fn check_any(certificate: &Certificate) -> Result<Verified, CheckError> {
    Ok(check_then(certificate, |_| ())?.0)
}

/// Checks a certificate as [`check_any`] does, and also lists the inequalities that were verified. For a
/// moment they are about the metered program. For a tail, those of its moments are left out.
pub fn audit_any(certificate: &Certificate) -> Result<(Verified, Audit), CheckError> {
    check_then(certificate, Audit::of)
}

fn about_a_mean(certificate: &Certificate) -> Result<(), CheckError> {
    let query = Query::parse(certificate.claim.expect.as_deref(), version_of(certificate)?);
    // A text that cannot be read is left for the check itself to report.
    if matches!(query, Ok(Query::Cost | Query::Value(_)) | Err(_)) {
        return Ok(());
    }
    Err(CheckError::new(Site::Claim, Reason::NotAMean))
}

fn version_of(certificate: &Certificate) -> Result<Version, CheckError> {
    let names_koat = certificate.original.as_ref().is_some_and(|original| original.dialect == Dialect::Koat);
    let least = if names_koat { Version::Two } else { Version::One };
    match Version::numbered(certificate.version) {
        Some(version) if certificate.format == FORMAT && version >= least => Ok(version),
        Some(_) | None => Err(CheckError::new(Site::Program, Reason::Version)),
    }
}

fn check_then<T>(certificate: &Certificate, inspect: fn(&Context) -> T) -> Result<(Verified, T), CheckError> {
    let version = version_of(certificate)?;
    let theorem = Verified::claimed(certificate, version)?;
    if theorem.lower.is_some() && matches!(theorem.query, Query::Exponential { .. } | Query::Tail(_)) {
        return Err(CheckError::new(Site::Claim, Reason::UpperOnly));
    }
    let metered = theorem.program.metered(&theorem.query);
    let program = metered.as_ref().unwrap_or(&theorem.program);
    let flow = Flow::new(program);
    let mut context = Context::new(version, program, &flow);
    if certificate.steps.iter().any(|step| step.rule == Rule::Table) {
        context.terms.budget().0 += TABLE_WORK;
    }
    for (index, term) in certificate.terms.iter().enumerate() {
        let term = context.at(Site::Term(index), |context| context.term(term))?;
        context.table.push(term);
    }
    context.establish_support(&certificate.support)?;
    if let Query::Tail(threshold) = &theorem.query {
        tail::verify(&mut context, certificate, threshold, &theorem.upper)?;
    } else {
        let steps = derive(&mut context, certificate)?;
        context.at(Site::Claim, |context| theorem.follows(context, &steps, &certificate.conclusion))?;
    }
    let inspected = inspect(&context);
    Ok((theorem, inspected))
}
