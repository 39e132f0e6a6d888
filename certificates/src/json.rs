//! Reading and writing certificates as JSON.

use crate::limits::{CERTIFICATE_BYTES, Limit};
use crate::{Certificate, FORMAT, VERSION, migration};
use serde::Deserialize;

/// Why a text is not a certificate.
#[derive(Debug, thiserror::Error)]
pub enum FormatError {
    /// The text ends inside the JSON.
    #[error("the file is truncated: {0}")]
    Truncated(serde_json::Error),
    /// The text is not JSON, or not of the certificate's shape.
    #[error("not a valid certificate: {0}")]
    Malformed(serde_json::Error),
    /// The `format` field names something else.
    #[error("not a certificate: its \"format\" is not \"{FORMAT}\"")]
    OtherFormat,
    /// The version is not one that this release reads.
    #[error("format version {0} is unknown: this release reads versions 1 to {VERSION}")]
    UnknownVersion(u64),
    /// The text is too large.
    #[error(transparent)]
    Limit(#[from] Limit),
}

impl From<serde_json::Error> for FormatError {
    fn from(error: serde_json::Error) -> Self {
        if error.is_eof() { FormatError::Truncated(error) } else { FormatError::Malformed(error) }
    }
}

/// What tells which shape a text should have.
#[derive(Deserialize)]
struct Header {
    format: String,
    version: u64,
}

impl Certificate {
    /// Reads a certificate of any released version. This checks its shape, not its proof.
    pub fn from_json(text: &str) -> Result<Self, FormatError> {
        if text.len() > CERTIFICATE_BYTES {
            return Err(Limit::CertificateSize.into());
        }
        let Header { format, version } = serde_json::from_str(text)?;
        match version {
            _ if format != FORMAT => Err(FormatError::OtherFormat),
            1 | 2 => Ok(migration::read(text)?),
            VERSION => Ok(serde_json::from_str(text)?),
            _ => Err(FormatError::UnknownVersion(version)),
        }
    }

    /// Writes the certificate as one line of JSON. Equal certificates give equal bytes.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("every map key is a string") + "\n"
    }
}
