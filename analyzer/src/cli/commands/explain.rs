//! `tickproof explain`.

use crate::cli::certificate;
use crate::cli::console::printable;
use crate::cli::diagnostic::Fault;
use crate::cli::input::Input;
use crate::cli::output::Output;
use crate::cli::status::Status;
use crate::present::explanation::Explanation;
use std::path::PathBuf;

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
        let output = Output::sparing_programs(self.output.as_deref(), &inputs)?;
        let evidence = certificate::load(&inputs[0])?;
        let text: String =
            Explanation::new(&evidence).text(&evidence).iter().map(|line| printable(line) + "\n").collect();
        output.write(&text).and(Ok(Status::Success))
    }
}
