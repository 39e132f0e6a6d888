//! `tickproof explain`.

use crate::cli::certificate;
use crate::cli::console::printable;
use crate::cli::diagnostic::Fault;
use crate::cli::input::Input;
use crate::cli::output::Output;
use crate::cli::status::Status;
use std::path::PathBuf;
use tickproof::present::explanation;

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
