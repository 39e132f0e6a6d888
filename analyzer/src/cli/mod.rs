//! The command line. `commands` has one module for each subcommand; the rest is what they share.

mod batch;
mod certificate;
mod commands;
mod console;
mod diagnostic;
mod failure;
mod finding;
mod folder;
mod input;
mod json;
mod output;
mod program;
mod state;
mod status;
mod verdict;

use clap::Parser;
use commands::Command;
use diagnostic::Fault;
use status::Status;
use std::process::ExitCode;

const EXIT_STATUS: &str = "Exit status: 0 success; 1 no bound found, claim not proved or certificate rejected; \
                           2 bad input or usage; 3 a limit was reached. With several files it is the highest.";

/// Certified bounds on the expected cost of probabilistic programs.
#[derive(Parser)]
#[command(name = "tickproof", version, after_help = EXIT_STATUS)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

pub fn main() -> ExitCode {
    let result = match Arguments::parse().command {
        // The analysis grows its own stack, and a second thread would only slow a short run.
        command @ Command::Analyze(_) => command.run(),
        command => run_on_large_stack(command),
    };
    let status = result.unwrap_or_else(|fault| {
        console::complain(&fault);
        fault.status
    });
    status.into()
}

fn run_on_large_stack(command: Command) -> Result<Status, Fault> {
    let worker = std::thread::Builder::new().stack_size(batch::STACK_BYTES).spawn(|| command.run());
    let worker = worker.map_err(|error| Fault::limit(format!("cannot start a thread: {error}")))?;
    worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
