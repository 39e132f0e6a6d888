//! From a bound that the search has found to a certificate that the checker has accepted.

use super::ceiling;
use super::job::Job;
use super::search::Searched;
use crate::inference::Bound;
use crate::outcome::{AnalysisError, Certified, Failure};
use crate::proof::{with_draws_as_tables, write_certificate};
use num_traits::ToPrimitive;
use tickproof_certificate::limits::Limit;
use tickproof_certificate::syntax::Query;
use tickproof_certificate::{Certificate, Side, StatedQuery};
use tickproof_checker::Reason;

/// Whose bound is certified. A user's is stated as it was given.
#[derive(Clone, Copy, PartialEq)]
pub enum Author {
    Analyzer,
    User,
}

/// The search's own bound, or why it has none.
pub fn best(job: &Job, searched: &Searched) -> Result<Result<Box<Certified>, Failure>, AnalysisError> {
    match &searched.best {
        Ok(upper) => certify(job, searched, upper, Author::Analyzer).map(Ok),
        Err(stop) => searched.failure(job, stop).map(Err),
    }
}

/// Adds a lower bound if one is wanted, writes the certificate, and has it checked.
pub fn certify(job: &Job, searched: &Searched, upper: &Bound, author: Author) -> Result<Box<Certified>, AnalysisError> {
    let Searched { analyzer, post, .. } = searched;
    let finish = |lower: Option<&Bound>| {
        // An exact result is worth its digits, and so are a value at one store and the evidence about a claim.
        let is_free = job.claim.is_none() && job.source.values().is_none_or(|values| values.is_empty());
        let rounded = |bound| job.finishing(|| analyzer.rounded(bound)).ok();
        let [short_upper, short_lower] = [Some(upper), lower].map(|bound| bound.filter(|_| is_free).and_then(rounded));
        let is_exact = |lower| job.finishing(|| analyzer.meeting(upper, lower)).is_ok();
        if short_upper.is_none() && short_lower.is_none() || lower.is_some_and(is_exact) {
            return certify_both(job, searched, upper, lower, author);
        }
        certify_both(job, searched, short_upper.as_ref().unwrap_or(upper), short_lower.as_ref().or(lower), author)
    };
    if !job.options.lower {
        return finish(None);
    }
    let lower = job.phase(job.allowance.phase, || analyzer.bound(Side::Lower, post));
    match lower.map(|lower| finish(Some(&lower))) {
        Ok(Err(AnalysisError::NotAccepted(error))) if matches!(error.reason, Reason::Limit(_)) => {}
        Ok(Err(AnalysisError::Work)) | Err(_) => {}
        Ok(result) => return result,
    }
    finish(Some(&job.finishing(|| analyzer.trivial_lower_bound(post).ok())?))
}

/// Writes the certificate of these bounds, and has it checked.
pub fn certify_both(
    job: &Job,
    searched: &Searched,
    upper: &Bound,
    lower: Option<&Bound>,
    author: Author,
) -> Result<Box<Certified>, AnalysisError> {
    let Searched { model, analyzer, .. } = searched;
    let certificate = job.finishing(|| {
        let mut derivation = analyzer.derivation(stated_query(job), upper, lower);
        if let (Some(value), Author::Analyzer) = (job.expect(), author) {
            ceiling::lower_to_maximum(model, value, &mut derivation);
        }
        write_certificate(job.source, model, &derivation)
    })?;
    let mut certified = checked(job, certificate)?;
    certified.is_unrefined = author == Author::Analyzer && analyzer.is_unrefined();
    Ok(Box::new(certified))
}

/// The certificate of the search's own upper bound, if it has one, for a part that is checked with the whole.
pub fn unchecked(
    job: &Job,
    Searched { model, analyzer, best, .. }: &Searched,
) -> Result<Option<Certificate>, AnalysisError> {
    let write = |upper| {
        job.finishing(|| write_certificate(job.source, model, &analyzer.derivation(stated_query(job), upper, None)))
    };
    best.as_ref().ok().map(write).transpose()
}

/// The query, as a claim states it.
fn stated_query(job: &Job) -> StatedQuery {
    let text = |option: &Option<String>| option.clone().expect("the query was read from it");
    match job.query {
        Query::Cost => StatedQuery::Cost,
        Query::Faults => StatedQuery::Faults,
        Query::Debits => StatedQuery::Debits,
        Query::Credits => StatedQuery::Credits,
        Query::Rejections => StatedQuery::Rejections,
        Query::Value(_) => StatedQuery::Value(text(&job.options.expect)),
        Query::Tail(_) => StatedQuery::Tail(text(&job.options.tail)),
        Query::Mean(_)
        | Query::NetCost
        | Query::Quantile { .. }
        | Query::Infinite
        | Query::Terminates
        | Query::Diverges => {
            unreachable!("these are sought as costs of other programs")
        }
        Query::Moment(order) => StatedQuery::Moment(*order),
        Query::Exponential { base, scale } => {
            StatedQuery::Exponential { base: base.to_string(), scale: scale.to_u64().expect("the search chose it") }
        }
    }
}

/// Adds the job's parts, and has the checker verify the certificate, in a form that is allowed more work if it runs out.
pub fn checked(job: &Job, mut certificate: Certificate) -> Result<Certified, AnalysisError> {
    certificate.parts.extend_from_slice(job.parts);
    let wider = with_draws_as_tables(&certificate);
    let checked = Certified::check(certificate).or_else(|error| match wider {
        Some(wider) if error.reason == Reason::Limit(Limit::Work) => Certified::check(wider).or(Err(error)),
        _ => Err(error),
    });
    checked.map_err(|error| AnalysisError::NotAccepted(error.into()))
}
