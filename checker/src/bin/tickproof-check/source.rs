//! Comparing a certificate with the file that it should be about.

use crate::failure::Failure;
use crate::files::read_text;
use serde::Serialize;
use std::path::{Path, PathBuf};
use tickproof_certificate::limits::TEXT_BYTES;
use tickproof_certificate::syntax::{Program, lines};
use tickproof_certificate::{Dialect, Original};
use tickproof_checker::Reason;

/// A program file that the user, or an archive, supplies.
pub struct Source {
    pub path: PathBuf,
    text: String,
}

/// The text of the certificate that a file agrees with.
#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Match {
    /// The program that the theorem is about.
    Program,
    /// The recorded original, of which nothing is proved.
    Original,
}

impl Source {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let text = read_text(path).map_err(|failure| failure.of(path))?;
        Ok(Source { path: path.into(), text })
    }

    pub fn compare(&self, program: &Program, original: Option<&Original>) -> Result<Match, Failure> {
        match (Program::parse(&self.text), original) {
            (Ok(parsed), _) if parsed == *program => Ok(Match::Program),
            (_, Some(original)) if self.is(original) => Ok(Match::Original),
            (Err(error), None) => Err(Failure::from(Reason::syntax(&self.text, error)).of(&self.path)),
            _ => Err(Failure::OtherProgram(self.path.clone())),
        }
    }

    fn is(&self, Original { dialect, text, .. }: &Original) -> bool {
        match dialect {
            _ if text.len().max(self.text.len()) > TEXT_BYTES => false,
            Dialect::Pw => Program::parse(text).is_ok_and(|recorded| Program::parse(&self.text) == Ok(recorded)),
            Dialect::Imp => indented_tokens(text) == indented_tokens(&self.text),
            _ => lines(text).flat_map(tokens).eq(lines(&self.text).flat_map(tokens)),
        }
    }
}

/// A line's words, numbers and single other characters, without its comment.
fn tokens(line: &str) -> Vec<&str> {
    let code = line.split('#').flat_map(|code| code.split("//")).next().unwrap_or_default();
    let apart = |c: char| !c.is_alphanumeric() && !"_.'".contains(c);
    let pieces = code.split_inclusive(apart).flat_map(|piece| {
        let (word, sign) = piece.split_at(piece.find(apart).unwrap_or(piece.len()));
        [word, sign.trim()]
    });
    pieces.filter(|token| !token.is_empty()).collect()
}

/// The tokens of `.imp` text, with marks for where lines start and where blocks open and close.
fn indented_tokens(text: &str) -> Vec<&str> {
    let (mut all, mut open, mut parentheses) = (Vec::new(), Vec::new(), 0);
    for (line, tokens) in lines(text).map(|line| (line, tokens(line))).filter(|line| !line.1.is_empty()) {
        let width: usize = line.chars().take_while(|c| c.is_whitespace()).map(|c| if c == '\t' { 4 } else { 1 }).sum();
        match tokens[..] {
            _ if parentheses > 0 || matches!(all.last(), Some(&"," | &"\\")) => {}
            // A declaration opens and closes nothing, but one at the margin may be global.
            ["var", name, ..] if !"=:+-(".contains(name) => all.push(if width == 0 { "<margin>" } else { "<line>" }),
            _ => {
                while open.pop_if(|inner| *inner > width).is_some() {
                    all.push("<close>");
                }
                all.push(if open.pop_if(|inner| *inner == width).is_some() { "<line>" } else { "<open>" });
                open.push(width);
            }
        }
        parentheses += tokens.iter().map(|&token| i32::from(token == "(") - i32::from(token == ")")).sum::<i32>();
        all.extend(tokens);
    }
    all
}
