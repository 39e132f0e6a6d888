//! Writing files: whole or not at all, and never over an input.

use super::console;
use super::diagnostic::{Diagnostic, Fault};
use super::draft::Draft;
use super::input::{EXTENSIONS, Input, has_extension};
use super::status::Status;
use same_file::Handle;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

/// Documents and pictures that no command writes.
const OTHER_FORMATS: &[&str] = &["pdf", "ps", "eps", "dvi", "doc", "docx", "odt", "png", "jpg", "jpeg", "svg"];

/// Where a result goes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Output {
    File(PathBuf),
    Standard,
}

impl Output {
    /// The place that `-o` names, or standard output. It must not be one of the inputs.
    pub fn new(path: Option<&Path>, inputs: &[Input]) -> Result<Self, Fault> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else { return Ok(Output::Standard) };
        // Only plain files are opened to be compared: opening a named pipe would block.
        let identity = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
        if let Some(target) = identity(path) {
            for input in inputs {
                let source = match input {
                    Input::File(path) => identity(path),
                    Input::Standard => Handle::stdin().ok(),
                };
                if source.as_ref() == Some(&target) {
                    return Err(Fault::bad_input(format!("refusing to overwrite the input {}", path.display())));
                }
            }
        }
        Ok(Output::File(path.into()))
    }

    /// As [`Output::new`], for a result that is no program: `-o *.pw` is a slip that would cost one.
    pub fn sparing_programs(path: Option<&Path>, inputs: &[Input]) -> Result<Self, Fault> {
        match Output::new(path, inputs)? {
            Output::File(path) if path.is_file() && has_extension(&path, EXTENSIONS) => {
                Err(Fault::bad_input(format!("refusing to overwrite the program {}", path.display())))
            }
            output => Ok(output),
        }
    }

    /// Refuses a name such as `x.pdf` for text in the given format, which no viewer would open.
    pub fn in_format(self, format: &str, advice: &str) -> Result<Self, Fault> {
        match &self {
            Output::File(path) if has_extension(path, OTHER_FORMATS) => {
                let extension = path.extension().unwrap_or_default().to_string_lossy();
                let message =
                    format!("cannot write {}: this command writes {format}, not .{extension}", path.display());
                Err(Diagnostic::new(message).note(advice).exits(Status::BadInput))
            }
            _ => Ok(self),
        }
    }

    pub fn write(&self, text: &str) -> Result<(), Fault> {
        match self {
            Output::Standard => console::emit(text.as_bytes()),
            Output::File(path) => replace(path, text.as_bytes()).map_err(|error| cannot_write(path, &error)),
        }
    }
}

pub fn cannot_write(path: &Path, error: &io::Error) -> Fault {
    Fault::bad_input(format!("cannot write {}: {error}", path.display()))
}

/// The folder that holds `path`, which must exist.
pub fn parent(path: &Path) -> io::Result<&Path> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let missing = || io::Error::other(format!("there is no folder {}", folder.display()));
    if folder.is_dir() { Ok(folder) } else { Err(missing()) }
}

/// Writes beside the file and renames, so that a reader sees the old content or the new.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = path.metadata().ok();
    match &existing {
        // A device or a pipe is written to, never replaced.
        Some(metadata) if !metadata.is_file() => return fs::write(path, bytes),
        Some(metadata) if metadata.permissions().readonly() => return Err(io::Error::other("the file is read-only")),
        _ => {}
    }
    let path = path.canonicalize().unwrap_or_else(|_| path.into());
    let folder = parent(&path)?;
    let draft = Draft::write(folder, &path, bytes)?;
    if let Some(metadata) = existing {
        draft.set_permissions(metadata.permissions())?;
    }
    draft.publish(folder, &path)
}
