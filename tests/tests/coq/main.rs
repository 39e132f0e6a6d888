//! The checker in Coq: that it agrees with the one in Rust, and the commands around it.

mod agreement;
mod archive;
mod batch;
#[path = "../mutation/mutants.rs"]
mod mutants;
mod script;
mod statements;

use tickproof_tests::in_repository;

/// The command line that checks exported files.
fn coq_check() -> String {
    format!("'{}'", in_repository("scripts/coq-check").display())
}

/// The folder in which that command builds the development, quoted for the shell.
fn build_folder() -> String {
    format!("'{}'", in_repository("target/coq").display())
}
