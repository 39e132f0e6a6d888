//! Reading a certificate from a file, and having it checked.

use crate::files::input::Input;
use crate::terminal::console;
use crate::terminal::diagnostic::{Diagnostic, Fault};
use crate::terminal::status::Status;
use tickproof_certificate::limits::CERTIFICATE_BYTES;
use tickproof_certificate::{Certificate, FormatError, decode};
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
    for warning in evidence.warnings() {
        console::warn(&Diagnostic::new(format!("{}: {warning}", evidence.name())));
    }
}
