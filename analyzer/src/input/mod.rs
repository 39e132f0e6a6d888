//! Reading programs.

use tickproof_certificate::Original;
use tickproof_certificate::syntax::{Program, SyntaxError};

/// A program that is ready to be analysed.
#[derive(Clone, Debug)]
pub struct Source {
    text: String,
    program: Program,
    original: Option<Original>,
}

impl Source {
    /// Reads `.pw` text.
    pub fn from_pw(text: &str) -> Result<Self, SyntaxError> {
        Ok(Source { text: text.into(), program: Program::parse(text)?, original: None })
    }

    /// The `.pw` text that a certificate is about.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The parsed program.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// What the text was translated from, if anything.
    pub fn original(&self) -> Option<&Original> {
        self.original.as_ref()
    }
}
