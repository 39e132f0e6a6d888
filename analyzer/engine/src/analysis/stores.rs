//! The stores that a question names, and gathering what is proved of them into one certificate.

use super::allowance::LARGEST_TABLES;
use super::job::Job;
use crate::outcome::{AnalysisError, Certified};
use crate::support::Model;
use std::collections::BTreeSet;
use tickproof_algebra::budget::work;
use tickproof_certificate::limits::PARTS;
use tickproof_certificate::syntax::{Valuation, Variable};
use tickproof_certificate::{Certificate, ProofNode};
use tickproof_checker::Reason;

/// After this much work no further store is solved.
const MOST_WORK: u64 = 3 * LARGEST_TABLES;
/// The rows that stay within the limit on a certificate's size.
const MOST_ROWS: usize = 3_000_000;

/// The variables whose initial values may matter.
pub fn inputs(job: &Job) -> BTreeSet<Variable> {
    let program = job.source.program();
    let live = job.finishing(|| Some(Model::inputs(program, job.expect())));
    &live.unwrap_or_else(|_| program.inputs()) | program.parameters()
}

/// The store's values for the variables that matter.
pub fn scope(inputs: &BTreeSet<Variable>, store: &Valuation) -> Valuation {
    inputs.iter().map(|input| (input.clone(), store.get(input).cloned().unwrap_or_default())).collect()
}

/// Certificates for single stores, as many as one file can hold.
pub struct Gathered {
    certificates: Vec<Certificate>,
    /// The total of work at which to stop.
    end: u64,
    /// Whether some store has too many states, or was not tried.
    pub is_unrefined: bool,
}

fn rows(certificate: &Certificate) -> usize {
    let nodes = certificate.steps.iter().filter_map(|step| step.proofs.first()).flat_map(|proof| &proof.0);
    nodes.map(|node| if let ProofNode::Table { rows, .. } = node { rows.len() } else { 0 }).sum()
}

impl Gathered {
    pub fn new() -> Self {
        Gathered { certificates: Vec::new(), end: work::total() + MOST_WORK, is_unrefined: false }
    }

    /// Whether a further store may be solved. It may take two parts.
    pub fn has_room(&mut self, job: &Job) -> bool {
        let fits = self.certificates.len() + job.parts.len() + 2 <= PARTS && work::total() < self.end && !job.is_late();
        self.is_unrefined |= !fits;
        fits
    }

    /// Adds a certificate, after its own parts. False if it is too large.
    pub fn add(&mut self, mut certificate: Certificate) -> bool {
        let fits = self.certificates.iter().chain([&certificate]).map(rows).sum::<usize>() <= MOST_ROWS;
        if fits {
            self.certificates.append(&mut certificate.parts);
            self.certificates.push(Certificate { original: None, ..certificate });
        }
        self.is_unrefined |= !fits;
        fits
    }

    pub fn is_empty(&self) -> bool {
        self.certificates.is_empty()
    }

    /// The formula's certificate with these as parts: as many of them as the checker's limits allow.
    pub fn under(mut self, mut formula: Box<Certified>) -> Result<Box<Certified>, AnalysisError> {
        while !self.is_empty() {
            let mut certificate = formula.certificate().clone();
            certificate.parts.extend_from_slice(&self.certificates);
            match Certified::check(certificate) {
                Ok(whole) => {
                    *formula = whole;
                    break;
                }
                Err(error) if matches!(error.reason, Reason::Limit(_)) => {
                    self.certificates.truncate(self.certificates.len() / 2)
                }
                Err(error) => return Err(AnalysisError::NotAccepted(error.into())),
            }
            self.is_unrefined = true;
        }
        formula.is_unrefined |= self.is_unrefined;
        Ok(formula)
    }

    /// The last of them, with the others as its parts.
    pub fn alone(mut self, job: &Job) -> Result<Box<Certified>, AnalysisError> {
        let last = self.certificates.pop().ok_or_else(|| job.out_of_work())?;
        let parts = job.parts.iter().cloned().chain(self.certificates).collect();
        let certificate = Certificate { original: job.source.original().cloned(), parts, ..last };
        let mut certified = Certified::check(certificate).map_err(|error| AnalysisError::NotAccepted(error.into()))?;
        certified.is_unrefined = self.is_unrefined;
        Ok(certified.into())
    }
}
