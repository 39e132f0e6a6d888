use tickproof_certificate::limits::{CERTIFICATE_BYTES, Limit};
use tickproof_certificate::{Certificate, FormatError, StatedQuery};

/// Every field and every kind of proof node, in the order of writing. It proves nothing.
pub const FULL: &str = concat!(
    r#"{"format":"tickproof-certificate","version":3,"program":"skip","#,
    r#""original":{"dialect":"imp","text":"","options":["--count-iterations"]},"#,
    r#""claim":{"query":{"value":"x"},"bound":"1","lower":"0"},"terms":["x"],"#,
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
    assert!(matches!(read(r#""version":3"#, r#""version":0"#), Err(FormatError::UnknownVersion(0))));
    assert!(matches!(read(r#""version":3"#, r#""new":{},"version":4"#), Err(FormatError::UnknownVersion(4))));
    assert!(matches!(read(r#"-certificate""#, r#"","new":1"#), Err(FormatError::OtherFormat)));
    assert!(matches!(read(r#""version":3"#, r#""version":3,"version":3"#), Err(FormatError::Malformed(_))));
    assert!(matches!(read(r#""pre":"1""#, r#""pre":"1","pr\u0065":"0""#), Err(FormatError::Malformed(_))));
    assert!(matches!(read(r#""split":"x""#, r#""split":"x","lemma":"x""#), Err(FormatError::Malformed(_))));
}

#[test]
fn the_size_is_bounded() {
    let largest = FULL.to_string() + &" ".repeat(CERTIFICATE_BYTES - FULL.len());
    assert!(Certificate::from_json(&largest).is_ok());
    assert!(matches!(Certificate::from_json(&(largest + " ")), Err(FormatError::Limit(Limit::CertificateSize))));
}

fn released(version: u8, expect: &str) -> Result<Certificate, FormatError> {
    let old = FULL.replace(r#""version":3"#, &format!(r#""version":{version}"#));
    Certificate::from_json(&old.replace(r#""query":{"value":"x"},"#, expect))
}

#[test]
fn an_earlier_version_is_migrated_as_it_is_read() {
    assert_eq!(released(1, r#""expect":"x","#).unwrap().to_json(), FULL);
    for (expect, query) in [
        ("", StatedQuery::Cost),
        (r#""expect":"x + y","#, StatedQuery::Value("x + y".into())),
        (r#""expect":"@moment 2","#, StatedQuery::Moment(2)),
        (r#""expect":"@exponential 3/2 4","#, StatedQuery::Exponential { base: "3/2".into(), scale: 4 }),
    ] {
        assert_eq!(released(2, expect).unwrap().claim.query, query);
    }
}

#[test]
fn each_version_has_its_own_field_for_the_query() {
    for (version, query) in
        [(2, r#""query":"cost","#), (3, r#""expect":"x","#), (3, ""), (2, r#""expect":"@moment n","#)]
    {
        assert!(matches!(released(version, query), Err(FormatError::Malformed(_))), "{version} {query}");
    }
}
