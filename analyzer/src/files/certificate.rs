//! Reading a certificate from a file, and having it checked.

use crate::answers::finding::{Answer, Bound, Finding};
use crate::answers::verdict::Headline;
use crate::files::input::Input;
use crate::files::program::Loaded;
use crate::terminal::console;
use crate::terminal::diagnostic::{Diagnostic, Fault};
use crate::terminal::status::Status;
use std::collections::HashSet;
use tickproof_certificate::limits::CERTIFICATE_BYTES;
use tickproof_certificate::syntax::Query;
use tickproof_certificate::{Certificate, FormatError, decode};
use tickproof_engine::Certified;
use tickproof_present::evidence::{Evidence, Rejection};

pub fn load(input: &Input) -> Result<Evidence, Fault> {
    let (name, text) = (input.name(), decode(&input.bytes(CERTIFICATE_BYTES)?));
    let certificate = Certificate::from_json(&text).map_err(|error| match error {
        FormatError::Limit(_) => Fault::limit(format!("{name}: {error}")),
        _ if input.is_program() => Fault::bad_input(format!(
            "{name} is a program, not a certificate: make one with `tickproof analyze {name} -o CERT`"
        )),
        _ => Fault::bad_input(format!("{name}: {error}")),
    })?;
    Evidence::check(&input.file_name(), certificate).map_err(|error| rejection(&name, &error))
}

/// A certificate's theorem as a finding, with its values at the stores `at` or else at its own; and those stores.
pub fn finding(input: &Input, at: &[String]) -> (Finding, Vec<String>) {
    let evidence = match load(input) {
        Ok(evidence) => evidence,
        Err(fault) => return (Finding::of(input.name(), Err(fault)), Vec::new()),
    };
    let (certificate, mut at) = (evidence.certificate(), at.to_vec());
    let loaded = Loaded {
        name: input.name(),
        bytes: Vec::new(),
        text: evidence.written_text().into(),
        source: evidence.source().clone(),
    };
    if at.is_empty() {
        let (claims, mut seen) =
            ([certificate].into_iter().chain(&certificate.parts).map(|part| &part.claim), HashSet::new());
        let is_whole = |store: &String| loaded.stores(std::slice::from_ref(store)).is_ok();
        at.extend(
            claims.filter_map(|claim| claim.at.clone()).filter(|store| is_whole(store) && seen.insert(store.clone())),
        );
    }
    let answer = || {
        let certified =
            Certified::check(certificate.clone()).map_err(|error| Fault::rejection(&loaded.name, &error))?;
        let bound = Bound::new(certified.into(), None, &loaded, &loaded.stores(&at)?)?;
        let is_infinite = matches!(evidence.theorem().query(), Query::Infinite | Query::Diverges);
        Ok(if is_infinite { Answer::Infinite(bound) } else { Answer::Certified(bound) })
    };
    let finding = Finding::of(input.name(), answer());
    let text = certificate.original.as_ref().map_or(&certificate.program, |original| &original.text);
    // To be accepted is all that is asked of a certificate.
    let expected = Some(Headline::of(&finding));
    (Finding { bytes: text.clone().into(), warnings: warnings(&evidence), expected, ..finding }, at)
}

pub fn rejection(name: &str, rejection: &Rejection) -> Fault {
    match rejection {
        Rejection::Proof(error) => Fault::rejection(name, error),
        Rejection::Origin(error) => {
            Diagnostic::new(format!("{name}: the checker rejected the certificate: {error}")).exits(Status::Unproved)
        }
    }
}

/// Says on standard error what the reader of a theorem should know.
pub fn warn(evidence: &Evidence) {
    warnings(evidence).iter().for_each(console::warn);
}

fn warnings(evidence: &Evidence) -> Vec<Diagnostic> {
    evidence.warnings().iter().map(|warning| Diagnostic::new(format!("{}: {warning}", evidence.name()))).collect()
}
