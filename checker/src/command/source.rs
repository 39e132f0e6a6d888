//! Comparing a certificate with the file that it should be about.

use super::failure::Failure;
use super::files::read_text;
use super::origin::{Origin, Translator};
use super::tokens;
use crate::Reason;
use serde::Serialize;
use std::path::{Path, PathBuf};
use tickproof_certificate::limits::TEXT_BYTES;
use tickproof_certificate::syntax::{Program, SyntaxError};
use tickproof_certificate::{Certificate, Dialect, Original};

/// A program file that the user, or an archive, supplies.
pub struct Source {
    pub path: PathBuf,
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
    pub translator: Option<&'c dyn Translator>,
}

impl Source {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let text = read_text(path).map_err(|failure| failure.of(path))?;
        Ok(Source { path: path.into(), text })
    }

    pub fn compare(&self, subject: &Subject) -> Result<Match, Failure> {
        let parsed = Program::parse(&self.text);
        if parsed.as_ref() == Ok(subject.program) {
            return Ok(Match::Program);
        }
        let found = match subject.origin {
            Origin::Translated => self.is_original(subject)?.then_some(Match::Original),
            Origin::Assuming { plain, .. } => (self.valid(parsed)? == *plain).then_some(Match::ProgramUnderAssumptions),
            Origin::Itself => self.valid(parsed).map(|_| None)?,
        };
        found.ok_or_else(|| Failure::OtherProgram(self.path.clone()))
    }

    fn valid(&self, parsed: Result<Program, SyntaxError>) -> Result<Program, Failure> {
        parsed.map_err(|error| Failure::from(Reason::syntax(&self.text, error)).of(&self.path))
    }

    fn is_original(&self, subject: &Subject) -> Result<bool, Failure> {
        let Some(original) = subject.certificate.original.as_ref().filter(|original| self.reads_as(original)) else {
            return Ok(false);
        };
        // Equal tokens are only a sign of an equal meaning. A translator can tell for sure.
        if let Some(translator) = subject.translator
            && self.text != original.text
        {
            let original = Some(Original { text: self.text.clone(), ..original.clone() });
            let certificate = Certificate { original, ..subject.certificate.clone() };
            translate_again(translator, &certificate, subject.program).map_err(|failure| failure.of(&self.path))?;
        }
        Ok(true)
    }

    fn reads_as(&self, Original { dialect, text, .. }: &Original) -> bool {
        if text.len().max(self.text.len()) > TEXT_BYTES {
            false
        } else if *dialect == Dialect::Pw {
            Program::parse(text).is_ok_and(|recorded| Program::parse(&self.text) == Ok(recorded))
        } else if *dialect == Dialect::Imp {
            tokens::indented(text) == tokens::indented(&self.text)
        } else {
            tokens::free(text) == tokens::free(&self.text)
        }
    }
}

/// Requires that the certificate's original translates to `program`.
pub fn translate_again(
    translator: &dyn Translator,
    certificate: &Certificate,
    program: &Program,
) -> Result<(), Failure> {
    let translated = translator.translate(certificate).map_err(Failure::Untranslatable)?;
    if translated != *program {
        return Err(Failure::OtherTranslation);
    }
    Ok(())
}
