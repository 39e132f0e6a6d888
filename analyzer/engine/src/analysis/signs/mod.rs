//! Signed and conditional expectations. Each is combined from quantities that are never negative, and those are jobs of their own.

mod combination;
mod splittings;

use super::job::{Job, Run, StatedClaim};
use super::options::Options;
use super::range::is_evident;
use super::{lower_claims, stores};
use crate::outcome::{AnalysisError, Certified, Failure, Outcome};
use crate::semantics::stores_to_test;
use combination::{Stated, combined};
use splittings::Splitting;
use tickproof_algebra::evaluation::approximate;
use tickproof_certificate::syntax::{Expr, Query};
use tickproof_certificate::{Side, StatedQuery};
use tracing::debug_span;

/// The work of finding out that a value is never negative.
const SIGN_WORK: u64 = 1_500_000;
/// The work for each phase of a square.
const SQUARE_WORK: u64 = 6_000_000;

/// The certified premises, or why one has no bound.
type Premises = Result<Vec<Certified>, Failure>;

struct Signed<'a> {
    job: &'a Job<'a>,
    answer: Run,
}

/// The bounds on the job's signed quantity, or the verdict on its claim. `answer` solves each premise.
pub fn solve(job: &Job, answer: Run) -> Result<Outcome, AnalysisError> {
    let signed = Signed { job, answer };
    let premises = match (job.query, &job.options.expect) {
        (Query::Mean(value), Some(text)) => match signed.never_negative(value, text) {
            Some(nothing) if job.source.program().observations().is_empty() => {
                return signed.as_positive_part(text, &nothing);
            }
            Some(nothing) => {
                signed.each(&[StatedQuery::Value(text.clone())], job)?.map(|plus| [plus, vec![nothing]].concat())
            }
            None => signed.by_best_splitting(value, text)?,
        },
        _ => signed.each(&[StatedQuery::Debits, StatedQuery::Credits], job)?,
    };
    match (job.claim, signed.conditioned(premises)?) {
        (None, Ok(premises)) => Ok(Outcome::Certified(combined(job, &premises, Stated::default())?.into())),
        (None, Err(failure)) => Ok(Outcome::Unknown(failure)),
        (Some(claim), Ok(premises)) => match decide(job, &premises, claim)? {
            undecided @ Outcome::Undecided(_) => {
                Ok(signed.claimed_of_positive_part().map_or(undecided, Outcome::Certified))
            }
            decided => Ok(decided),
        },
        (Some(_), Err(failure)) => Ok(Outcome::Undecided(Err(failure))),
    }
}

/// A claim follows from the premises, or else the bound from the other side may refute it.
fn decide(job: &Job, premises: &[Certified], claim: StatedClaim) -> Result<Outcome, AnalysisError> {
    match combined(job, premises, Stated::claim(job, claim)) {
        Err(AnalysisError::Work) => {}
        proved => return proved.map(|certified| Outcome::Certified(certified.into())),
    }
    let options = &Options { lower: true, ..job.options.clone() };
    let best = combined(&Job { options, ..*job }, premises, Stated::default())?;
    Ok(match lower_claims::refute(job, &best, (job.options.claim_side, claim.bound)) {
        Some(refutation) => Outcome::Refuted(refutation.into()),
        None => Outcome::Undecided(Ok(best.into())),
    })
}

