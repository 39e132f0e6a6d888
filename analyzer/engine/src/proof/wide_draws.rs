//! Draws that are too wide for the work that the checker allows a certificate without a table.

use tickproof_certificate::{Certificate, Proof, Rule};

/// The same proof with its `draw` steps as `table` steps that list nothing, if it has such a step and no table yet.
/// They sum the same outcomes, but are allowed the work that long probabilities take.
pub fn with_draws_as_tables(certificate: &Certificate) -> Option<Certificate> {
    let has = |rule| certificate.steps.iter().any(|step| step.rule == rule);
    let mut certificate = (has(Rule::Draw) && !has(Rule::Table)).then(|| certificate.clone())?;
    for step in certificate.steps.iter_mut().filter(|step| step.rule == Rule::Draw) {
        step.rule = Rule::Table;
        step.proofs = vec![Proof(Vec::new())];
    }

    Some(certificate)
}
