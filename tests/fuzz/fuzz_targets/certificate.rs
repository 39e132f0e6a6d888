//! Any bytes as a certificate, which is checked if it can be read.

#![no_main]

use tickproof_certificate::{Certificate, decode};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(certificate) = Certificate::from_json(&decode(bytes)) else { return };
    assert_eq!(Certificate::from_json(&certificate.to_json()).ok().as_ref(), Some(&certificate));
    let is_accepted = tickproof_checker::check(&certificate).is_ok();
    assert_eq!(tickproof_checker::audit(&certificate).is_ok(), is_accepted);
    assert!(is_accepted || tickproof_checker::check(&certificate).is_err());
});
