//! Bounding a tail. It rests on moments, each of which is a job of its own.

use super::certify::checked;
use super::job::{Job, Run};
use crate::outcome::{AnalysisError, Outcome};
use crate::semantics;
use crate::support::Model;
use crate::tail::{self, Markov};
use std::collections::BTreeSet;
use tickproof_algebra::terms::Names;
use tickproof_certificate::syntax::{Expr, Query};

/// The work for each phase of a moment that only sharpens a tail.
const FURTHER_MOMENT_WORK: u64 = 6_000_000;

pub fn bound_tail(job: &Job, threshold: &Expr, run: Run) -> Result<Outcome, AnalysisError> {
    let program = job.source.program();
    let moment = |query: &Query, allowance| run(&Job { query, claim: None, allowance, parts: &[], ..*job });
    let further = |query: &Query| match moment(query, job.allowance.at_most(FURTHER_MOMENT_WORK)) {
        Ok(Outcome::Certified(certified)) => Some(*certified),
        _ => None,
    };
    let moments = match moment(&Query::Moment(1), job.allowance)? {
        Outcome::Certified(mean) => Ok([vec![*mean], tail::further_moments(program, threshold, &further)].concat()),
        Outcome::Unknown(failure) => Err(failure),
        other => return Ok(other),
    };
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
