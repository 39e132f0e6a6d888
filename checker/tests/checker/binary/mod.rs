//! `tickproof-check`, run as a user would.

mod archive;
mod source;
mod verdict;

use crate::notation::certificate;
use crate::rules::loops::COUNTDOWN;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

const PROGRAM: &str = "while (x > 0) { tick(1); x := x - 1 }";

/// A scratch folder that holds the certificate `countdown.json`.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Folder(tempfile::tempdir().unwrap());
        folder.write("countdown.json", certificate(COUNTDOWN).to_json());
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tickproof-check"));
        command.args(arguments).current_dir(self.0.path());
        command
    }

    fn status(&self, arguments: &[&str]) -> i32 {
        self.command(arguments).output().unwrap().status.code().unwrap()
    }

    /// The exit status, standard output, and standard error with `! ` before each line.
    fn run(&self, arguments: &[&str]) -> String {
        transcript(self.command(arguments).output().unwrap())
    }
}

fn transcript(output: Output) -> String {
    let errors: String = String::from_utf8(output.stderr).unwrap().lines().map(|line| format!("! {line}\n")).collect();
    format!("exit {}\n{}{errors}", output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}
