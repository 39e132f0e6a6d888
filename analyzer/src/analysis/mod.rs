//! The main job: from a program and a query to a checked certificate.

mod allowance;
mod ceiling;
mod certify;
mod claims;
mod job;
mod options;
mod overreach;
mod passes;
mod range;
mod search;
mod tails;

pub use options::Options;

use crate::input::Source;
use crate::outcome::{AnalysisError, Outcome};
use crate::stack::with_stack;
use crate::work;
use allowance::Allowance;
use job::{Job, StatedClaim};
use std::time::Instant;
use tickproof_certificate::syntax::Query;

/// Looks for a bound and has the checker verify it.
///
/// ```
/// use tickproof::{Options, Outcome, Source, analyze};
///
/// let source = Source::from_pw("while (x > 0) { tick(1); x := x - ber(1/2) }")?;
/// let Outcome::Certified(result) = analyze(&source, &Options::default())? else { panic!("no bound") };
/// assert_eq!(result.certificate().claim.bound, "2*max(0, x)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn analyze(source: &Source, options: &Options) -> Result<Outcome, AnalysisError> {
    if work::CAN_UNWIND {
        return analyze_here(source, options);
    }
    let (source, options) = (source.clone(), options.clone());
    work::on_own_thread(move || analyze_here(&source, &options)).unwrap_or(Err(AnalysisError::Work))
}

fn analyze_here(source: &Source, options: &Options) -> Result<Outcome, AnalysisError> {
    let deadline = options.deadline();
    let query = &options.query(source)?;
    let claimed = options.claimed(source)?;
    let claim = claimed.as_ref().zip(options.claim.as_deref()).map(|(bound, text)| StatedClaim { bound, text });
    let allowance = Allowance::of(source.program(), options);
    with_stack(|| run(&Job { source, options, query, claim, deadline, allowance }))
}

/// Whether some upper bound is certified with no more than this work in each phase.
pub(crate) fn is_quickly_bounded(source: &Source, asked: &Options, most_work: u64, deadline: Option<Instant>) -> bool {
    let options = &Options { claim: None, lower: false, ..asked.clone() };
    let allowance = Allowance::of(source.program(), options).at_most(most_work).for_any_bound();
    options.query(source).is_ok_and(|query| {
        let job = Job { source, options, query: &query, claim: None, deadline, allowance };
        matches!(with_stack(|| run(&job)), Ok(Outcome::Certified(_)))
    })
}

fn run(job: &Job) -> Result<Outcome, AnalysisError> {
    if let Query::Tail(threshold) = job.query {
        return tails::bound_tail(job, threshold, run);
    }
    search::with_best_bound(job, |searched| match job.claim {
        Some(claim) => claims::decide(job, searched, claim, run),
        None => Ok(certify::best(job, searched)?.map_or_else(Outcome::Unknown, Outcome::Certified)),
    })
}
