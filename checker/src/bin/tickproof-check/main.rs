//! `tickproof-check`: verifies certificates and archives, and states what they prove.

mod archive;
mod failure;
mod files;
mod output;
mod source;
mod theorem;

use clap::Parser;
use failure::Failure;
use output::Output;
use source::Source;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use theorem::Theorem;
use tickproof_certificate::syntax::{Store, parse_store};

/// Verifies Tickproof certificates in exact arithmetic, and states the theorem that each proves.
#[derive(Parser)]
#[command(name = "tickproof-check", version, arg_required_else_help = true)]
#[command(after_help = "Exit status: 0 accepted, 1 rejected, 2 bad input or usage, 3 a limit was reached.\n\
                        With several files it is the highest.")]
struct Arguments {
    /// Certificates, archive folders, or `-` for standard input
    #[arg(required = true, value_name = "CERT")]
    certificates: Vec<PathBuf>,
    /// Confirm that each certificate is about this program, whatever its comments and layout
    #[arg(long, value_name = "FILE")]
    program: Option<PathBuf>,
    /// Evaluate the bounds at an initial store, such as x=1,n=100; other variables are 0
    #[arg(long, value_name = "STORE", value_parser = parse_store)]
    at: Vec<Store>,
    /// Print one line of JSON for each file
    #[arg(long)]
    json: bool,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut output = Output::new(arguments.json);
    if let Err(failure) = run(&arguments, &mut output) {
        arguments.certificates.iter().for_each(|path| output.failure(path, &failure));
    }
    ExitCode::from(output.status() as u8)
}

fn run(arguments: &Arguments, output: &mut Output) -> Result<(), Failure> {
    let program = arguments.program.as_deref().map(Source::read).transpose()?;
    let check = |path: &Path, archived: Option<&Path>| {
        let archived = archived.map(Source::read).transpose()?;
        Theorem::check(&files::read_text(path)?, program.iter().chain(&archived), &arguments.at)
    };
    for path in &arguments.certificates {
        if path.is_dir() && path != Path::new("-") {
            archive::verify(path, check, output).unwrap_or_else(|failure| output.failure(path, &failure));
        } else {
            output.certificate(path, check(path, None));
        }
    }
    Ok(())
}
