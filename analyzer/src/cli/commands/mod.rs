//! The subcommands.

mod analyze;
mod completions;

use super::diagnostic::Fault;
use super::status::Status;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Find a bound on a program's expected cost, and have the checker verify it
    #[command(alias = "analyse")]
    Analyze(analyze::Analyze),
    /// Print a completion script for a shell
    Completions(completions::Completions),
}

impl Command {
    pub fn run(self) -> Result<Status, Fault> {
        match self {
            Command::Analyze(command) => command.run(),
            Command::Completions(command) => command.run(),
        }
    }
}
