//! The earliest version of the format that has all that a certificate uses.

use tickproof_certificate::syntax::{Expr, Program, Query};
use tickproof_certificate::{Certificate, Claim, Dialect, Proof, ProofNode, Rule, Side, Step, Version};

/// The version that the certificate needs, if none of its terms has an application.
pub fn needed_version(certificate: &Certificate, program: &Program) -> Version {
    let names_koat = certificate.original.as_ref().is_some_and(|original| original.dialect == Dialect::Koat);
    let mut proofs = (certificate.steps.iter().flat_map(|step| &step.proofs))
        .chain(certificate.support.iter().flat_map(|support| &support.proofs))
        .chain(certificate.summaries.iter().flat_map(|summary| &summary.proofs))
        .chain(&certificate.conclusion.exact);
    let is_first = !names_koat
        && is_first_claim(&certificate.claim)
        && certificate.steps.iter().all(is_first_step)
        && proofs.all(is_first_proof);
    if is_first { program.version() } else { Version::Two }
}

fn is_first_claim(claim: &Claim) -> bool {
    let mut bounds = [&claim.bound].into_iter().chain(&claim.lower);
    bounds.all(|bound| Expr::parse_as(bound, Version::One).is_ok())
        && Query::parse(claim.expect.as_deref(), Version::One).is_ok()
}

fn is_first_step(step: &Step) -> bool {
    match (step.rule, step.side) {
        (Rule::Demonic, Side::Lower) => step.premises.len() == 1,
        (Rule::Frame, Side::Lower) => false,
        (rule, _) => rule.version() == Version::One,
    }
}

fn is_first_proof(Proof(nodes): &Proof) -> bool {
    nodes.iter().all(|node| {
        matches!(node, ProofNode::Split(_) | ProofNode::Lemma(_) | ProofNode::Sum(_) | ProofNode::Absurd(_))
    })
}