impl Signed<'_> {
    /// The outcome of one premise's job, which is otherwise `like` this one.
    fn ask(&self, stated: &StatedQuery, like: &Job) -> Result<Outcome, AnalysisError> {
        let query = &Query::parse(stated).map_err(AnalysisError::Expect)?;
        let expect = if let StatedQuery::Value(text) = stated { Some(text.clone()) } else { None };
        let _span = debug_span!("part", "{}", described(stated)).entered();
        let options = &Options { expect, ..like.options.clone() };
        (self.answer)(&Job { query, options, parts: &[], ..*like })
    }

    /// Each of them from both sides.
    fn each(&self, queries: &[StatedQuery], like: &Job) -> Result<Premises, AnalysisError> {
        let options = &Options { lower: true, claim: None, ..like.options.clone() };
        let mut premises = Vec::new();
        for query in queries {
            match self.ask(query, &Job { options, claim: None, ..*like })? {
                Outcome::Certified(certified) => premises.push(*certified),
                Outcome::Unknown(failure) => return Ok(Err(of_part(failure, query))),
                Outcome::Infinite(_) | Outcome::Refuted(_) | Outcome::Undecided(_) => {
                    unreachable!("only a bound was asked for")
                }
            }
        }
        Ok(Ok(premises))
    }

    /// The certificate that the value's negative part has the expectation 0, if that is soon found.
    fn never_negative(&self, value: &Expr, text: &str) -> Option<Certified> {
        let minus = if is_evident(value) { "0".into() } else { Splitting::by_sign(text).minus };
        let options = &Options { lower: false, claim: None, stores: Vec::new(), ..self.job.options.clone() };
        let allowance = self.job.allowance.at_most(SIGN_WORK).for_any_bound();
        let quick = Signed { answer: super::run, ..*self };
        match quick.ask(&StatedQuery::Value(minus), &Job { options, claim: None, allowance, ..*self.job }) {
            Ok(Outcome::Certified(nothing)) if nothing.theorem().upper() == Some(&Expr::integer(0)) => Some(*nothing),
            _ => None,
        }
    }

    /// The value is its positive part, so all that is found of that holds of it.
    fn as_positive_part(&self, text: &str, nothing: &Certified) -> Result<Outcome, AnalysisError> {
        let whole = |plus: Box<Certified>| {
            let stated = Stated::of(&plus.certificate().claim);
            combined(self.job, &[*plus, nothing.clone()], stated).map(Box::new)
        };
        Ok(match self.ask(&StatedQuery::Value(text.into()), self.job)? {
            Outcome::Certified(plus) => Outcome::Certified(whole(plus)?),
            Outcome::Undecided(Ok(plus)) => Outcome::Undecided(Ok(whole(plus)?)),
            other => other,
        })
    }

    /// An upper claim holds of a value if it holds of its positive part, whose search the claim can guide.
    fn claimed_of_positive_part(&self) -> Option<Box<Certified>> {
        let job = self.job;
        let is_plain = job.options.claim_side == Side::Upper && job.source.program().observations().is_empty();
        let Splitting { plus, minus } = Splitting::by_sign(job.options.expect.as_ref().filter(|_| is_plain)?);
        let options = &Options { lower: false, claim: None, ..job.options.clone() };
        let certified = |value, like| {
            if let Ok(Outcome::Certified(it)) = self.ask(&StatedQuery::Value(value), like) { Some(*it) } else { None }
        };
        let premises = [certified(plus, job)?, certified(minus, &Job { options, claim: None, ..*job })?];
        let stated = Stated::upper_of(&premises[0].certificate().claim);
        combined(job, &premises, stated).ok().map(Box::new)
    }

    /// Squares have closed forms where positive parts have none. The latter suit tables, and an adversary.
    fn by_best_splitting(&self, value: &Expr, text: &str) -> Result<Premises, AnalysisError> {
        let job = self.job;
        let both = |Splitting { plus, minus }, like: &Job| self.each(&[plus, minus].map(StatedQuery::Value), like);
        let suits_squares = !job.source.program().has_adversary() && !stores::inputs(job).is_empty();
        let options = &Options { stores: Vec::new(), ..job.options.clone() };
        let brief = &Job { options, allowance: job.allowance.at_most(SQUARE_WORK), ..*job };
        let squares = suits_squares
            .then(|| Splitting::by_squares(job, value))
            .flatten()
            .and_then(|it| both(it, brief).ok()?.ok());
        if let Some(squares) =
            squares.as_ref().filter(|squares| squares.iter().all(|square| square.theorem().is_exact()))
        {
            return Ok(Ok(squares.clone()));
        }
        match (both(Splitting::by_sign(text), job), squares) {
            (Ok(Ok(signs)), Some(squares))
                if job.options.stores.is_empty() && self.gap(&squares) < self.gap(&signs) =>
            {
                Ok(Ok(squares))
            }
            (Ok(Err(_)) | Err(_), Some(squares)) => Ok(Ok(squares)),
            (signs, _) => signs,
        }
    }

    /// How far apart the premises' bounds are at typical stores.
    fn gap(&self, premises: &[Certified]) -> f64 {
        let stores = stores_to_test(self.job.source.program(), self.job.query, &Expr::integer(0));
        let at = |store, bound: Option<&Expr>| bound.map_or(0.0, |bound| approximate(bound, store));
        let gap = |store| {
            premises.iter().map(|it| at(store, it.theorem().upper()) - at(store, it.theorem().lower())).sum::<f64>()
        };
        stores.iter().map(|store| gap(store).ln_1p()).sum()
    }

    /// The premises, and that on failed observations if the program has any.
    fn conditioned(&self, premises: Premises) -> Result<Premises, AnalysisError> {
        match premises {
            Ok(premises) if !self.job.source.program().observations().is_empty() => {
                Ok(self.each(&[StatedQuery::Rejections], self.job)?.map(|rejections| [premises, rejections].concat()))
            }
            other => Ok(other),
        }
    }
}

fn described(premise: &StatedQuery) -> String {
    match premise {
        StatedQuery::Value(value) => format!("the expectation of max(0, {value})"),
        StatedQuery::Credits => "the negative charges".into(),
        StatedQuery::Debits => "the ticks and the positive charges".into(),
        _ => "the chance of failing an observation".into(),
    }
}

/// The failure, with a word on why this premise was needed.
fn of_part(mut failure: Failure, premise: &StatedQuery) -> Failure {
    if let Failure::Defeated(_, advice) | Failure::Unfinished(_, advice) = &mut failure {
        advice.insert(
            0,
            format!(
                "the expectation exists only if each of its parts is finite, and this is about {}",
                described(premise)
            ),
        );
    }
    failure
}
