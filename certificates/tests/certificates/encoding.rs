use tickproof_certificate::decode;
use tickproof_certificate::syntax::Program;

const TEXT: &str = "größe := 1 # ⟨𝑥⟩\r\ntick(größe)";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn a_byte_order_mark_names_the_encoding() {
    let marked = format!("\u{FEFF}{TEXT}");
    for bytes in [TEXT.into(), utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes), marked.into()] {
        assert_eq!(decode(&bytes), TEXT, "{bytes:?}");
    }
}

#[test]
fn another_encoding_is_harmless_in_a_comment_and_an_error_elsewhere() {
    assert_eq!(Program::parse(&decode(b"# \xE9 \xE8\xE0\nskip // \xFC")), Program::parse("skip"));
    for bytes in [b"caf\xE9 := 1".to_vec(), utf16("skip", u16::to_le_bytes), b"\xFF\xFE\0\0x\0\0\0".to_vec()] {
        let error = Program::parse(&decode(&bytes)).unwrap_err();
        assert!(error.to_string().ends_with("save the file as UTF-8"), "{error}");
    }
}
