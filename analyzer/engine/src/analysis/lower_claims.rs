//! Deciding a lower bound that the user states. A certified upper bound that is below it refutes it.

use super::certify::{self, Author, certify_both};
use super::job::{Job, StatedClaim};
use super::search::Searched;
use crate::outcome::{AnalysisError, Certified, Outcome, Refutation};
use crate::proof::claim::within_domain;
use crate::semantics::stores_to_test;
use tickproof_certificate::Side;
use tickproof_certificate::syntax::Expr;

pub fn decide(job: &Job, searched: &Searched, claim: StatedClaim) -> Result<Outcome, AnalysisError> {
    let Searched { model, analyzer, post, best: Ok(upper), .. } = searched else {
        return certify::best(job, searched).map(Outcome::Undecided);
    };
    let stated = || within_domain(job.source.program(), &model.names, claim.text, claim.bound);
    let proved = |lower| certify_both(job, searched, upper, Some(&lower), Author::Analyzer).map(Outcome::Certified);
    let unaided = || {
        let (text, claimed) = stated();
        analyzer.restated(&analyzer.bound(Side::Lower, post)?, &text, &claimed)
    };
    if let Ok(lower) = job.phase(job.allowance.phase, unaided) {
        return proved(lower);
    }
    let best = certify::certify(job, searched, upper, Author::Analyzer)?;
    if let Some(refutation) = refute(job, &best, (Side::Lower, claim.bound)) {
        return Ok(Outcome::Refuted(refutation.into()));
    }
    let guided = || {
        let (text, claimed) = stated();
        analyzer.follow_claim(Side::Lower, post, &text, &claimed)
    };
    job.phase(job.allowance.phase, guided).map_or(Ok(Outcome::Undecided(Ok(best))), proved)
}

/// A store at which the certified bound from the other side lies beyond a claim from this side.
pub fn refute(job: &Job, best: &Certified, (side, claim): (Side, &Expr)) -> Option<Refutation> {
    // A fault that cuts runs short would be no reason against the claim.
    let theorem = Some(best.theorem()).filter(|theorem| theorem.open_hazards().next().is_none())?;
    let other = if side == Side::Lower { theorem.upper()? } else { theorem.lower()? };
    let stores = stores_to_test(job.source.program(), job.query, claim);
    stores.into_iter().filter(|store| theorem.speaks_of(store)).find_map(|mut store| {
        let (known, claimed) = (other.value(&store).ok()?, claim.value(&store).ok()?);
        claim.variables().into_iter().for_each(|variable| _ = store.entry(variable).or_default());
        let is_beyond = if side == Side::Lower { known < claimed } else { known > claimed };
        is_beyond.then(|| Refutation { store, steps: 0, known, claimed, by: Some(best.clone().into()) })
    })
}
