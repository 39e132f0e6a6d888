//! `tickproof check`.

use crate::terminal::diagnostic::Fault;
use crate::terminal::status::Status;
use tickproof_certificate::syntax::Program;
use tickproof_certificate::{Certificate, Original};
use tickproof_checker::command::{self, Request, Translator};
use tickproof_readers::Source;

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
    fn translate(&self, original: &Original) -> Option<Program> {
        Some(Source::of_original(original).ok()?.program().clone())
    }

    fn warnings(&self, certificate: &Certificate) -> Vec<String> {
        tickproof_present::evidence::warnings(certificate)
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
