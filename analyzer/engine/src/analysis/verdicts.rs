//! Certifying why there is no bound, and whether a program terminates.

use super::certify::{self, checked};
use super::conditions::{self, Case, Division};
use super::job::Job;
use super::search::with_best_bound;
use crate::inference::{Analyzer, Listing, Purpose, Strategy};
use crate::outcome::{AnalysisError, Certified, Outcome, Refutation};
use crate::proof::{Derivation, Goal, write_certificate, written_store};
use crate::semantics::admitted_stores;
use crate::support::Model;
use crate::survey::{self, Domain};
use num_rational::BigRational;
use num_traits::One;
use std::collections::BTreeSet;
use tickproof_algebra::inequality::Prover;
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::Names;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Condition, Program, Query, Valuation, parse_valuation};
use tickproof_certificate::{Certificate, Mode, Side, StatedQuery};
use tracing::debug_span;

/// The work of the search for one verdict.
const VERDICT_WORK: u64 = 6_000_000;
/// The work for a bound on one case in which the cost is not known to be infinite, and the most such cases.
const REST: (u64, usize) = (3_000_000, 4);

/// Searches the program that this verdict is proved of.
fn searching<T>(
    job: &Job,
    query: &Query,
    purpose: Purpose,
    search: impl FnOnce(&Model, &Analyzer) -> Option<T>,
) -> Option<T> {
    let metered = job.source.metered(query);
    let source = metered.as_ref().unwrap_or(job.source);
    let run = || {
        let model = Model::new(source.program(), Names::new(source.program(), []), &BTreeSet::new());
        let strategy = Strategy { modular: true, uses_hints: false, table_work: 0, listing: Listing::Last, purpose };
        Ok(search(&model, &Analyzer::new(source, &model, Mode::Cost, strategy)))
    };
    job.phase(VERDICT_WORK.max(job.allowance.first.finding / 4), run).ok()?
}

/// A store of the program's domain that satisfies the condition.
pub fn example(program: &Program, condition: &Condition) -> Option<Valuation> {
    let parameters = program.parameters().iter().map(|parameter| (parameter.clone(), Default::default()));
    let store = admitted_stores(program, &Domain::of(program).and([condition])).next()?;
    Some(parameters.chain(store).collect())
}

/// The certificate of an infinite cost or of divergence, and the conditions of the cases that it leaves out.
fn from_below(job: &Job, query: StatedQuery, purpose: Purpose) -> Option<(Certificate, Vec<String>)> {
    let _span = debug_span!("verdict", "a proof that there is no bound").entered();
    searching(job, &Query::parse(&query).ok()?, purpose, |model, analyzer| {
        let (derivation, weight) = analyzer.verdict(query)?;
        let Division { mut positive, others } = Division::by_sign(&weight);
        let store_of = |case: &Case| {
            example(
                job.source.program(),
                &Condition::parse(&conditions::written(std::slice::from_ref(case), &model.names)).ok()?,
            )
        };
        positive.retain(|case| store_of(case).is_some());
        let (store, text) = (store_of(positive.first()?)?, conditions::written(&positive, &model.names));
        let poly = model.names.guard(&Condition::parse(&text).ok()?, true, &conditions::positivity(&weight));
        let proof = Some(Prover::default().prove(&poly, &Region::default())?.into());
        let mut derivation = Derivation {
            positive: Some(Goal { point: Point::before(model.program.main()), poly, proof }),
            ..derivation
        };
        if positive != [Case::new()] {
            (derivation.claim.condition, derivation.claim.example) = (Some(text), Some(written_store(&store)));
        }
        let rest = others.chunks(1).map(|case| conditions::written(case, &model.names)).collect();
        Some((write_certificate(job.source, model, &derivation)?, rest))
    })
}

/// The certificate of a bound on the stores that satisfy a condition.
fn bound_within(job: &Job, text: String) -> Option<Certificate> {
    let condition = Condition::parse(&text).ok()?;
    let store = example(job.source.program(), &condition)?;
    let (source, allowance) = (&job.source.within(&condition), job.allowance.at_most(REST.0));
    let job = &Job { source, allowance, claim: None, parts: &[], ..*job };
    let mut certificate = with_best_bound(job, |searched| certify::unchecked(job, searched)).ok()??;
    (certificate.claim.condition, certificate.claim.example, certificate.original) =
        (Some(text), Some(written_store(&store)), None);
    Some(certificate)
}

/// The outcome of a question about the cost or, if that has no bound, the proof that it is infinite.
pub fn or_infinite(job: &Job, outcome: Result<Outcome, AnalysisError>) -> Result<Outcome, AnalysisError> {
    let has_none = match &outcome {
        Ok(Outcome::Unknown(_) | Outcome::Undecided(Err(_))) | Err(AnalysisError::Work) => {
            job.options.claim_side == Side::Upper
        }
        _ => false,
    };
    let Some((mut certificate, rest)) = (has_none && survey::refund(job.source).is_none())
        .then(|| from_below(job, StatedQuery::Infinite, Purpose::Infinity))
        .flatten()
    else {
        return outcome;
    };
    let Some(claim) = job.claim else {
        certificate.parts.extend(rest.into_iter().filter_map(|text| bound_within(job, text)).take(REST.1));
        return checked(job, certificate).map(|certified| Outcome::Infinite(certified.into()));
    };
    let store = certificate.claim.example.as_deref().and_then(|text| parse_valuation(text).ok());
    let store = job.source.program().complete(
        &store.or_else(|| example(job.source.program(), &Condition::Constant(true))).unwrap_or_default(),
        [claim.bound],
    );
    let Some((claimed, store)) = store.ok().and_then(|store| Some((claim.bound.value(&store).ok()?, store))) else {
        return outcome;
    };
    let by = Some(checked(job, certificate)?.into());
    Ok(Outcome::Refuted(Refutation { store, steps: 0, known: &claimed + BigRational::one(), claimed, by }.into()))
}

/// Whether the program terminates: by short searches for either answer, and then by a bound on its rounds and calls.
pub fn decide_termination(job: &Job) -> Result<Outcome, AnalysisError> {
    if job.source.program().has_open_pick() {
        return Err(AnalysisError::OpenPick);
    }
    let prove =
        |model: &Model, analyzer: &Analyzer| write_certificate(job.source, model, &analyzer.termination(None).ok()?);
    let verdict = |certificate| checked(job, certificate).map(Box::<Certified>::new);
    if let Some(certificate) = searching(job, &Query::Terminates, Purpose::Bound, prove) {
        return verdict(certificate).map(Outcome::Certified);
    }
    if let Some((certificate, _)) = from_below(job, StatedQuery::Diverges, Purpose::Divergence) {
        return verdict(certificate).map(Outcome::Infinite);
    }
    with_best_bound(job, |searched| match &searched.best {
        Ok(bound) => {
            let derivation = || searched.analyzer.termination(Some(bound)).ok();
            verdict(job.finishing(|| write_certificate(job.source, searched.model, &derivation()?))?)
                .map(Outcome::Certified)
        }
        Err(stop) => searched.failure(job, stop).map(Outcome::Unknown),
    })
}
