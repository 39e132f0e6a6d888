use tickproof_certificate::limits::{CERTIFICATE_BYTES, Limit};
use tickproof_certificate::{Certificate, FormatError};

/// Every field and every kind of proof node, in the order of writing. It proves nothing.
pub const FULL: &str = concat!(
    r#"{"format":"tickproof-certificate","version":1,"program":"skip","#,
    r#""original":{"dialect":"imp","text":"","options":["--count-iterations"]},"#,
    r#""claim":{"expect":"x","bound":"1","lower":"0"},"terms":["x"],"#,
    r#""support":[{"fact":"$0","points":[0],"proofs":[[]]}],"summaries":[{"step":0,"proofs":[[]]}],"#,
    r#""steps":[{"rule":"call","place":0,"mode":"cost","side":"lower","post":"0","pre":"1","operand":"1","#,
    r#""summary":0,"premises":[0],"proofs":[[{"split":"x"},{"lemma":"x"},"#,
    r#"{"sum":[{"weight":"1","facts":["x"]}]},{"absurd":[{"weight":"1"}]}]]},"#,
    r#"{"rule":"skip","place":0,"mode":"value","post":"0","pre":"0"}],"#,
    r#""conclusion":{"upper":0,"lower":0,"exact":[]}}"#,
    "\n"
);

#[test]
fn writing_gives_back_the_bytes_read() {
    assert_eq!(Certificate::from_json(FULL).unwrap().to_json(), FULL);
}

#[test]
fn every_proper_prefix_is_truncated() {
    for end in 0..FULL.len() - 1 {
        assert!(matches!(Certificate::from_json(&FULL[..end]), Err(FormatError::Truncated(_))), "{}", &FULL[..end]);
    }
}

#[test]
fn the_header_is_judged_before_the_shape() {
    let read = |old, new| Certificate::from_json(&FULL.replace(old, new));
    assert!(matches!(read(r#""version":1"#, r#""version":0"#), Err(FormatError::UnknownVersion(0))));
    assert!(matches!(read(r#""version":1"#, r#""new":{},"version":3"#), Err(FormatError::UnknownVersion(3))));
    assert!(matches!(read(r#"-certificate""#, r#"","new":1"#), Err(FormatError::OtherFormat)));
    assert!(matches!(read(r#""version":1"#, r#""version":1,"version":1"#), Err(FormatError::Malformed(_))));
    assert!(matches!(read(r#""pre":"1""#, r#""pre":"1","pr\u0065":"0""#), Err(FormatError::Malformed(_))));
    assert!(matches!(read(r#""split":"x""#, r#""split":"x","lemma":"x""#), Err(FormatError::Malformed(_))));
}

#[test]
fn the_size_is_bounded() {
    let largest = FULL.to_string() + &" ".repeat(CERTIFICATE_BYTES - FULL.len());
    assert!(Certificate::from_json(&largest).is_ok());
    assert!(matches!(Certificate::from_json(&(largest + " ")), Err(FormatError::Limit(Limit::CertificateSize))));
}
