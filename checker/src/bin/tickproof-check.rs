//! `tickproof-check`: verifies certificates and archives, and states what they prove.

use clap::Parser;
use std::process::ExitCode;
use tickproof_checker::command::Request;

/// Verifies Tickproof certificates in exact arithmetic, and states the theorem that each proves.
#[derive(Parser)]
#[command(name = "tickproof-check", version, arg_required_else_help = true)]
#[command(after_help = "Exit status: 0 accepted, 1 rejected, 2 bad input or usage, 3 a limit was reached.\n\
                        With several files it is the highest.")]
struct Arguments {
    #[command(flatten)]
    request: Request,
}

fn main() -> ExitCode {
    let status = Arguments::parse().request.run(None);
    ExitCode::from(status as u8)
}
