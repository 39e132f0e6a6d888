//! Running commands as a user would, in a folder of their own.

use crate::{binary_folder, in_repository};
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};
use tempfile::TempDir;

/// A temporary folder, and a shell in it that has both binaries on its `PATH`.
pub struct Sandbox(TempDir);

/// What a command did.
#[derive(Debug)]
pub struct Run {
    /// The command line.
    pub command: String,
    /// The exit status.
    pub status: Option<i32>,
    /// Standard output.
    pub stdout: String,
    /// Standard error.
    pub stderr: String,
}

impl Default for Sandbox {
    fn default() -> Self {
        Sandbox(TempDir::new().expect("a temporary folder"))
    }
}

impl Sandbox {
    /// A sandbox with copies of these files from `examples/`.
    pub fn with_examples(names: &[&str]) -> Self {
        let sandbox = Sandbox::default();
        for name in names {
            sandbox.write(name, fs::read(in_repository("examples").join(name)).expect("the example exists"));
        }
        sandbox
    }

    /// The full path of a file in it.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and the folders that lead to it.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().expect("it is inside the sandbox")).expect("the folder is made");
        fs::write(path, content).expect("the file is written");
    }

    /// A file's text.
    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// Every file under a folder, hidden ones too, by its path from there.
    pub fn files(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let (root, mut files) = (self.path(folder), BTreeMap::new());
        let mut pending = vec![root.clone()];
        while let Some(path) = pending.pop() {
            if path.is_dir() {
                pending.extend(path.read_dir().expect("a folder").map(|entry| entry.expect("an entry").path()));
            } else {
                let name = path.strip_prefix(&root).map(Path::to_string_lossy).expect("it is under the folder");
                files.insert(name.into(), fs::read(&path).expect("a file"));
            }
        }
        files
    }

    /// A command that runs in the sandbox, with no colour settings inherited.
    pub fn command(&self, program: &str) -> Command {
        let inherited = env::var_os("PATH").unwrap_or_default();
        let path = env::join_paths([binary_folder().into()].into_iter().chain(env::split_paths(&inherited)));
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("PATH", path.expect("a valid PATH")).stdin(Stdio::null());
        for setting in ["NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"] {
            command.env_remove(setting);
        }
        command
    }

    /// Runs a shell command line. A failure anywhere in a pipeline counts.
    pub fn run(&self, line: &str) -> Run {
        let output = self.command("bash").args(["-o", "pipefail", "-c", line]).output().expect("bash runs");
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Run {
            command: line.into(),
            status: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    /// Runs a command line that must succeed, and gives its standard output.
    #[track_caller]
    pub fn succeed(&self, line: &str) -> String {
        self.run(line).exits(0).stdout
    }
}

impl Run {
    /// Asserts the exit status.
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}", self.transcript());
        self
    }

    /// Asserts that standard output or standard error has these words.
    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.stdout.contains(words) || self.stderr.contains(words), "no {words:?} in\n{}", self.transcript());
        self
    }

    /// Standard output, which must be all lines of JSON.
    #[track_caller]
    pub fn json(&self) -> Vec<Value> {
        let parse = |line| serde_json::from_str(line).unwrap_or_else(|error| panic!("{error}:\n{}", self.transcript()));
        self.stdout.lines().map(parse).collect()
    }

    /// The command and all that it gave, for a snapshot.
    pub fn transcript(&self) -> String {
        let status = self.status.map_or("killed".into(), |status| format!("exit {status}"));
        let stderr = if self.stderr.is_empty() { String::new() } else { format!("[stderr]\n{}", self.stderr) };
        format!("$ {}\n{}{stderr}[{status}]\n", self.command, self.stdout)
    }
}
