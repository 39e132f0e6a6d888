//! `tickproof check`.

use crate::cli::diagnostic::Fault;
use crate::cli::status::Status;
use tickproof::{Source, Warning};
use tickproof_certificate::Certificate;
use tickproof_certificate::syntax::Program;
use tickproof_checker::command::{self, Request, Translator};

pub const ABOUT: &str = "Do all that tickproof-check does, and translate each recorded source again to compare it";

#[derive(clap::Args)]
#[command(about = ABOUT)]
pub struct Check {
    #[command(flatten)]
    request: Request,
}

/// The readers that `analyze` uses.
struct Readers;

impl Translator for Readers {
    fn translate(&self, certificate: &Certificate) -> Result<Program, String> {
        let source = Source::of_certificate(certificate).map_err(|error| error.to_string())?;
        Ok(source.program().clone())
    }

    fn warnings(&self, certificate: &Certificate) -> Vec<String> {
        Warning::of_certificate(certificate).iter().map(Warning::to_string).collect()
    }
}

impl Check {
    pub fn run(self) -> Result<Status, Fault> {
        Ok(match self.request.run(Some(&Readers)) {
            command::Status::Accepted => Status::Success,
            command::Status::Rejected => Status::Unproved,
            command::Status::BadInput => Status::BadInput,
            command::Status::Limit => Status::Limit,
        })
    }
}
