//! `tickproof convert`.

use crate::files::input::Input;
use crate::files::output::Output;
use crate::files::program::Reading;
use crate::terminal::console;
use crate::terminal::diagnostic::Fault;
use crate::terminal::status::Status;
use std::path::PathBuf;
use tickproof_certificate::syntax::lines;

#[derive(clap::Args)]
pub struct Convert {
    /// The program, or - for standard input
    file: PathBuf,
    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

impl Convert {
    pub fn run(self) -> Result<Status, Fault> {
        let inputs = [Input::new(&self.file)];
        let output = Output::new(self.output.as_deref(), &inputs)?;
        let program = self.reading.load(&inputs[0], false)?;
        program.warnings(true).iter().for_each(console::warn);
        let text = program.source.text();
        let text = if output == Output::Standard { inert(text) } else { text.into() };
        let end = if text.ends_with(['\n', '\r']) { "" } else { "\n" };
        output.write(&format!("{text}{end}")).and(Ok(Status::Success))
    }
}

/// The same program, with nothing that would steer a terminal. Outside a comment, such a character is a space.
fn inert(text: &str) -> String {
    let shown = |character: char| match character {
        '\t' => "\t".into(),
        _ if character.is_control() && character.is_whitespace() => " ".into(),
        _ => console::printable(&character.to_string()),
    };
    Vec::from_iter(lines(text).map(|line| line.chars().map(shown).collect::<String>())).join("\n")
}
