//! `tickproof explain`.

use crate::files::certificate;
use crate::files::input::Input;
use crate::files::output::Output;
use crate::terminal::console::printable;
use crate::terminal::diagnostic::Fault;
use crate::terminal::status::Status;
use std::path::PathBuf;
use tickproof_present::explanation;

#[derive(clap::Args)]
pub struct Explain {
    /// The certificate, or - for standard input
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Explain {
    pub fn run(self) -> Result<Status, Fault> {
        let inputs = [Input::new(&self.certificate)];
        let output =
            Output::sparing_programs(self.output.as_deref(), &inputs)?.in_format("text", "name a .txt file")?;
        let evidence = certificate::load(&inputs[0])?;
        let lines = explanation::text(&evidence).map_err(Fault::limit)?;
        let text: String = lines.iter().map(|line| printable(line) + "\n").collect();
        output.write(&text).and(Ok(Status::Success))
    }
}
