//! Deciding a bound that the user states: cheap ways to prove and to refute it come before dear ones.

use super::certify::{self, Author, certify};
use super::job::{Job, Run, StatedClaim};
use super::options::Options;
use super::overreach::Suspect;
use super::search::Searched;
use crate::outcome::{AnalysisError, Outcome, Refutation};
use crate::proof::claim::on_every_store;
use crate::semantics;
use tickproof_certificate::Side;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::Expr;
use tickproof_readers::Source;

pub fn decide(job: &Job, searched: &Searched, claim: StatedClaim, run: Run) -> Result<Outcome, AnalysisError> {
    let Searched { model, analyzer, post, best, .. } = searched;
    let program = job.source.program();
    let allowance = if best.is_ok() { job.allowance.phase } else { job.allowance.first.finding };
    let stated = || on_every_store(program, &model.names, claim.text, claim.bound);
    let proved = |upper| certify(job, searched, &upper, Author::User).map(Outcome::Certified);
    let prove = || {
        let (text, claimed) = stated();
        analyzer.prove_claim(post, &text, &claimed, best.as_ref().ok())
    };
    if let Ok(upper) = job.phase(allowance, prove) {
        return proved(upper);
    }
    let by_steps = semantics::refute(program, job.query, claim.bound);
    if let Some(refutation) = by_steps.or_else(|| refute_by_lower_bound(job, searched, claim.bound, run)) {
        return Ok(Outcome::Refuted(refutation.into()));
    }
    let pursue = || {
        let (text, claimed) = stated();
        analyzer
            .follow_claim(Side::Upper, post, &text, &claimed)
            .or_else(|_| analyzer.pursue_claim(post, &text, &claimed))
    };
    match job.phase(allowance, pursue) {
        Ok(upper) => proved(upper),
        Err(_) => certify::best(job, searched).map(Outcome::Undecided),
    }
}

fn refute_by_lower_bound(job: &Job, searched: &Searched, claim: &Expr, run: Run) -> Option<Refutation> {
    let model = searched.model;
    let (program, start) = (job.source.program(), Point::before(model.program.main()));
    let mut variables = program.inputs();
    variables
        .retain(|variable| program.parameters().contains(variable) || model.is_live(start, model.names.var(variable)));
    variables.extend(claim.variables().into_iter().chain(job.expect().into_iter().flat_map(Expr::variables)));
    let variables = variables.intersection(job.source.variables()).cloned().collect();
    let options = &Options { claim: None, lower: true, ..job.options.clone() };
    let lower_bound = |source: &Source| match run(&Job { source, options, claim: None, ..*job }) {
        Ok(Outcome::Certified(certified)) => Some(certified),
        _ => None,
    };
    let suspect = Suspect { source: job.source, query: job.query, claim, variables };
    // A lower bound comes only with an upper one.
    let everywhere = searched.best.is_ok().then(|| suspect.refute_everywhere(&lower_bound)).flatten();
    everywhere.or_else(|| suspect.refute_at_sampled_stores(&lower_bound))
}
