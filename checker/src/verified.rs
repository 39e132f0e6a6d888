//! Checking a whole certificate. Only this file can make a [`Verified`].

use crate::algebra::Terms;
use crate::audit::Audit;
use crate::context::Context;
use crate::error::{CheckError, Checked, Obligation, Reason, Site, ensure};
use crate::rules::{Judgement, cited, derive};
use tickproof_certificate::flow::{Flow, Point};
use tickproof_certificate::syntax::{Expr, Program};
use tickproof_certificate::{Certificate, Conclusion, FORMAT, Mode, Side, VERSION};

/// A theorem: on every initial store, the program's worst-case expected cost, or the expected
/// final value of max(0, [`expect`](Self::expect)), lies within the bounds.
#[derive(Clone, Debug)]
pub struct Verified {
    program: Program,
    expect: Option<Expr>,
    upper: Expr,
    lower: Option<Expr>,
    exact: bool,
}

impl Verified {
    /// The program that the theorem is about.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The expression whose final value is bounded, or `None` if the cost is.
    pub fn expect(&self) -> Option<&Expr> {
        self.expect.as_ref()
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

    /// The concluding steps must be about the whole program, this query and these very bounds.
    fn follows<'c>(&self, context: &mut Context<'c>, steps: &[Judgement], conclusion: &'c Conclusion) -> Checked {
        let (mode, post) = match &self.expect {
            None => (Mode::Cost, context.terms.zero),
            Some(value) => {
                let value = context.expression(value)?;
                (Mode::Value, context.terms.when(value, value)?)
            }
        };
        let place = context.program.main();
        let mut concludes = |side, step, bound| {
            let pre = context.expression(bound)?;
            let proved = cited(steps, step)?.answers(Judgement { place, mode, side, post, pre })?;
            ensure(proved == pre, Reason::OtherBound).and(Ok(pre))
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
            _ => Err(Reason::LowerUnpaired),
        }
    }
}

/// Checks a certificate, and gives the theorem that it proves.
pub fn check(certificate: &Certificate) -> Result<Verified, CheckError> {
    Ok(check_then(certificate, |_| ())?.0)
}

/// Checks a certificate as [`check`] does, and also lists the inequalities that were verified.
pub fn audit(certificate: &Certificate) -> Result<(Verified, Audit), CheckError> {
    check_then(certificate, Audit::of)
}

fn check_then<T>(certificate: &Certificate, inspect: fn(&Context) -> T) -> Result<(Verified, T), CheckError> {
    let Certificate { claim, conclusion, .. } = certificate;
    let early = |site, reason| CheckError { site, obligation: None, reason };
    if certificate.format != FORMAT || certificate.version != VERSION {
        return Err(early(Site::Program, Reason::Version));
    }
    let parse = |text: &String| Expr::parse(text).map_err(|error| early(Site::Claim, Reason::syntax(text, error)));
    let text = &certificate.program;
    // This is only a statement until the function returns it.
    let theorem = Verified {
        program: Program::parse(text).map_err(|error| early(Site::Program, Reason::syntax(text, error)))?,
        expect: claim.expect.as_ref().map(parse).transpose()?,
        upper: parse(&claim.bound)?,
        lower: claim.lower.as_ref().map(parse).transpose()?,
        exact: conclusion.exact.is_some(),
    };
    let (flow, terms) = (Flow::new(&theorem.program), Terms::new().expect("0 and 1 are within the limits"));
    let mut context = Context::new(&theorem.program, &flow, terms);
    for (index, term) in certificate.terms.iter().enumerate() {
        let term = context.at(Site::Term(index), |context| context.term(term))?;
        context.table.push(term);
    }
    context.establish_support(&certificate.support)?;
    let steps = derive(&mut context, certificate)?;
    context.at(Site::Claim, |context| theorem.follows(context, &steps, conclusion))?;
    let inspected = inspect(&context);
    Ok((theorem, inspected))
}
