//! The search for an upper bound. It finds out soon whether there is one, and takes its time only if there is.

use super::allowance::Stages;
use super::job::Job;
use super::rounds;
use crate::inference::{Analyzer, Bound, Listing, Purpose, Stop, Strategy};
use crate::outcome::{AnalysisError, Failure};
use crate::support::{Model, unmetered_place};
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Names, Poly};
use tickproof_certificate::Mode;
use tickproof_certificate::syntax::{Place, Query};
use tickproof_readers::Source;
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
            (Stop::Defeated(place), _) => Ok(Failure::Defeated(unmetered(*place), self.analyzer.advice(*place))),
            (Stop::Hint(place, violation), _) => Ok(Failure::Hint(unmetered(*place), violation.clone())),
            (Stop::Exhausted, Some(place)) if !job.is_late() => {
                Ok(Failure::Unfinished(unmetered(place), self.analyzer.advice(place)))
            }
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
    let may_gain = job.allowance.listing != Listing::Whole
        && first.best.as_ref().is_err_and(|stop| first.failure(job, stop).is_ok());
    let strengthen = || job.phase(job.allowance.phase, || Ok(prepare()?.0.strengthened())).ok()?;
    let Some(stronger) = may_gain.then(strengthen).flatten() else { return conclude(&first) };
    debug!("searching again, with disjunctions and products among the supporting invariants");
    let second = search(job, source, &stronger, &post, job.allowance.second);
    conclude(if second.best.is_ok() { &second } else { &first })
}

fn search<'m>(job: &Job, source: &'m Source, model: &'m Model<'m>, post: &'m Poly, stages: Stages) -> Searched<'m> {
    let mode = if job.expect().is_some() { Mode::Value } else { Mode::Cost };
    let uses_hints = matches!(job.query, Query::Cost | Query::Value(_) | Query::Moment(1));
    let strategy = Strategy {
        modular: !job.options.monolithic,
        uses_hints,
        table_work: job.allowance.tables,
        listing: job.allowance.listing,
        purpose: Purpose::Bound,
    };
    let analyzer = Analyzer::new(source, model, mode, strategy);
    let best = rounds::best_bound(job, &analyzer, post, stages);
    let unfinished = analyzer.memory().unfinished();
    Searched { model, analyzer, post, best, unfinished }
}
