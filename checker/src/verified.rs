//! Checking a whole certificate. Only this file can make a [`Verified`].

use crate::algebra::Id;
use crate::audit::Audit;
use crate::context::Context;
use crate::error::{CheckError, Checked, Obligation, Reason, Site, ensure_identical};
use crate::rules::{Judgement, cited, derive};
use crate::tail;
use tickproof_certificate::flow::{Flow, Point};
use tickproof_certificate::limits::{Limit, PARTS, TABLE_WORK};
use tickproof_certificate::syntax::{Expr, Hazard, Place, Program, Query};
use tickproof_certificate::{Certificate, Conclusion, FORMAT, Mode, Rule, Side, StatedQuery, VERSION};

/// A theorem: on every initial store, what the [`query`](Self::query) asks of the program lies within
/// the bounds.
#[derive(Clone, Debug)]
pub struct Verified {
    program: Program,
    query: Query,
    upper: Expr,
    lower: Option<Expr>,
    exact: bool,
    parts: Vec<Verified>,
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

    /// The theorems of the certificate's parts, which are about the same program.
    pub fn parts(&self) -> &[Verified] {
        &self.parts
    }

    /// The commands at which a run could fault: all of the program's hazards, unless it is proved that none does.
    pub fn open_hazards(&self) -> impl Iterator<Item = (&Place, &Hazard)> {
        let is_proof = |theorem: &Verified| theorem.query == Query::Faults && theorem.upper == Expr::integer(0);
        let is_open = !is_proof(self) && !self.parts.iter().any(is_proof);
        self.program.hazards().iter().filter(move |_| is_open)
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
    fn claimed(certificate: &Certificate) -> Result<Self, CheckError> {
        let Certificate { program, claim, conclusion, .. } = certificate;
        let bad = |site, text: &str, error| CheckError::new(site, Reason::syntax(text, error));
        let bound = |text: &String| Expr::parse(text).map_err(|error| bad(Site::Claim, text, error));
        let asked = if let StatedQuery::Value(text) | StatedQuery::Tail(text) = &claim.query { text } else { "" };
        let claimed = Verified {
            program: Program::parse(program).map_err(|error| bad(Site::Program, program, error))?,
            query: Query::parse(&claim.query).map_err(|error| bad(Site::Claim, asked, error))?,
            upper: bound(&claim.bound)?,
            lower: claim.lower.as_ref().map(bound).transpose()?,
            exact: conclusion.exact.is_some(),
            parts: checked_parts(certificate)?,
        };
        if claimed.expressions().any(|stated| claimed.program.rounds_a_parameter(stated)) {
            return Err(CheckError::new(Site::Claim, Reason::NotInteger));
        }
        Ok(claimed)
    }

    /// The expressions of the claim that are read in the initial store: its bounds, and a tail's threshold.
    pub fn read_at_start(&self) -> impl Iterator<Item = &Expr> {
        let threshold = if let Query::Tail(threshold) = &self.query { Some(threshold) } else { None };
        [Some(&self.upper), self.lower.as_ref(), threshold].into_iter().flatten()
    }

    /// All the expressions of the claim.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.read_at_start().chain(if let Query::Value(value) = &self.query { Some(value) } else { None })
    }

    /// The mode and the post-expectation of the concluding steps. A moment is the metered program's cost.
    fn question(&self, context: &mut Context) -> Checked<(Mode, Id)> {
        match &self.query {
            Query::Cost | Query::Moment(_) | Query::Exponential { .. } | Query::Faults => {
                Ok((Mode::Cost, context.terms.zero))
            }
            Query::Value(value) => {
                let value = context.expression(value)?;
                Ok((Mode::Value, context.terms.positive_part(value)?))
            }
            Query::Tail(_) => Err(Reason::TailShape.into()),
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

/// Checks a certificate, and gives the theorem that it proves.
pub fn check(certificate: &Certificate) -> Result<Verified, CheckError> {
    Ok(check_then(certificate, |_| ())?.0)
}

/// Checks a certificate as [`check`] does, and also lists the inequalities that were verified, without those of its
/// parts. Where the program is metered, they are about the metered program.
pub fn audit(certificate: &Certificate) -> Result<(Verified, Audit), CheckError> {
    check_then(certificate, Audit::of)
}

fn checked_parts(certificate: &Certificate) -> Result<Vec<Verified>, CheckError> {
    if certificate.parts.len() > PARTS {
        return Err(CheckError::new(Site::Claim, Limit::Parts.into()));
    }
    let checked = |(number, part): (usize, &Certificate)| {
        let is_own = part.program == certificate.program && part.parts.is_empty() && part.original.is_none();
        let theorem = if is_own { check(part) } else { Err(CheckError::new(Site::Program, Reason::ForeignPart)) };
        theorem.map_err(|error| CheckError { part: Some(number), ..error })
    };
    certificate.parts.iter().enumerate().map(checked).collect()
}

fn check_then<T>(certificate: &Certificate, inspect: fn(&Context) -> T) -> Result<(Verified, T), CheckError> {
    if certificate.format != FORMAT || certificate.version != VERSION {
        return Err(CheckError::new(Site::Program, Reason::Version));
    }
    let theorem = Verified::claimed(certificate)?;
    if theorem.lower.is_some() && matches!(theorem.query, Query::Exponential { .. } | Query::Tail(_)) {
        return Err(CheckError::new(Site::Claim, Reason::UpperOnly));
    }
    let metered = theorem.program.metered(&theorem.query);
    let program = metered.as_ref().unwrap_or(&theorem.program);
    let flow = Flow::new(program);
    let mut context = Context::new(program, &flow);
    if certificate.steps.iter().any(|step| step.rule == Rule::Table) {
        context.terms.budget().0 += TABLE_WORK;
    }
    for (index, term) in certificate.terms.iter().enumerate() {
        let term = context.at(Site::Term(index), |context| context.term(term))?;
        context.table.push(term);
    }
    context.establish_support(&certificate.support)?;
    if let Query::Tail(threshold) = &theorem.query {
        let known = theorem.parts.iter().map(|part| (&part.query, &part.upper));
        tail::verify(&mut context, certificate, known, threshold, &theorem.upper)?;
    } else {
        let steps = derive(&mut context, certificate)?;
        context.at(Site::Claim, |context| theorem.follows(context, &steps, &certificate.conclusion))?;
    }
    let inspected = inspect(&context);
    Ok((theorem, inspected))
}
