//! `tickproof convert`.

use crate::cli::console;
use crate::cli::diagnostic::Fault;
use crate::cli::input::Input;
use crate::cli::output::Output;
use crate::cli::program::Reading;
use crate::cli::status::Status;
use std::path::PathBuf;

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
        let program = self.reading.load(&inputs[0])?;
        program.warnings(None).iter().for_each(console::warn);
        let text = program.source.text();
        let end = if text.ends_with(['\n', '\r']) { "" } else { "\n" };
        output.write(&format!("{text}{end}")).and(Ok(Status::Success))
    }
}
