//! Reading a program from a file.

use super::diagnostic::{Diagnostic, Excerpt, Fault};
use super::input::Input;
use tickproof::Source;
use tickproof_certificate::limits::TEXT_BYTES;
use tickproof_certificate::syntax::Place;

/// The extensions by which programs are found in a folder.
pub const EXTENSIONS: &[&str] = &["pw", "imp", "pgcl"];

#[derive(clap::Args)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// Count what is added to this variable as the cost
    #[arg(long, value_name = "NAME")]
    cost_var: Option<String>,
}

/// A program, and the file that it came from.
pub struct Loaded {
    pub name: String,
    pub bytes: Vec<u8>,
    text: String,
    pub source: Source,
}

impl Reading {
    pub fn load(&self, input: &Input) -> Result<Loaded, Fault> {
        let (name, bytes) = (input.name(), input.bytes(4 * TEXT_BYTES)?);
        let text = input.decode(&bytes)?;
        let source = Source::from_pw(&text).map_err(|error| Fault::syntax(&name, &text, &error))?;
        Ok(Loaded { name, bytes, text, source })
    }
}

impl Loaded {
    /// A command, in the text that the user wrote.
    pub fn excerpt(&self, place: Place) -> Excerpt {
        Excerpt::new(&self.name, &self.text, self.source.program().span(place))
    }

    pub fn warnings(&self, _costs: bool) -> Vec<Diagnostic> {
        Vec::new()
    }
}
