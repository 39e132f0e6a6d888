//! The passes of one search: first for any bound, and then for a better one.

use super::allowance::Stages;
use super::job::Job;
use crate::inference::{Analyzer, Bound, Pass, Stop};
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::Poly;
use tickproof_certificate::Side;
use tracing::debug;

struct Passes<'a, 'm> {
    job: &'a Job<'a>,
    analyzer: &'a Analyzer<'m>,
    post: &'a Poly,
    stages: Stages,
    /// The work that is left for finding any bound.
    left: u64,
}

/// The best upper bound that the stages allow for. The analyzer is left ready for further questions.
pub fn best_bound(job: &Job, analyzer: &Analyzer, post: &Poly, stages: Stages) -> Result<Bound, Stop> {
    let mut passes = Passes { job, analyzer, post, stages, left: stages.finding };
    let first = passes.find()?;
    Ok(passes.improve(first))
}

impl Passes<'_, '_> {
    fn run(&mut self, pass: Pass, allowance: u64) -> Result<Bound, Stop> {
        self.analyzer.memory().start_pass(pass);
        self.job.phase(allowance, || {
            let bound = work::attempt(u64::MAX, || self.analyzer.bound(Side::Upper, self.post));
            self.left = self.left.saturating_sub(work::spent());
            bound?
        })
    }

    fn find(&mut self) -> Result<Bound, Stop> {
        match self.run(Pass::Quick(self.stages.opening), self.left) {
            // A term has outgrown a limit, as a coarser one may not.
            Err(Stop::Exhausted) if self.left > 0 && self.stages.opening > 0 && !self.job.is_late() => {
                self.analyzer.memory().forget_answers();
                self.run(Pass::Quick(0), self.left)
            }
            Err(stop) if self.analyzer.memory().searches_cut_short() > 0 => {
                self.retry(Pass::Persistent, stop).or_else(|stop| self.retry(Pass::Thorough, stop))
            }
            // A better bound on an inner loop may be what an outer one lacks.
            Err(stop) => self.retry(Pass::Thorough, stop),
            found => found,
        }
    }

    /// Another pass after one that has stopped so, if that has left something out.
    fn retry(&mut self, pass: Pass, stop: Stop) -> Result<Bound, Stop> {
        let may_gain = self.stages.refining.is_some() && self.analyzer.memory().has_hurried();
        if !may_gain || self.left == 0 || matches!(stop, Stop::Exhausted) {
            return Err(stop);
        }
        debug!("there is no bound yet, so the search starts again with what it has left out");
        match self.run(pass, self.left) {
            Err(Stop::Exhausted) if matches!(stop, Stop::Hint(..)) || self.job.is_late() => Err(stop),
            again => again,
        }
    }

    fn improve(&mut self, first: Bound) -> Bound {
        let (analyzer, memory) = (self.analyzer, self.analyzer.memory());
        let Some(allowance) = self.stages.refining.filter(|_| memory.has_hurried()) else {
            memory.start_pass(Pass::Thorough);
            return first;
        };
        debug!("there is a bound, so the search starts again to improve it");
        let Ok(refined) = self.run(Pass::Thorough, allowance) else {
            // A lower bound or a claim would only run into the same work again.
            memory.forget_answers();
            memory.start_pass(Pass::Quick(0));
            return first;
        };
        let is_worse = self.job.finishing(|| Some(analyzer.is_far_better(&first, &refined))).unwrap_or(false);
        if is_worse { first } else { refined }
    }
}
