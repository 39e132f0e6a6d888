//! The `tickproof` command. `commands` has one module for each subcommand, and the other folders have what they share.

mod answers;
mod arguments;
mod commands;
mod editor;
mod files;
mod terminal;

use clap::{CommandFactory, Parser};
use commands::{Arguments, Command};
use std::process::ExitCode;
use terminal::diagnostic::Fault;
use terminal::status::Status;

fn main() -> ExitCode {
    let status = command().and_then(run_on_large_stack).unwrap_or_else(|fault| {
        terminal::console::complain(&fault);
        fault.status
    });
    status.into()
}

fn command() -> Result<Command, Fault> {
    Arguments::try_parse().map(|arguments| arguments.command).map_err(|error| {
        let words: Vec<_> = std::env::args_os().skip(1).collect();
        let fault = error.use_stderr().then(|| arguments::mistyped::missing_command(&Arguments::command(), &words));
        fault.flatten().unwrap_or_else(|| error.exit())
    })
}

fn run_on_large_stack(command: Command) -> Result<Status, Fault> {
    let worker = std::thread::Builder::new().stack_size(answers::batch::STACK_BYTES).spawn(|| command.run());
    let worker = worker.map_err(|error| Fault::limit(format!("cannot start a thread: {error}")))?;
    // The panic has printed its own message.
    worker.join().unwrap_or_else(|_| Err(Fault::internal("Tickproof panicked")))
}
