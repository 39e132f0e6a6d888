//! The files of an archive. The same programs and options give the same bytes.

use super::coq::{self, Unexportable};
use super::latex;
use super::limit::TooLarge;
use super::report::{self, Sweep};
use super::results::Row;
use super::theorem;
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;
use tickproof_certificate::{SCHEMA, SPECIFICATION, VERSION};

/// The file of checksums.
pub const SUMS: &str = "SHA256SUMS";
/// The file that says how each result was asked for.
pub const MANIFEST: &str = "tickproof.toml";
/// The folder of programs.
pub const SOURCES: &str = "sources";
/// The folder of the programs that have no theorem.
pub const UNPROVED: &str = "unproved";

/// Each file's content, by its path in the archive.
pub type Files = BTreeMap<String, Vec<u8>>;

/// What an archive keeps of one result.
pub struct Entry {
    /// The program's file name, after which its other files are named.
    file: String,
    row: Row,
    files: Files,
}

impl Entry {
    /// The files for one result. A program without a theorem is kept apart from the others.
    pub fn new(file: &str, source: Vec<u8>, row: Row) -> Result<Self, TooLarge> {
        let mut entry = Entry { file: file.into(), row, files: Files::new() };
        let [report, program, certificate] = entry.paths();
        entry.files.insert(program, source);
        if let Ok(proved) = &entry.row.result {
            let evidence = &proved.evidence;
            let page = report::page(evidence, &Sweep::choose(evidence.theorem(), None, None), 0)?;
            entry.files.extend([(report, page.into()), (certificate, evidence.certificate().to_json().into())]);
        }
        Ok(entry)
    }

    /// The same, with its Coq theorem.
    pub fn with_coq(mut self) -> Result<Self, Unexportable> {
        if let Ok(proved) = &self.row.result {
            self.files.insert(format!("coq/{}.v", self.file), coq::file(proved.evidence.certificate())?.into());
        }
        Ok(self)
    }

    /// Whether it has a theorem.
    pub fn is_proved(&self) -> bool {
        self.row.result.is_ok()
    }

    /// Where the archive has its program.
    pub fn program(&self) -> String {
        format!("{}/{}", if self.is_proved() { SOURCES } else { UNPROVED }, self.file)
    }

    fn paths(&self) -> [String; 3] {
        [format!("reports/{}.html", self.file), self.program(), format!("certificates/{}.json", self.file)]
    }

    /// Its theorem for the README, as an indented block, in which Markdown gives no character a meaning.
    fn listed(&self) -> String {
        let Ok(proved) = &self.row.result else { return String::new() };
        let evidence = &proved.evidence;
        let warnings = evidence.warnings().into_iter().map(|warning| format!("Warning: {warning}."));
        let lines = theorem::bounds(evidence.theorem()).into_iter().chain(evidence.provisos());
        let lines = lines.chain(theorem::translation_caveat(evidence.certificate())).chain(warnings);
        lines.fold(format!("    {}\n", self.file), |text, line| format!("{text}        {line}\n"))
    }
}

/// `development` has the path and text of each file of `formal/`, if the entries have Coq files.
pub fn files(entries: Vec<Entry>, manifest: Option<String>, development: Option<&[(&str, &str)]>) -> Files {
    let rows: Vec<_> = entries.iter().map(|entry| &entry.row).collect();
    let readme = format!(
        include_str!("README.template.md"),
        version = env!("CARGO_PKG_VERSION"),
        format = VERSION,
        theorems = entries.iter().map(Entry::listed).collect::<String>(),
    );
    let mut files = Files::from([
        ("README.md".into(), (readme + development.map_or("", |_| include_str!("coq.template.md"))).into()),
        ("index.html".into(), report::index(entries.iter().map(|entry| (&entry.row, entry.paths()))).into()),
        ("table.tex".into(), latex::table(&rows).into()),
        ("macros.tex".into(), latex::macros(&rows).into()),
        ("specification.md".into(), SPECIFICATION.into()),
        ("certificate.schema.json".into(), SCHEMA.into()),
    ]);
    files.extend(manifest.map(|text| (MANIFEST.into(), text.into())));
    files.extend(development.into_iter().flatten().map(|&(name, text)| (format!("formal/{name}"), text.into())));
    files.extend(entries.into_iter().flat_map(|entry| entry.files));
    let sums: String = files.iter().map(|(name, bytes)| format!("{:x}  {name}\n", Sha256::digest(bytes))).collect();
    files.insert(SUMS.into(), sums.into());
    files
}
