//! A certificate as a Coq theorem, for the checker in `formal/`.
//!
//! Nothing here is trusted or checked: Coq proves the statement at the head of the file, or fails.

mod commands;
mod definitions;
mod derivation;
mod error;
mod expressions;
mod names;
mod statement;

pub use error::Unexportable;

use error::Exported;
use tickproof_certificate::{Certificate, Combination, StatedQuery};

const PROOF: &str = "\
Theorem proved : statement.
Proof. by_computation evidence. Qed.
";

/// The file that `scripts/coq-check` takes.
pub fn file(certificate: &Certificate) -> Exported {
    // The moments under a tail stand inside its evidence, and Coq knows no faults.
    let is_stated = |part: &&Certificate| match part.claim.query {
        StatedQuery::Moment(_) | StatedQuery::Exponential { .. } => part.claim.query == certificate.claim.query,
        ref other => *other != StatedQuery::Faults,
    };
    // So do the premises of a signed quantity.
    let premises: Vec<_> = certificate.conclusion.combination.iter().flat_map(Combination::premises).collect();
    let further = certificate.parts.iter().enumerate().filter(|(position, _)| !premises.contains(position));
    let stated = [certificate].into_iter().chain(further.map(|(_, part)| part).filter(is_stated));
    let questions = stated.map(statement::Question::of).collect::<Exported<Vec<_>>>()?;
    let mut numbers = names::Numbers::default();
    let statement = statement::definition(&questions, &mut numbers)?;
    let evidence = derivation::evidence(&certificate.parts, &questions, numbers)?;
    Ok(format!(
        "{source}\nFrom Tickproof Require Import Notation.\n\n{statement}\n\
         (* Nothing below needs to be read: it is the certificate, and the run of the checker on it. *)\n\n\
         From Tickproof Require Import Evidence.\n\n{evidence}\n{PROOF}",
        source = statement::source_comment(&certificate.program),
    ))
}
