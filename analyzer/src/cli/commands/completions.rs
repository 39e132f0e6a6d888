//! `tickproof completions`.

use crate::cli::diagnostic::Fault;
use crate::cli::status::Status;
use crate::cli::{Arguments, console};
use clap::CommandFactory;

#[derive(clap::Args)]
pub struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self) -> Result<Status, Fault> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "tickproof", &mut script);
        console::emit(&script).and(Ok(Status::Success))
    }
}
