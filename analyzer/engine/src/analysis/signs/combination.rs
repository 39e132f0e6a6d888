//! The certificate of a signed quantity, from those of its premises.

use crate::analysis::certify::checked;
use crate::analysis::conditions::{self, Case, Division, positivity};
use crate::analysis::job::{Job, StatedClaim};
use crate::analysis::verdicts::example;
use crate::inference::{shortest_text, simplified};
use crate::outcome::{AnalysisError, Certified};
use crate::proof::{TermTable, claim, written_store};
use crate::survey::Domain;
use tickproof_algebra::budget::work;
use tickproof_algebra::inequality::{Node, Prover};
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Inline, Names, Naming, Poly};
use tickproof_certificate::limits::PARTS;
use tickproof_certificate::syntax::{Condition, Expr, Query, Valuation, parse_valuation};
use tickproof_certificate::{Certificate, Claim, Combination, Conclusion, Side, StatedQuery};
use tickproof_checker::{Balance, Verified};

/// The work of one inequality that the certificate can do without.
const PROOF_WORK: u64 = 3_000_000;

/// The texts of the bounds that are given, and not sought.
#[derive(Default)]
pub struct Stated {
    upper: Option<String>,
    lower: Option<String>,
}

impl Stated {
    /// Those of a certificate.
    pub fn of(claim: &Claim) -> Self {
        Stated { upper: claim.bound.clone(), lower: claim.lower.clone() }
    }

    /// Its upper bound alone.
    pub fn upper_of(claim: &Claim) -> Self {
        Stated { lower: None, ..Stated::of(claim) }
    }

    /// A user's, where the program's assumptions hold.
    pub fn claim(job: &Job, StatedClaim { bound, text }: StatedClaim) -> Self {
        let program = job.source.program();
        let restricted = || Some(claim::within_domain(program, &Names::new(program, [bound]), text, bound).0);
        let text = Some(job.finishing(restricted).unwrap_or(text.into()));
        if job.options.claim_side == Side::Upper {
            Stated { upper: text, lower: None }
        } else {
            Stated { upper: None, lower: text }
        }
    }
}

/// The checked combination. It fails for lack of work if a stated bound is not proved.
pub fn combined(job: &Job, premises: &[Certified], stated: Stated) -> Result<Certified, AnalysisError> {
    let certificate = job.finishing(|| written(job, premises, &stated))??;
    let mut certified = checked(job, certificate)?;
    certified.is_unrefined = premises.iter().any(Certified::is_unrefined);
    Ok(certified)
}

/// The stores that a claim is about.
struct Scope<'n> {
    names: &'n Names,
    condition: Condition,
}

impl Scope<'_> {
    fn prove(&self, gap: &Poly) -> Option<Vec<Node>> {
        let goal = self.names.guard(&self.condition, true, gap);
        work::attempt(PROOF_WORK, || Prover::default().prove(&goal, &Region::default())).ok()?
    }

    /// The text of a bound on this side of the term, its value, and its proof.
    fn bound(&self, side: Side, term: &Poly, stated: Option<&String>) -> Option<(String, Poly, Vec<Node>)> {
        let proved = |text: String| {
            let bound = self.names.poly(&Expr::parse(&text).ok()?);
            let proof = self.prove(&if side == Side::Upper { &bound - term } else { term - &bound })?;
            Some((text, bound, proof))
        };
        let everywhere = &Region::default();
        let short =
            || work::attempt(PROOF_WORK, || shortest_text(&simplified(term, everywhere), everywhere, self.names)).ok();
        match stated {
            Some(text) => proved(text.clone()),
            None => short().and_then(proved).or_else(|| proved(Inline(self.names).inner(term))),
        }
    }
}

