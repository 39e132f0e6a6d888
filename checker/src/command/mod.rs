//! Checking files: all that `tickproof-check` does, and that `tickproof check` builds on.

mod archive;
mod failure;
mod files;
mod origin;
mod output;
mod rounding;
mod source;
mod statement;
mod theorem;
mod tokens;

pub use archive::is_litter;
pub use failure::Status;
pub use origin::{Origin, OriginError, Translator};
pub use rounding::rounded;
pub use statement::{
    FAULT_MEANING, NEGATIVE_TICK, expect_field, json_number, status_field, terminates_field, verdict_words,
};
pub use theorem::possible_faults;

use output::Output;
use source::Source;
use std::path::{Path, PathBuf};
use theorem::Theorem;
use tickproof_certificate::syntax::{Valuation, parse_valuation};

/// What to check, as the command line gives it.
#[derive(clap::Args)]
pub struct Request {
    /// Certificates, archive folders, or `-` for standard input
    #[arg(required = true, value_name = "CERT")]
    certificates: Vec<PathBuf>,
    /// Compare each certificate with this program, whatever its comments and layout
    #[arg(long, value_name = "FILE")]
    program: Option<PathBuf>,
    /// Evaluate the bounds at an initial store, such as x=1,n=100,p=3/10; other integers are 0
    #[arg(long, value_name = "STORE", value_parser = parse_valuation)]
    at: Vec<Valuation>,
    /// Print one line of JSON for each file
    #[arg(long)]
    json: bool,
}

impl Request {
    /// Checks every file and prints the verdicts.
    pub fn run(&self, translator: Option<&dyn Translator>) -> Status {
        let mut output = Output::new(self.json);
        let program = self.program.as_deref().map(Source::read).transpose();
        for path in &self.certificates {
            match &program {
                Ok(program) => self.check(path, program.as_ref(), translator, &mut output),
                Err(failure) => output.failure(path, failure),
            }
        }
        output.status()
    }

    fn check(&self, path: &Path, program: Option<&Source>, translator: Option<&dyn Translator>, output: &mut Output) {
        let check = |certificate: &Path, archived: Option<&Path>| {
            let archived = archived.map(Source::read).transpose()?;
            let sources = program.into_iter().chain(&archived);
            Theorem::check(&files::read_text(certificate)?, sources, &self.at, translator)
        };
        if !path.is_dir() || files::is_standard_input(path) {
            output.certificate(path, check(path, None));
        } else if let Err(failure) = archive::verify(path, check, output) {
            output.failure(path, &failure);
        }
    }
}
