//! The search for an upper bound. It finds out soon whether there is one, and takes its time only if there is.

use super::allowance::Stages;
use super::job::Job;
use crate::algebra::{Names, Poly};
use crate::inference::{Analyzer, Bound, Refining, Stop, Strategy};
use crate::input::Source;
use crate::outcome::{AnalysisError, Failure};
use crate::support::{Model, unmetered_place};
use crate::work;
use std::cell::Cell;
use tickproof_certificate::syntax::Place;
use tickproof_certificate::{Mode, Side};
use tracing::debug;

/// A search that is over, and can be asked more.
pub struct Searched<'m> {
    pub model: &'m Model<'m>,
    pub analyzer: Analyzer<'m>,
    pub post: &'m Poly,
    pub best: Result<Bound, Stop>,
    /// Where the work ran out, if that is why there is no bound.
    unfinished: Option<Place>,
}

impl Searched<'_> {
    /// What to tell the user of a search that has stopped so.
    pub fn failure(&self, job: &Job, stop: &Stop) -> Result<Failure, AnalysisError> {
        let unmetered = |place| unmetered_place(job.source.program(), self.model.program, place);
        match (stop, self.unfinished) {
            (Stop::Defeated(place), _) => Ok(Failure::Defeated(unmetered(*place))),
            (Stop::Hint(place, violation), _) => Ok(Failure::Hint(unmetered(*place), violation.clone())),
            (Stop::Exhausted, Some(place)) if !job.is_late() => Ok(Failure::Unfinished(unmetered(place))),
            (Stop::Exhausted, _) => Err(job.out_of_work()),
        }
    }
}

/// Searches, with stronger supporting invariants if there is no bound without, and hands on the result.
pub fn with_best_bound<T>(
    job: &Job,
    conclude: impl FnOnce(&Searched) -> Result<T, AnalysisError>,
) -> Result<T, AnalysisError> {
    let metered = job.source.metered(job.query);
    let source = metered.as_ref().unwrap_or(job.source);
    let prepare = || {
        let names = Names::new(source.program(), job.expect().into_iter().chain(job.claim.map(|claim| claim.bound)));
        let post = job.expect().map_or(Poly::zero(), |value| names.poly(value).norm());
        let model = Model::new(source.program(), names, &post.variables());
        work::check()?;
        Ok((model, post))
    };
    let (model, post) = job.phase(job.allowance.phase, prepare).map_err(|_| job.out_of_work())?;
    let first = search(job, source, &model, &post, job.allowance.first);
    let may_gain = first.best.as_ref().is_err_and(|stop| first.failure(job, stop).is_ok());
    let strengthen = || job.phase(job.allowance.phase, || Ok(prepare()?.0.strengthened())).ok()?;
    let Some(stronger) = may_gain.then(strengthen).flatten() else { return conclude(&first) };
    debug!("searching again, with disjunctions and products among the supporting invariants");
    let second = search(job, source, &stronger, &post, job.allowance.second);
    conclude(if second.best.is_ok() { &second } else { &first })
}

fn search<'m>(job: &Job, source: &'m Source, model: &'m Model<'m>, post: &'m Poly, stages: Stages) -> Searched<'m> {
    let mode = if job.expect().is_some() { Mode::Value } else { Mode::Cost };
    let strategy = Strategy { modular: !job.options.monolithic, table_work: job.allowance.phase };
    let analyzer = Analyzer::new(source, model, mode, strategy);
    let (memory, spent) = (analyzer.memory(), Cell::new(0));
    let pass = |refining, allowance| {
        memory.start_pass(refining);
        job.phase(allowance, || {
            let bound = work::attempt(u64::MAX, || analyzer.bound(Side::Upper, post));
            spent.set(work::spent());
            bound?
        })
    };
    let first = pass(Refining::Until(stages.opening), stages.finding);
    let left = stages.finding.saturating_sub(spent.get());
    let best = match (first, stages.refining.filter(|_| memory.has_hurried())) {
        (Ok(first), Some(refining)) => {
            debug!("there is a bound, so the search starts again to improve it");
            let refined = pass(Refining::Always, refining);
            if refined.is_err() {
                // A lower bound or a claim would only run into the same work again.
                memory.forget_answers();
                memory.start_pass(Refining::Until(0));
            }
            let is_kept =
                |refined: &Bound| job.finishing(|| Some(analyzer.is_far_better(&first, refined))).ok() != Some(true);
            Ok(refined.ok().filter(is_kept).unwrap_or(first))
        }
        // A larger template may do, or a better bound on an inner loop may be what an outer one lacks.
        (Err(stop @ (Stop::Defeated(_) | Stop::Hint(..))), Some(_)) if left > 0 => match pass(Refining::Always, left) {
            Err(Stop::Exhausted) if matches!(stop, Stop::Hint(..)) || job.is_late() => Err(stop),
            again => again,
        },
        // A term has outgrown a limit, as a coarser one may not.
        (Err(Stop::Exhausted), _) if left > 0 && stages.opening > 0 && !job.is_late() => {
            memory.forget_answers();
            pass(Refining::Until(0), left)
        }
        (Ok(first), None) => {
            memory.start_pass(Refining::Always);
            Ok(first)
        }
        (Err(stop), _) => Err(stop),
    };
    let unfinished = memory.unfinished();
    Searched { model, analyzer, post, best, unfinished }
}
