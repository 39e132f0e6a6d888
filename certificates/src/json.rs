//! Reading and writing certificates as JSON.

use crate::limits::{CERTIFICATE_BYTES, Limit};
use crate::{Certificate, FORMAT, Version};
use serde::Deserialize;

/// Why a text is not a certificate.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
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
    #[error("format version {0} is unknown: this release reads versions 1 to {latest}", latest = Version::LATEST.number())]
    UnknownVersion(u64),
    /// The text is too large.
    #[error(transparent)]
    Limit(#[from] Limit),
}

/// What is read of a text that has not the certificate's shape, so that a later version is named
/// as such and not as a heap of unknown fields.
#[derive(Deserialize)]
struct Header {
    format: String,
    version: u64,
}

impl Certificate {
    /// Reads a certificate. This checks its shape, not its proof.
    pub fn from_json(text: &str) -> Result<Self, FormatError> {
        if text.len() > CERTIFICATE_BYTES {
            return Err(Limit::CertificateSize.into());
        }
        let read = serde_json::from_str::<Certificate>(text);
        let header = match &read {
            Ok(certificate) => Ok(Header { format: certificate.format.clone(), version: certificate.version }),
            Err(_) => serde_json::from_str(text),
        };
        match (header, read) {
            (Ok(header), _) if header.format != FORMAT => Err(FormatError::OtherFormat),
            (Ok(header), _) if Version::numbered(header.version).is_none() => {
                Err(FormatError::UnknownVersion(header.version))
            }
            (Err(error), _) if error.is_eof() => Err(FormatError::Truncated(error)),
            (Err(error), _) | (_, Err(error)) => Err(FormatError::Malformed(error)),
            (_, Ok(certificate)) => Ok(certificate),
        }
    }

    /// Writes the certificate as one line of JSON. Equal certificates give equal bytes.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("every map key is a string") + "\n"
    }
}
