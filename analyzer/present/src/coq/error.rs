//! What can go wrong in an export.

use tickproof_certificate::syntax::SyntaxError;

/// Why a certificate has no counterpart in Coq. No certificate that the checker accepts is such.
#[derive(Debug, thiserror::Error)]
pub enum Unexportable {
    /// A text of the certificate does not parse.
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    /// A term cites one that is not there.
    #[error("a term refers to one that does not come before it")]
    Reference,
    /// A step lacks what its rule needs.
    #[error("{0} is malformed")]
    Malformed(&'static str),
}

pub type Exported<T = String> = Result<T, Unexportable>;
