//! Bounding a tail. It rests on moments, each of which is a job of its own.

use super::certify::checked;
use super::job::{Job, Run};
use crate::outcome::{AnalysisError, Certified, Failure, Outcome};
use crate::semantics;
use crate::support::Model;
use crate::tail::{self, Markov};
use num_rational::BigRational;
use num_traits::{One, ToPrimitive};
use std::collections::BTreeSet;
use tickproof_algebra::evaluation::approximate;
use tickproof_algebra::terms::Names;
use tickproof_certificate::syntax::{Expr, Query, Valuation};
use tickproof_certificate::{Certificate, StatedQuery};

/// The work for each phase of a moment that only sharpens a tail.
const FURTHER_MOMENT_WORK: u64 = 6_000_000;

/// The moments of the cost that get a bound, or why the mean has none.
fn moments(job: &Job, threshold: &Expr, run: Run) -> Result<Result<Vec<Certified>, Failure>, AnalysisError> {
    let moment = |query: &Query, allowance| run(&Job { query, claim: None, allowance, parts: &[], ..*job });
    let further = |query: &Query| match moment(query, job.allowance.at_most(FURTHER_MOMENT_WORK)) {
        Ok(Outcome::Certified(certified)) => Some(*certified),
        _ => None,
    };
    Ok(match moment(&Query::Moment(1), job.allowance)? {
        Outcome::Certified(mean) => {
            Ok([vec![*mean], tail::further_moments(job.source.program(), threshold, &further)].concat())
        }
        Outcome::Unknown(failure) => Err(failure),
        Outcome::Infinite(_) | Outcome::Refuted(_) | Outcome::Undecided(_) => {
            unreachable!("only a moment was asked for")
        }
    })
}

/// Does something with Markov's inequality for this threshold, which has this text.
fn by_markov<T>(
    job: &Job,
    threshold: &Expr,
    text: &str,
    prove: impl FnOnce(&Markov) -> Option<T>,
) -> Result<T, AnalysisError> {
    job.finishing(|| {
        let model = &Model::new(job.source.program(), Names::new(job.source.program(), [threshold]), &BTreeSet::new());
        prove(&Markov { source: job.source, model, threshold, text })
    })
}

/// The bound 1.
pub fn trivial(job: &Job, threshold: &Expr) -> Result<Certified, AnalysisError> {
    let text = job.options.tail.as_deref().expect("the threshold was read from it");
    checked(job, by_markov(job, threshold, text, |markov| markov.best(&[]))?)
}

/// The least integer that one moment proves to bound the quantile, for a program without inputs.
pub fn quantile_by_moments(job: &Job, level: &BigRational, run: Run) -> Option<Certificate> {
    let chance = BigRational::one() - level;
    let least = |moment: &Certified| {
        let ratio = approximate(moment.theorem().upper()?, &Valuation::new()) / chance.to_f64()?;
        let cost = match moment.theorem().query() {
            Query::Moment(order) => ratio.powf(1.0 / *order as f64),
            Query::Exponential { base, scale } => ratio.log(base.to_f64()?) / scale.to_f64()?,
            _ => return None,
        };
        (cost * (1.0 + 1e-9)).floor().to_u64()?.checked_add(1)
    };
    let moments = moments(job, &Expr::integer(1), run).ok()?.ok()?;
    let mut candidates: Vec<_> = moments.chunks(1).filter_map(|moment| Some((least(&moment[0])?, moment))).collect();
    candidates.sort_by_key(|(cost, _)| *cost);
    candidates.into_iter().find_map(|(cost, moment)| {
        let prove = |markov: &Markov| markov.prove(moment, &chance.to_string(), &Expr::Number(chance.clone()));
        let mut certificate = by_markov(job, &Expr::integer(cost), "", prove).ok()?;
        certificate.claim.query = StatedQuery::Quantile { level: level.to_string(), scale: 1 };
        certificate.claim.bound = Some(cost.to_string());
        Some(certificate)
    })
}

pub fn bound_tail(job: &Job, threshold: &Expr, run: Run) -> Result<Outcome, AnalysisError> {
    let (program, moments) = (job.source.program(), moments(job, threshold, run)?);
    let names = || Names::new(program, [threshold].into_iter().chain(job.claim.map(|claim| claim.bound)));
    let model = job.finishing(|| Some(Model::new(program, names(), &BTreeSet::new())))?;
    let text = job.options.tail.as_deref().expect("the threshold was read from it");
    let markov = Markov { source: job.source, model: &model, threshold, text };
    let best = || match &moments {
        Ok(moments) => Ok(Ok(checked(job, job.finishing(|| markov.best(moments))?)?.into())),
        Err(failure) => Ok(Err(failure.clone())),
    };
    let Some(claim) = job.claim else {
        return Ok(best()?.map_or_else(Outcome::Unknown, Outcome::Certified));
    };
    let prove = || Ok(markov.prove(moments.as_deref().unwrap_or_default(), claim.text, claim.bound));
    if let Ok(Some(certificate)) = job.phase(job.allowance.phase, prove) {
        return Ok(Outcome::Certified(checked(job, certificate)?.into()));
    }
    match semantics::refute(program, job.query, claim.bound) {
        Some(refutation) => Ok(Outcome::Refuted(refutation.into())),
        None => best().map(Outcome::Undecided),
    }
}
