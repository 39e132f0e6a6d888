//! The command line. `commands` has one module for each subcommand; the rest is what they share.

mod batch;
mod certificate;
mod commands;
mod console;
mod diagnostic;
mod escape;
mod failure;
mod finding;
mod folder;
mod input;
mod json;
mod option_text;
mod output;
mod program;
mod state;
mod status;
mod verdict;

use clap::Parser;
use commands::{Arguments, Command};
use diagnostic::Fault;
use status::Status;
use std::process::ExitCode;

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
