//! A certificate that the checker has accepted. Proofs are presented from this type alone.

use super::theorem::{doubtful_names, provisos};
use tickproof_certificate::syntax::{Place, Program, Query, Span};
use tickproof_certificate::{Certificate, Combination, DoubtfulNames, StatedQuery};
use tickproof_checker::command::{Origin, OriginError};
use tickproof_checker::{Audit, CheckError, Verified};
use tickproof_engine::survey;
use tickproof_readers::Source;

/// An accepted certificate, with all that is needed to present it.
pub struct Evidence {
    name: String,
    certificate: Certificate,
    theorem: Verified,
    audit: Audit,
    premises: Vec<Evidence>,
    origin: Origin,
    /// The original, read again, if that gives the theorem's program, and otherwise that program.
    source: Source,
    doubtful_names: DoubtfulNames,
}

/// Why a certificate is no evidence.
#[derive(Debug, thiserror::Error)]
pub enum Rejection {
    /// The checker rejects it.
    #[error(transparent)]
    Proof(#[from] CheckError),
    /// What it records of its source is at fault.
    #[error(transparent)]
    Origin(#[from] OriginError),
}

impl Evidence {
    /// Checks a certificate. `name` is its title, with no folder, so that output is the same anywhere.
    pub fn check(name: &str, certificate: Certificate) -> Result<Self, Rejection> {
        let (theorem, audit) = tickproof_checker::audit(&certificate)?;
        let origin = Origin::of(&certificate, theorem.program())?;
        let source = source_of(&certificate);
        let doubtful_names = doubtful_names(&theorem);
        let is_tail = certificate.rests_on_moments();
        let parts = certificate.parts.iter().zip(theorem.parts());
        let moments = parts.filter(|(_, part)| {
            is_tail
                && part.scope() == theorem.scope()
                && matches!(part.query(), Query::Moment(_) | Query::Exponential { .. })
        });
        let combined = certificate
            .conclusion
            .combination
            .iter()
            .flat_map(Combination::premises)
            .map(|position| &certificate.parts[position]);
        let premises = moments.map(|(moment, _)| moment).chain(combined);
        let with_original = |part: &Certificate| Certificate { original: certificate.original.clone(), ..part.clone() };
        let premises =
            premises.map(|premise| Evidence::check(name, with_original(premise))).collect::<Result<_, _>>()?;
        Ok(Evidence { name: name.into(), certificate, theorem, audit, premises, origin, source, doubtful_names })
    }

    /// What it is called in messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its name without `.json`.
    pub fn title(&self) -> &str {
        self.name.strip_suffix(".json").unwrap_or(&self.name)
    }

    /// The program, as it is read from the [written text](Self::written_text).
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The certificate as it was read.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// What the theorem says besides its bounds.
    pub fn provisos(&self) -> Vec<String> {
        provisos(&self.theorem, &self.source)
    }

    /// What it proves.
    pub fn theorem(&self) -> &Verified {
        &self.theorem
    }

    /// The program whose places the proof names.
    pub fn proved_program(&self) -> &Program {
        self.theorem.proved_program()
    }

    /// The moments that a tail rests on, or the parts of a signed quantity, each with a proof of its own.
    pub fn premises(&self) -> &[Evidence] {
        &self.premises
    }

    /// The proof whose invariants tell most: its own or, for a signed quantity, that of what is added.
    pub fn principal(&self) -> &Evidence {
        if self.theorem.query().is_signed() { &self.premises[0] } else { self }
    }

    /// The inequalities that the checker verified.
    pub fn audit(&self) -> &Audit {
        &self.audit
    }

    /// Its names that a reader could mistake.
    pub fn doubtful_names(&self) -> &DoubtfulNames {
        &self.doubtful_names
    }

    /// Whether its program was made from another text.
    pub fn is_translated(&self) -> bool {
        matches!(self.origin, Origin::Translated)
    }

    /// The text to show as the author's: the original only if it really gives this program.
    pub fn written_text(&self) -> &str {
        self.source.original().map_or(&self.certificate.program, |original| &original.text)
    }

    /// Where a loop of the [proved program](Self::proved_program) stands in the [written text](Self::written_text).
    pub fn written_span(&self, place: Place) -> Span {
        let span = self.proved_program().span(place);
        let source = &self.source;
        let program = source.program();
        let unmetered = program.places().find(|&other| program.span(other) == span);
        unmetered.map_or(span, |place| source.original_span(place))
    }

    /// Whether the recorded original, if there is one, gives the theorem's program when read again.
    pub fn follows_from_original(&self) -> bool {
        self.source.original() == self.certificate.original.as_ref()
    }

    /// What a reader of the theorem should know, each a sentence without its full stop.
    pub fn warnings(&self) -> Vec<String> {
        const OTHER_ORIGINAL: &str = "the recorded original does not translate to the program of this theorem";
        let mut all = self.doubtful_names.notes();
        all.extend((!self.follows_from_original()).then(|| OTHER_ORIGINAL.into()));
        for warning in warnings(&self.certificate) {
            let warning = self.doubtful_names.spell(&warning);
            if !all.contains(&warning) {
                all.push(warning);
            }
        }
        all
    }
}

/// The original, read again, if that gives the program of this accepted certificate, and otherwise that program.
fn source_of(certificate: &Certificate) -> Source {
    let plain = Source::from_pw(&certificate.program).expect("the checker has read it");
    let original = certificate.original.as_ref().and_then(|original| Source::of_original(original).ok());
    original.filter(|original| original.program() == plain.program()).unwrap_or(plain)
}

/// The analyzer's warnings that bear on the theorem of an accepted certificate.
pub fn warnings(certificate: &Certificate) -> Vec<String> {
    let asks_value = matches!(
        certificate.claim.query,
        StatedQuery::Value(_) | StatedQuery::Mean(_) | StatedQuery::Terminates | StatedQuery::Diverges
    );
    let relevant =
        survey::warnings(&source_of(certificate)).into_iter().filter(|it| !asks_value || !it.is_about_cost());
    relevant.map(|warning| warning.to_string()).collect()
}
