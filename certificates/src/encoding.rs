//! From a file's bytes to its text.

/// Why a file's bytes are not read as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// The file starts with a UTF-32 byte-order mark.
    #[error("the file is in UTF-32: save it as UTF-8")]
    Utf32,
    /// The file has zero bytes that UTF-16 does not explain.
    #[error("the file is binary, UTF-32 or damaged UTF-16: save it as UTF-8 text")]
    Binary,
    /// A byte outside a comment is not UTF-8, so its meaning depends on an unknown code page.
    #[error("line {line}: the byte 0x{byte:02X} is not UTF-8, and its code page is unknown: save the file as UTF-8")]
    CodePage {
        /// The line, counted from 1.
        line: usize,
        /// The byte.
        byte: u8,
    },
}

/// Decodes a program or a certificate: UTF-8 or UTF-16, with or without a byte-order mark. Other
/// bytes are read as Latin-1 in a comment, where a wrong guess changes nothing, and are an error
/// elsewhere. Line ends stay as they are.
///
/// ```
/// use tickproof_certificate::decode;
///
/// assert_eq!(decode(b"\xFF\xFEs\0k\0i\0p\0").as_deref(), Ok("skip"));
/// assert_eq!(decode(b"skip # caf\xE9").as_deref(), Ok("skip # café"));
/// assert!(decode(b"caf\xE9 := 1").is_err());
/// ```
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    let zeros_from = |start| bytes.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err(DecodeError::Utf32),
        [0xFF, 0xFE, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ if !bytes.contains(&0) => utf8(bytes)?,
        // Without a mark, UTF-16 shows in the zero half of each ASCII character.
        _ if zeros_from(1) > bytes.len() / 8 => utf16(bytes, u16::from_le_bytes)?,
        _ if zeros_from(0) > bytes.len() / 8 => utf16(bytes, u16::from_be_bytes)?,
        _ => return Err(DecodeError::Binary),
    };
    Ok(text.trim_start_matches('\u{FEFF}').into())
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    text.ok().filter(|text| odd_byte.is_empty() && !text.contains('\0')).ok_or(DecodeError::Binary)
}

fn utf8(bytes: &[u8]) -> Result<String, DecodeError> {
    let mut text = String::new();
    let mut in_comment = false;
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        let Some(&byte) = chunk.invalid().first() else { break };
        // Inside a certificate, a comment ends at an escaped line end.
        let mut lines = chunk.valid().rsplit(['\n', '\r']).flat_map(|line| line.rsplit("\\n"));
        let line = lines.next().unwrap_or_default();
        in_comment = line.contains('#') || line.contains("//") || (in_comment && line == chunk.valid());
        if !in_comment {
            return Err(DecodeError::CodePage { line: crate::syntax::lines(&text).count(), byte });
        }
        let latin1 = chunk.invalid().iter().map(|&byte| char::from(byte));
        text.extend(latin1.map(|c| if c.is_control() { char::REPLACEMENT_CHARACTER } else { c }));
    }
    Ok(text)
}
