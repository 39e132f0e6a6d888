//! Reading a certificate from a file, and having it checked.

use super::diagnostic::Fault;
use super::input::Input;
use crate::present::evidence::Evidence;
use tickproof_certificate::limits::CERTIFICATE_BYTES;
use tickproof_certificate::{Certificate, FormatError};

pub fn load(input: &Input) -> Result<Evidence, Fault> {
    let (name, text) = (input.name(), input.decode(&input.bytes(CERTIFICATE_BYTES)?)?);
    let certificate = Certificate::from_json(&text).map_err(|error| match error {
        FormatError::Limit(_) => Fault::limit(format!("{name}: {error}")),
        _ if input.is_program() => Fault::bad_input(format!(
            "{name} is a program, not a certificate: make one with `tickproof analyze {name} -o CERT`"
        )),
        _ => Fault::bad_input(format!("{name}: {error}")),
    })?;
    Evidence::check(&input.file_name(), certificate).map_err(|error| Fault::rejection(&name, &error))
}