fn written(job: &Job, premises: &[Certified], stated: &Stated) -> Option<Result<Certificate, AnalysisError>> {
    let (program, theorems) = (job.source.program(), || premises.iter().map(Certified::theorem));
    let texts: Vec<_> =
        [&stated.upper, &stated.lower].into_iter().flatten().filter_map(|text| Expr::parse(text).ok()).collect();
    let names =
        &Names::new(program, theorems().flat_map(Verified::expressions).chain(&texts).chain(job.query.final_value()));
    let balance = Balance::of(theorems())?;
    let query = job.options.expect.clone().map_or(StatedQuery::NetCost, StatedQuery::Mean);
    let (mut claim, values) = (Claim::new(query, None, None), common_values(premises));
    claim.at = (!values.is_empty()).then(|| written_store(&values));
    let mut scope = Scope { names, condition: Condition::Constant(true) };
    let mut proofs = splitting(job, premises, names)?;
    scope.condition = Condition::of_values(&values);
    if let Some(least) = balance.least_passing().map(|least| names.poly(&least)) {
        if scope.prove(&positivity(&least)).is_none()
            && let Err(error) = restrict(job, &mut claim, &mut scope, &least)
        {
            return Some(Err(error));
        }
        proofs.push(scope.prove(&positivity(&least))?);
    }
    let (text, upper, proof) =
        scope.bound(Side::Upper, &names.poly(&balance.bound(Side::Upper)), stated.upper.as_ref())?;
    claim.bound = Some(text);
    proofs.push(proof);
    let mut exact = None;
    if job.options.lower {
        let (text, lower, proof) =
            scope.bound(Side::Lower, &names.poly(&balance.bound(Side::Lower)), stated.lower.as_ref())?;
        (claim.lower, exact) = (Some(text), scope.prove(&(&lower - &upper)));
        proofs.push(proof);
    }
    let mut terms = TermTable::new(names);
    let proofs = proofs.iter().map(|proof| terms.proof(proof)).collect();
    let combination = Some(Combination { plus: 0, minus: 1, rejections: (premises.len() > 2).then_some(2), proofs });
    let conclusion = Conclusion { exact: exact.map(|proof| terms.proof(&proof)), combination, ..Conclusion::default() };
    let at_stores = premises.iter().flat_map(|premise| premise.certificate().parts.clone());
    let parts = premises.iter().map(Certified::as_part).chain(at_stores).take(PARTS - job.parts.len()).collect();
    let (support, summaries, steps) = Default::default();
    Some(Ok(Certificate {
        claim,
        terms: terms.entries,
        support,
        summaries,
        steps,
        conclusion,
        parts,
        ..premises[0].certificate().clone()
    }))
}

/// The values that some premise is limited to.
fn common_values(premises: &[Certified]) -> Valuation {
    premises
        .iter()
        .filter_map(|premise| parse_valuation(premise.certificate().claim.at.as_ref()?).ok())
        .flatten()
        .collect()
}

/// The proofs that a final value is the difference of its parts.
fn splitting(job: &Job, premises: &[Certified], names: &Names) -> Option<Vec<Vec<Node>>> {
    let Query::Mean(value) = job.query else { return Some(Vec::new()) };
    let part = |index: usize| Some(names.poly(premises[index].theorem().query().final_value()?).norm());
    let gap = &(&part(0)? - &part(1)?) - &names.poly(value);
    [gap.clone(), -&gap].iter().map(|goal| Prover::default().prove(goal, &Region::default())).collect()
}

/// Limits the claim to the stores from which some run is known to pass every `observe`.
fn restrict(job: &Job, claim: &mut Claim, scope: &mut Scope, least: &Poly) -> Result<(), AnalysisError> {
    let (program, names) = (job.source.program(), scope.names);
    let Division { positive, others } = Division::by_sign(least);
    let is_admitted = |case: &Case| {
        let condition = Condition::parse(&conditions::written(std::slice::from_ref(case), names));
        condition.is_ok_and(|condition| !Domain::of(program).and([&condition]).is_seen_empty())
    };
    let is_decided = |case: &Case| Region::from_iter(case.clone()).resolve_entailed(least).is_linear();
    let is_simple = others.iter().filter(|case| is_admitted(case)).all(is_decided) && positive.iter().any(is_admitted);
    let text =
        if is_simple { conditions::written(&positive, names) } else { format!("{} > 0", Inline(names).inner(least)) };
    let condition = Condition::parse(&text).map_err(|_| AnalysisError::Work)?;
    let both = match claim.at {
        Some(_) => Condition::And(vec![scope.condition.clone(), condition]),
        None => condition,
    };
    let store = example(program, &both).ok_or(AnalysisError::NothingObserved)?;
    (claim.condition, claim.example, scope.condition) = (Some(text), Some(written_store(&store)), both);
    Ok(())
}
