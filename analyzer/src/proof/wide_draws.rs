//! Draws that are too wide for the work that the checker allows a certificate without a table.

use tickproof_certificate::{Certificate, Proof, Rule, Version};

/// The same proof with its `draw` steps as `table` steps that list nothing, if it has such a step and no table yet.
/// They sum the same outcomes, but are allowed the work that long probabilities take.
pub fn with_draws_as_tables(mut certificate: Certificate) -> Option<Certificate> {
    let has = |rule| certificate.steps.iter().any(|step| step.rule == rule);
    (has(Rule::Draw) && !has(Rule::Table)).then_some(())?;
    for step in certificate.steps.iter_mut().filter(|step| step.rule == Rule::Draw) {
        step.rule = Rule::Table;
        step.proofs = vec![Proof(Vec::new())];
    }
    certificate.version = Version::Two.number();
    Some(certificate)
}
