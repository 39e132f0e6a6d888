//! Helpers shared by the end-to-end tests.

mod binaries;
mod query;
mod sandbox;

pub use binaries::{binary_folder, cargo};
pub use query::query;
pub use sandbox::{Run, Sandbox};

use std::path::{Path, PathBuf};

/// A path from the root of the repository.
pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}
