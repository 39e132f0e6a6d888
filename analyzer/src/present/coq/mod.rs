//! A certificate as a Coq theorem, for the checker in `formal/`.
//!
//! Nothing here is trusted or checked: Coq proves the statement at the head of the file, or fails.

mod commands;
mod definitions;
mod derivation;
mod expressions;
mod names;
mod statement;

use tickproof_certificate::Certificate;
use tickproof_certificate::syntax::SyntaxError;

/// Why a certificate has no counterpart in Coq. No certificate that the checker accepts is such.
#[derive(Debug, thiserror::Error)]
pub enum Unexportable {
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    #[error("a term refers to one that does not come before it")]
    Reference,
    #[error("{0} is malformed")]
    Malformed(&'static str),
}

type Exported<T = String> = Result<T, Unexportable>;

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
