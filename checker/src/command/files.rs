//! Reading files, none beyond the limit on size.

use super::failure::Failure;
use std::fs::File;
use std::io::{Read, stdin};
use std::path::Path;
use tickproof_certificate::decode;
use tickproof_certificate::limits::{CERTIFICATE_BYTES, Limit};

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// A file's bytes, or those of standard input for `-`.
pub fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let input: Box<dyn Read> = if is_standard_input(path) { Box::new(stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    input.take(CERTIFICATE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > CERTIFICATE_BYTES {
        return Err(Limit::CertificateSize.into());
    }
    Ok(bytes)
}

pub fn read_text(path: &Path) -> Result<String, Failure> {
    Ok(decode(&read(path)?))
}
