//! The main job: from a program and a query to a checked certificate.

mod allowance;
mod ceiling;
mod certify;
mod claims;
mod conditions;
mod job;
mod lower_claims;
mod options;
mod overreach;
mod points;
mod quantiles;
mod range;
mod rounds;
mod search;
mod signs;
mod stores;
mod tails;
mod verdicts;

#[cfg(test)]
mod tests;

pub use options::Options;
pub use range::is_evident;

use crate::outcome::{AnalysisError, Certified, Outcome};
use allowance::Allowance;
use job::{Job, StatedClaim};
use std::time::Instant;
use tickproof_algebra::budget::with_stack;
use tickproof_certificate::syntax::Query;
use tickproof_certificate::{Certificate, Side};
use tickproof_readers::Source;

/// Looks for a bound on the program just as it is, and has the checker verify it. [`ask`](crate::ask) also sees to
/// faults and to assumptions that nothing passes.
///
/// ```
/// use tickproof_engine::{Options, Outcome, analyze};
/// use tickproof_readers::{Source};
///
/// let source = Source::from_pw("while (x > 0) { tick(1); x := x - ber(1/2) }")?;
/// let Outcome::Certified(result) = analyze(&source, &Options::default())? else { panic!("no bound") };
/// assert_eq!(result.certificate().claim.bound.as_deref().unwrap(), "2*max(0, x)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn analyze(source: &Source, options: &Options) -> Result<Outcome, AnalysisError> {
    analyze_with(source, options, options.deadline(), &[])
}

/// The same, with this deadline, for a certificate that has these parts.
pub(crate) fn analyze_with(
    source: &Source,
    options: &Options,
    deadline: Option<Instant>,
    parts: &[Certificate],
) -> Result<Outcome, AnalysisError> {
    let query = &options.query(source)?;
    let claimed = options.claimed(source)?;
    let claim = claimed.as_ref().zip(options.claim.as_deref()).map(|(bound, text)| StatedClaim { bound, text });
    let allowance = Allowance::of(source.program(), options);
    with_stack(|| answer(&Job { source, options, query, claim, deadline, allowance, parts }))
}

/// Some upper bound for this query, if one is certified with no more than this work in each phase.
pub(crate) fn quick_bound(
    source: &Source,
    query: &Query,
    asked: &Options,
    most_work: u64,
    deadline: Option<Instant>,
) -> Option<Box<Certified>> {
    let options = &Options { claim: None, lower: false, ..asked.clone() };
    let allowance = Allowance::of(source.program(), options).at_most(most_work).for_any_bound();
    let job = Job { source, options, query, claim: None, deadline, allowance, parts: &[] };
    if let Ok(Outcome::Certified(certified)) =
        with_stack(|| if query.is_signed() { signs::solve(&job, run) } else { run(&job) })
    {
        Some(certified)
    } else {
        None
    }
}

fn answer(job: &Job) -> Result<Outcome, AnalysisError> {
    match job.query {
        Query::Cost => verdicts::or_infinite(job, if job.claim.is_some() { run(job) } else { points::solve(job, run) }),
        Query::Mean(_) | Query::NetCost => signs::solve(job, answer),
        _ if job.claim.is_some() => run(job),
        Query::Infinite | Query::Terminates | Query::Diverges => verdicts::decide_termination(job),
        Query::Quantile { level, .. } => quantiles::bound_quantile(job, level, run),
        Query::Tail(threshold) => quantiles::refine_tail(job, threshold, run(job)?),
        Query::Value(_)
        | Query::Moment(_)
        | Query::Exponential { .. }
        | Query::Faults
        | Query::Debits
        | Query::Credits
        | Query::Rejections => points::solve(job, run),
    }
}

/// The answer on all stores of the job's program.
fn run(job: &Job) -> Result<Outcome, AnalysisError> {
    if let Query::Tail(threshold) = job.query {
        return tails::bound_tail(job, threshold, run);
    }
    search::with_best_bound(job, |searched| match job.claim {
        Some(claim) if job.options.claim_side == Side::Lower => lower_claims::decide(job, searched, claim),
        Some(claim) => claims::decide(job, searched, claim, run),
        None => Ok(certify::best(job, searched)?.map_or_else(Outcome::Unknown, Outcome::Certified)),
    })
}
