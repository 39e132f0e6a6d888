//! Finding the binaries under test.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// The folder with `tickproof` and `tickproof-check`: the one that `TICKPROOF_BIN` names, such as
/// that of an installation, or else this workspace's own.
pub fn binary_folder() -> &'static Path {
    static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| match std::env::var_os("TICKPROOF_BIN") {
        Some(folder) => crate::in_repository("").join(folder),
        None => build(),
    });
    &FOLDER
}

/// A run of Cargo in this workspace, with the profile of these tests.
pub fn cargo(arguments: &[&str]) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(crate::in_repository("")).args(arguments);
    if !cfg!(debug_assertions) {
        cargo.arg("--release");
    }
    // Cargo sets these for a test. Build scripts that watch them would run again.
    for (name, _) in std::env::vars_os() {
        if ["CARGO_PKG_", "CARGO_MANIFEST_"].iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
            cargo.env_remove(name);
        }
    }
    cargo
}

/// Cargo does not build one package's binaries for another's tests, so the tests ask for them.
fn build() -> PathBuf {
    let output = cargo(&["build", "--workspace", "--bins", "--message-format=json"]).output().expect("cargo runs");
    assert!(output.status.success(), "the binaries do not build:\n{}", String::from_utf8_lossy(&output.stderr));
    let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<serde_json::Value>();
    let executable = messages.flatten().find_map(|message| message["executable"].as_str().map(PathBuf::from));
    executable.and_then(|path| path.parent().map(Into::into)).expect("cargo names the binaries")
}
