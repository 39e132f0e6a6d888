//! The command line. `commands` has one module for each subcommand; the rest is what they share.

mod asking;
mod batch;
mod certificate;
mod commands;
mod console;
mod development;
mod diagnostic;
mod draft;
mod escape;
mod failure;
mod finding;
mod folder;
mod input;
mod json;
mod mistyped;
mod option_text;
mod output;
mod program;
mod progress;
mod question;
mod state;
mod status;
mod table;
mod verbose;
mod verdict;

use clap::{CommandFactory, Parser};
use commands::{Arguments, Command};
use diagnostic::Fault;
use status::Status;
use std::process::ExitCode;

pub fn main() -> ExitCode {
    let result = command().and_then(|command| match command {
        // The analysis grows its own stack, and a second thread would only slow a short run.
        Command::Analyze(_) => {
            main_stack_bytes().into_iter().for_each(tickproof::note_free_stack);
            command.run()
        }
        _ => run_on_large_stack(command),
    });
    let status = result.unwrap_or_else(|fault| {
        console::complain(&fault);
        fault.status
    });
    status.into()
}

fn command() -> Result<Command, Fault> {
    Arguments::try_parse().map(|arguments| arguments.command).map_err(|error| {
        let arguments: Vec<_> = std::env::args_os().skip(1).collect();
        let fault = error.use_stderr().then(|| mistyped::missing_command(&Arguments::command(), &arguments));
        fault.flatten().unwrap_or_else(|| error.exit())
    })
}

/// How much stack the main thread has for certain. Arguments and the environment take at most a quarter of the limit.
#[cfg(target_os = "linux")]
fn main_stack_bytes() -> Option<usize> {
    const USUAL_LIMIT: u64 = 8 << 20;
    let limit = rustix::process::getrlimit(rustix::process::Resource::Stack).current?;
    (limit >= USUAL_LIMIT).then_some(USUAL_LIMIT as usize * 2 / 3)
}

#[cfg(not(target_os = "linux"))]
fn main_stack_bytes() -> Option<usize> {
    None
}

fn run_on_large_stack(command: Command) -> Result<Status, Fault> {
    let worker = std::thread::Builder::new().stack_size(batch::STACK_BYTES).spawn(|| command.run());
    let worker = worker.map_err(|error| Fault::limit(format!("cannot start a thread: {error}")))?;
    worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
