//! Writing files: whole or not at all, and never over an input.

use crate::terminal::console;
use crate::terminal::diagnostic::{Diagnostic, Fault};

use crate::files::input::{EXTENSIONS, Input, has_extension};
use crate::terminal::status::Status;
use same_file::Handle;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use tempfile::Builder;
use tickproof_certificate::{FORMAT, decode};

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
            Output::File(path) if is_program(&path) => {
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

    /// Renames the certificate that is there from an earlier run, if there is one, and gives its new name.
    pub fn set_aside(&self) -> Result<Option<PathBuf>, Fault> {
        let Output::File(path) = self else { return Ok(None) };
        if !is_certificate(path) {
            return Ok(None);
        }
        let named = |number| {
            let mut name = path.clone().into_os_string();
            name.push(if number == 1 { ".stale".into() } else { format!(".stale{number}") });
            PathBuf::from(name)
        };
        let free = (1..).map(named).find(|name| name.symlink_metadata().is_err()).expect("some name is free");
        fs::rename(path, &free).map_err(|error| cannot_write(&free, &error))?;
        Ok(Some(free))
    }

    pub fn write(&self, text: &str) -> Result<(), Fault> {
        match self {
            Output::Standard => console::emit(text.as_bytes()),
            Output::File(path) => replace(path, text.as_bytes()).map_err(|error| cannot_write(path, &error)),
        }
    }
}

/// A manifest counts as one. It is known by its own name, or by that of the file to which it links.
fn is_program(path: &Path) -> bool {
    let is_named_so = |path: &Path| has_extension(path, EXTENSIONS) || has_extension(path, &["toml"]);
    path.is_file() && (is_named_so(path) || path.canonicalize().is_ok_and(|target| is_named_so(&target)))
}

fn is_certificate(path: &Path) -> bool {
    const HEAD_BYTES: u64 = 4_096;
    let mut head = Vec::new();
    path.is_file()
        && File::open(path).and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut head)).is_ok()
        && decode(&head).contains(FORMAT)
}

/// What a file or folder is called until it is whole. It lies in plain sight if the write is interrupted.
pub const UNFINISHED: &str = "tickproof.unfinished-";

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
    let mut draft = Builder::new().prefix(UNFINISHED).make_in(parent(&path)?, |name| File::create_new(name))?;
    draft.write_all(bytes)?;
    existing.map_or(Ok(()), |metadata| draft.as_file().set_permissions(metadata.permissions()))?;
    draft.persist(path)?;
    Ok(())
}
