//! A certificate that the checker has accepted. Proofs are presented from this type alone.

use super::theorem::doubtful_names;
use crate::input::{Source, Warning};
use tickproof_certificate::syntax::{Place, Program, Span};
use tickproof_certificate::{Certificate, DoubtfulNames, ProofNode, Version};
use tickproof_checker::command::{Origin, OriginError};
use tickproof_checker::{Audit, CheckError, Verified};

pub struct Evidence {
    name: String,
    certificate: Certificate,
    theorem: Verified,
    audit: Audit,
    /// The program that the proof of a moment is about.
    metered: Option<Program>,
    /// What a tail rests on.
    moments: Vec<Evidence>,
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
        let (theorem, audit) = tickproof_checker::audit_any(&certificate)?;
        let origin = Origin::of(&certificate, theorem.program())?;
        let source = Source::of_certificate(&certificate).ok().filter(|source| source.program() == theorem.program());
        let doubtful_names = doubtful_names(&theorem);
        let metered = theorem.program().metered(theorem.query());
        let listed = certificate.steps.iter().flat_map(|step| &step.proofs).flat_map(|proof| &proof.0);
        let moments = listed.filter_map(|node| match node {
            ProofNode::Moment(moment) => {
                Some(Evidence::check(name, Certificate { original: None, ..(**moment).clone() }))
            }
            _ => None,
        });
        let moments = moments.collect::<Result<_, _>>()?;
        Ok(Evidence {
            name: name.into(),
            certificate,
            theorem,
            audit,
            metered,
            moments,
            origin,
            source,
            doubtful_names,
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    pub fn version(&self) -> Version {
        Version::numbered(self.certificate.version).expect("the checker has read the version")
    }

    pub fn theorem(&self) -> &Verified {
        &self.theorem
    }

    /// The program whose places the proof names. For a moment it is the metered one.
    pub fn proved_program(&self) -> &Program {
        self.metered.as_ref().unwrap_or(self.theorem.program())
    }

    /// The moments that a tail rests on, each with a proof of its own.
    pub fn moments(&self) -> &[Evidence] {
        &self.moments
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

    /// Where a loop of the [proved program](Self::proved_program) stands in the [written text](Self::written_text).
    pub fn written_span(&self, place: Place) -> Span {
        let span = self.proved_program().span(place);
        let Some(source) = &self.source else { return span };
        let program = source.program();
        let unmetered = program.places().find(|&other| program.span(other) == span);
        unmetered.map_or(span, |place| source.original_span(place))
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
