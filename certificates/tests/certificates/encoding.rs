use tickproof_certificate::{DecodeError, decode};

const TEXT: &str = "größe := 1 # ⟨𝑥⟩\r\ntick(größe)";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn utf32(text: &str, bytes: fn(u32) -> [u8; 4]) -> Vec<u8> {
    text.chars().map(u32::from).flat_map(bytes).collect()
}

#[test]
fn unicode_is_read_with_or_without_a_mark() {
    for text in [TEXT, "", "x", "δ := 1", "# 一二三四五六\nskip"] {
        for marked in [text.to_string(), format!("\u{FEFF}{text}")] {
            for bytes in [utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes), marked.into()] {
                assert_eq!(decode(&bytes).as_deref(), Ok(text), "{bytes:?}");
            }
        }
    }
}

#[test]
fn a_mark_settles_a_text_with_no_ascii() {
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_eq!(decode(&utf16("\u{FEFF}αβγ", order)).as_deref(), Ok("αβγ"));
    }
}

#[test]
fn latin_1_is_read_in_comments_only() {
    assert_eq!(decode(b"# \xE9 \xE8\xE0\nskip // \xFC \xE2\x9F\xA8\x85").as_deref(), Ok("# é èà\nskip // ü ⟨\u{FFFD}"));
    for (bytes, line) in [
        (&b"\xE9 := 1"[..], 1),
        (b"# one\r\n# two\r\xE9 := 1", 3),
        (b"# \xE8\nx := 1 / \xE9", 2),
        (b"{\"program\":\"# note\\n\xE9 := 1\"}", 1),
    ] {
        assert_eq!(decode(bytes), Err(DecodeError::CodePage { line, byte: 0xE9 }));
    }
}

#[test]
fn other_encodings_are_refused() {
    for order in [u32::to_le_bytes, u32::to_be_bytes] {
        assert_eq!(decode(&utf32(&format!("\u{FEFF}{TEXT}"), order)), Err(DecodeError::Utf32));
        assert_eq!(decode(&utf32(TEXT, order)), Err(DecodeError::Binary));
    }
    let (cut, lone_surrogate) = (b"\xFF\xFEs\0k", b"\xFF\xFEs\0\0\xD8");
    for bytes in
        [&cut[..], lone_surrogate, b"tick(1); tick(2)\0;", b"tick(1); tick(2);\0", b"\x89PNG\r\n\x1A\n\0\0\0\r"]
    {
        assert_eq!(decode(bytes), Err(DecodeError::Binary), "{bytes:?}");
    }
}
