//! The files of an archive. The same programs and options give the same bytes.

use super::coq::{self, Unexportable};
use super::evidence::Evidence;
use super::limit::TooLarge;
use super::report::{self, Sweep};
use super::theorem;
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;
use tickproof_certificate::{SCHEMA, SPECIFICATION, VERSION};

/// The file of checksums.
pub const MANIFEST: &str = "SHA256SUMS";
/// The folder of programs.
pub const SOURCES: &str = "sources";

/// Each file's content, by its path in the archive.
pub type Files = BTreeMap<String, Vec<u8>>;

/// What an archive keeps of one program.
pub struct Entry {
    name: String,
    source: Vec<u8>,
    certificate: String,

    report: String,
    theorem: Vec<String>,
    coq: Option<String>,
}

impl Entry {
    /// The files for one program and its checked certificate.
    pub fn new(name: &str, source: Vec<u8>, evidence: &Evidence) -> Result<Self, TooLarge> {
        let caveat = theorem::translation_caveat(evidence.certificate());
        let mut theorem = theorem::bounds(evidence.theorem());
        theorem.extend(evidence.provisos());
        theorem.extend(caveat);
        theorem.extend(evidence.warnings().iter().map(|warning| format!("Warning: {warning}.")));
        Ok(Entry {
            name: name.into(),
            source,
            certificate: evidence.certificate().to_json(),

            report: report::page(evidence, &Sweep::choose(evidence.theorem(), None, None), 0)?,
            theorem,
            coq: None,
        })
    }

    /// The same, with its Coq theorem.
    pub fn with_coq(self, evidence: &Evidence) -> Result<Self, Unexportable> {
        Ok(Entry { coq: Some(coq::file(evidence.certificate())?), ..self })
    }
}

/// `development` has the path and text of each file of `formal/`, if the entries have Coq files.
pub fn files(mut entries: Vec<Entry>, development: Option<&[(&str, &str)]>) -> Files {
    entries.sort_by(|a, b| a.name.cmp(&b.name));
    let coq_guide = development.map_or("", |_| include_str!("coq.template.md"));
    let mut files = Files::from([
        ("README.md".into(), (readme(&entries) + coq_guide).into()),
        ("specification.md".into(), SPECIFICATION.into()),
        ("certificate.schema.json".into(), SCHEMA.into()),
    ]);
    for &(name, text) in development.unwrap_or_default() {
        files.insert(format!("formal/{name}"), text.into());
    }
    for Entry { name, source, certificate, report, coq, .. } in entries {
        files.extend(coq.map(|text| (format!("coq/{name}.v"), text.into())));
        files.insert(format!("{SOURCES}/{name}"), source);
        files.insert(format!("certificates/{name}.json"), certificate.into());
        files.insert(format!("reports/{name}.html"), report.into());
    }
    let sums: String = files.iter().map(|(name, bytes)| format!("{:x}  {name}\n", Sha256::digest(bytes))).collect();
    files.insert(MANIFEST.into(), sums.into());
    files
}

/// The theorems are an indented block, in which Markdown gives no character a meaning.
fn readme(entries: &[Entry]) -> String {
    let theorems = entries.iter().map(|Entry { name, theorem, .. }| {
        theorem.iter().fold(format!("    {name}\n"), |text, line| format!("{text}        {line}\n"))
    });
    format!(
        include_str!("README.template.md"),
        version = env!("CARGO_PKG_VERSION"),
        format = VERSION,
        theorems = theorems.collect::<String>(),
    )
}
