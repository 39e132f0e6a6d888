//! Writes the table of look-alike letters for `src/names.rs`, from Unicode's own (UTS #39).
//!
//! `unicode-security` keeps its table as thousands of pointers, which the loader would relocate
//! at every start. One string costs nothing until it is read.

use std::path::Path;
use unicode_normalization::UnicodeNormalization;
use unicode_security::skeleton;

/// What a letter looks like, whatever its script, width or typeface. An invisible one gives "".
fn shape(letter: &str) -> String {
    let plain: String = skeleton(letter).nfkd().collect();
    skeleton(&plain).collect()
}

fn main() -> std::io::Result<()> {
    let mut table = String::new();
    for letter in ('\0'..=char::MAX).filter(|letter| letter.is_alphanumeric()) {
        let letter = letter.to_string();
        let shape = shape(&letter);
        if !shape.chars().eq(letter.nfd()) {
            table += &format!("{letter}{shape}\n");
        }
    }
    println!("cargo::rerun-if-changed=build.rs");
    let folder = std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    std::fs::write(Path::new(&folder).join("shapes.txt"), table)
}
