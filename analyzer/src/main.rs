//! The `tickproof` command: `cli` reads arguments and files, and the library's `present` words the results.

mod cli;

fn main() -> std::process::ExitCode {
    cli::main()
}
