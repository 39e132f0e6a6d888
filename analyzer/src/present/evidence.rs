//! A certificate that the checker has accepted. Proofs are presented from this type alone.

use super::theorem::doubtful_names;
use crate::input::{Source, Warning};
use tickproof_certificate::syntax::{Place, Span};
use tickproof_certificate::{Certificate, DoubtfulNames};
use tickproof_checker::command::{Origin, OriginError};
use tickproof_checker::{Audit, CheckError, Verified};

pub struct Evidence {
    name: String,
    certificate: Certificate,
    theorem: Verified,
    audit: Audit,
    origin: Origin,
    /// The original, read again, if that gives the theorem's program.
    source: Option<Source>,
    doubtful_names: DoubtfulNames,
}

/// Why a certificate is no evidence.
#[derive(Debug, thiserror::Error)]
pub enum Rejection {
    #[error(transparent)]
    Proof(#[from] CheckError),
    #[error(transparent)]
    Origin(#[from] OriginError),
}

impl Evidence {
    /// Checks a certificate. `name` is its title, with no folder, so that output is the same anywhere.
    pub fn check(name: &str, certificate: Certificate) -> Result<Self, Rejection> {
        let (theorem, audit) = tickproof_checker::audit(&certificate)?;
        let origin = Origin::of(&certificate, theorem.program())?;
        let source = Source::of_certificate(&certificate).ok().filter(|source| source.program() == theorem.program());
        let doubtful_names = doubtful_names(&theorem);
        Ok(Evidence { name: name.into(), certificate, theorem, audit, origin, source, doubtful_names })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    pub fn theorem(&self) -> &Verified {
        &self.theorem
    }

    pub fn audit(&self) -> &Audit {
        &self.audit
    }

    pub fn doubtful_names(&self) -> &DoubtfulNames {
        &self.doubtful_names
    }

    pub fn is_translated(&self) -> bool {
        matches!(self.origin, Origin::Translated)
    }

    /// The text to show as the author's: the original only if it really gives this program.
    pub fn written_text(&self) -> &str {
        match (&self.source, &self.certificate.original) {
            (Some(_), Some(original)) => &original.text,
            _ => &self.certificate.program,
        }
    }

    /// Where a command stands in the [written text](Self::written_text).
    pub fn written_span(&self, place: Place) -> Span {
        match &self.source {
            Some(source) => source.original_span(place),
            None => self.theorem.program().span(place),
        }
    }

    /// Whether the recorded original, if there is one, gives the theorem's program when read again.
    pub fn follows_from_original(&self) -> bool {
        self.source.is_some()
    }

    /// What a reader of the theorem should know, each a sentence without its full stop.
    pub fn warnings(&self) -> Vec<String> {
        const OTHER_ORIGINAL: &str = "the recorded original does not translate to the program of this theorem";
        let mut warnings = self.doubtful_names.notes();
        warnings.extend((!self.follows_from_original()).then(|| OTHER_ORIGINAL.into()));
        for warning in Warning::of_certificate(&self.certificate) {
            let warning = self.doubtful_names.spell(&warning.to_string());
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
        warnings
    }
}
