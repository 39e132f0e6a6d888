//! The `tickproof` command: `cli` reads arguments and files, and `present` words the results.

mod cli;
mod present;

fn main() -> std::process::ExitCode {
    cli::main()
}
