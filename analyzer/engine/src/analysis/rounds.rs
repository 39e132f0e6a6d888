//! The rounds of one search: until there is a bound, and then one more if that might improve it.

use super::allowance::Stages;
use super::job::Job;
use crate::inference::{Analyzer, Bound, Stop};
use tickproof_algebra::budget::progress::{Stage, monitor};
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::Poly;
use tickproof_certificate::Side;
use tracing::debug;

/// The best upper bound that the stages allow for. The analyzer is left ready for further questions.
pub fn best_bound(job: &Job, analyzer: &Analyzer, post: &Poly, stages: Stages) -> Result<Bound, Stop> {
    let (memory, mut left) = (analyzer.memory(), stages.finding);
    let run = |allowance: u64| {
        let bound = || work::attempt(u64::MAX, || analyzer.bound(Side::Upper, post)).unwrap_or(Err(Stop::Exhausted));
        let round = job.phase(allowance, || Ok((memory.agenda.watch(bound), work::spent())));
        round.unwrap_or(((Err(Stop::Exhausted), false), allowance))
    };
    let mut earlier = None;
    let (first, is_provisional) = loop {
        let ((found, has_deferred), spent) = run(left);
        left = left.saturating_sub(spent);
        let stop = match (found, earlier) {
            (Ok(bound), _) => break (bound, has_deferred),
            (Err(Stop::Exhausted), Some(hint @ Stop::Hint(..))) => hint,
            (Err(stop), _) => stop,
        };
        if left == 0 || job.is_late() || !has_deferred {
            debug!("the search stops, as {}", if left == 0 { "its work has run out" } else { "all has been tried" });
            return Err(stop);
        }
        earlier = Some(stop);
        memory.start_next_round();
        monitor().report(Stage::Searching, memory.agenda.round() as usize);
        debug!("there is no bound yet, so round {} tries what was put off", memory.agenda.round());
    };
    if memory.agenda.round() > 0 {
        return Ok(first);
    }
    memory.start_next_round();
    let Some(allowance) = stages.improving.filter(|_| is_provisional) else { return Ok(first) };
    debug!("there is a bound, and round 1 tries to improve it");
    let ((Ok(improved), _), _) = run(allowance) else {
        // A lower bound or a claim would only run into the same work again.
        memory.agenda.go_back_to_first_answers();
        memory.forget_answers();
        return Ok(first);
    };
    let is_worse = job.finishing(|| Some(analyzer.is_better(&first, &improved))).unwrap_or(false);
    Ok(if is_worse { first } else { improved })
}
