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
use tickproof_certificate::Certificate;

const PROOF: &str = "\
Theorem proved : statement.
Proof. by_computation evidence. Qed.
";

/// The file that `scripts/coq-check` takes.
pub fn file(certificate: &Certificate) -> Exported {
    let question = statement::Question::of(certificate)?;
    let mut numbers = names::Numbers::default();
    let statement = statement::definition(&question, &mut numbers)?;
    let evidence = derivation::evidence(certificate, &question, numbers)?;
    Ok(format!(
        "{source}\nFrom Tickproof Require Import Notation.\n\n{statement}\n\
         (* Nothing below needs to be read: it is the certificate, and the run of the checker on it. *)\n\n\
         From Tickproof Require Import Evidence.\n\n{evidence}\n{PROOF}",
        source = statement::source_comment(&certificate.program),
    ))
}
