//! Comparing a certificate with the file that it should be about.

use super::failure::Failure;
use super::files::read;
use super::origin::{Origin, Translator};
use super::tokens;
use crate::Reason;
use serde::Serialize;
use std::path::{Path, PathBuf};
use tickproof_certificate::limits::TEXT_BYTES;
use tickproof_certificate::syntax::{Program, SyntaxError};
use tickproof_certificate::{Certificate, Dialect, Original, decode};

/// A program file that the user, or an archive, supplies.
pub struct Source {
    pub path: PathBuf,
    bytes: Vec<u8>,
    text: String,
}

/// The text of the certificate that a file agrees with.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Match {
    /// The program that the theorem is about.
    Program,
    /// That program, without the `assume`s that `--assume` put before it.
    ProgramUnderAssumptions,
    /// The recorded original, of which nothing is proved.
    Original,
}

/// An accepted certificate, as far as a source is compared with it.
pub struct Subject<'c> {
    pub certificate: &'c Certificate,
    pub program: &'c Program,
    pub origin: &'c Origin,
    /// Present if it makes the program of the recorded original.
    pub translator: Option<&'c dyn Translator>,
}

impl Source {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let bytes = read(path).map_err(|failure| failure.of(path))?;
        Ok(Source { path: path.into(), text: decode(&bytes), bytes })
    }

    pub fn compare(&self, subject: &Subject) -> Result<Match, Failure> {
        let text = self.text_as_archived(subject.certificate);
        let parsed = Program::parse(text);
        if parsed.as_ref() == Ok(subject.program) {
            return Ok(Match::Program);
        }
        let found = match subject.origin {
            Origin::Translated => is_original(text, subject).then_some(Match::Original),
            Origin::Assuming { plain, .. } => {
                (self.valid(parsed)? == **plain).then_some(Match::ProgramUnderAssumptions)
            }
            Origin::Itself => self.valid(parsed).map(|_| None)?,
        };
        found.ok_or_else(|| Failure::OtherProgram(self.path.clone()))
    }

    /// A released archive may hold the recorded text in UTF-16 without a byte-order mark.
    fn text_as_archived<'t>(&'t self, certificate: &'t Certificate) -> &'t str {
        let recorded = certificate.original.as_ref().map_or(&certificate.program, |original| &original.text);
        let is_marked_by = |mark: &[u8]| decode(&[mark, &self.bytes].concat()) == *recorded;
        if is_marked_by(b"\xFF\xFE") || is_marked_by(b"\xFE\xFF") { recorded } else { &self.text }
    }

    fn valid(&self, parsed: Result<Program, SyntaxError>) -> Result<Program, Failure> {
        parsed.map_err(|error| Failure::from(Reason::syntax(&self.text, error)).of(&self.path))
    }
}

fn is_original(text: &str, subject: &Subject) -> bool {
    let Some(original) = &subject.certificate.original else { return false };
    // Equal tokens are only a sign of an equal meaning. A translator can tell for sure.
    let translates_alike = |translator: &dyn Translator| {
        translator.translate(&Original { text: text.into(), ..original.clone() }).as_ref() == Some(subject.program)
    };
    text == original.text || (reads_as(text, original) && subject.translator.is_none_or(translates_alike))
}

fn reads_as(text: &str, Original { dialect, text: recorded, .. }: &Original) -> bool {
    match dialect {
        _ if text.len().max(recorded.len()) > TEXT_BYTES => false,
        Dialect::Pw => Program::parse(recorded).is_ok_and(|recorded| Program::parse(text) == Ok(recorded)),
        Dialect::Imp => tokens::indented(recorded) == tokens::indented(text),
        Dialect::Pgcl | Dialect::Koat => tokens::free(recorded) == tokens::free(text),
    }
}
