//! The subcommands.

mod analyze;
mod archive;
mod check;
mod completions;
mod convert;
mod explain;
mod export;
mod report;
mod simulate;

use crate::terminal::diagnostic::Fault;
use crate::terminal::status::Status;
use clap::CommandFactory;

const EXIT_STATUS: &str = "Exit status: 0 success; 1 no bound found, claim not proved or certificate rejected; \
                           2 bad input or usage; 3 a limit was reached; 4 an internal error. \
                           With several files it is the highest.";

/// Certified bounds on the expected cost of probabilistic programs.
#[derive(clap::Parser)]
#[command(name = "tickproof", version, after_help = EXIT_STATUS)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

// Only the chosen command's options are built. A doc comment on a struct of options would then replace its summary.
#[derive(clap::Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Find a bound on a program's expected cost, and have the checker verify it
    #[command(alias = "analyse")]
    Analyze(analyze::Analyze),
    #[command(about = check::ABOUT)]
    Check(check::Check),
    /// Check a certificate, and print its proof for a person
    Explain(explain::Explain),
    /// Check a certificate, and write a self-contained HTML page about it
    Report(report::Report),
    /// Check certificates, and write them for LaTeX, an SMT solver or Coq
    #[command(subcommand)]
    Export(export::Export),
    /// Certify programs, and write a folder from which anyone can check them again
    Archive(archive::Archive),
    /// Estimate a program's expected cost by sampling; this proves nothing
    Simulate(simulate::Simulate),
    /// Print a program's translation to .pw
    Convert(convert::Convert),
    /// Serve the Language Server Protocol on standard input and output, for an editor
    Lsp,
    /// Print a completion script for a shell
    Completions(completions::Completions),
}

impl Command {
    pub fn run(self) -> Result<Status, Fault> {
        match self {
            Command::Analyze(command) => command.run(),
            Command::Check(command) => command.run(),
            Command::Explain(command) => command.run(),
            Command::Report(command) => command.run(),
            Command::Export(command) => command.run(),
            Command::Archive(command) => command.run(),
            Command::Simulate(command) => command.run(),
            Command::Convert(command) => command.run(),
            Command::Lsp => crate::editor::serve(),
            Command::Completions(command) => command.run(Arguments::command()),
        }
    }
}
