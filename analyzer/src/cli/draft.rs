//! Files that are written before they have a name, so that an interrupted write leaves nothing.
//!
//! Linux has such files. Elsewhere a draft is named `NAME.unfinished-…`, in plain sight.

use std::ffi::OsString;
use std::fs::{File, Permissions};
use std::io::{self, Write};
use std::path::Path;
use tempfile::{Builder, NamedTempFile, TempDir};

/// A file's whole content, on the disk of the folder where it is to go.
pub enum Draft {
    Nameless(File),
    Named(NamedTempFile),
}

fn unfinished(target: &Path) -> OsString {
    /// Leaves room for the rest within the usual 255 bytes.
    const LONGEST_STEM: usize = 40;
    let name = target.file_name().unwrap_or_default().to_string_lossy();
    let stem: String = name.trim_start_matches('.').chars().take(LONGEST_STEM).collect();
    format!("{}.unfinished-", if stem.is_empty() { "tickproof" } else { &stem }).into()
}

/// A folder in which to put together `target`. It is removed when it is dropped.
pub fn scratch_folder(folder: &Path, target: &Path) -> io::Result<TempDir> {
    Builder::new().prefix(&unfinished(target)).tempdir_in(folder)
}

impl Draft {
    pub fn write(folder: &Path, target: &Path, bytes: &[u8]) -> io::Result<Self> {
        let draft = match nameless::create(folder) {
            Ok(file) => Draft::Nameless(file),
            Err(_) => {
                Draft::Named(Builder::new().prefix(&unfinished(target)).make_in(folder, |path| File::create_new(path))?)
            }
        };
        draft.file().write_all(bytes)?;
        Ok(draft)
    }

    fn file(&self) -> &File {
        match self {
            Draft::Nameless(file) => file,
            Draft::Named(named) => named.as_file(),
        }
    }

    pub fn set_permissions(&self, permissions: Permissions) -> io::Result<()> {
        self.file().set_permissions(permissions)
    }

    /// Makes it the file `target` in one move, whatever was there.
    pub fn publish(self, folder: &Path, target: &Path) -> io::Result<()> {
        match self {
            Draft::Named(named) => drop(named.persist(target)?),
            Draft::Nameless(file) if nameless::link(&file, target).is_ok() => {}
            // A link cannot replace a file, but a rename can.
            Draft::Nameless(file) => {
                let linked =
                    Builder::new().prefix(&unfinished(target)).make_in(folder, |path| nameless::link(&file, path))?;
                linked.persist(target)?;
            }
        }
        Ok(())
    }
}

#[cfg(target_os = "linux")]
mod nameless {
    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }

    pub fn create(folder: &Path) -> io::Result<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(open(folder, flags, Mode::from_raw_mode(0o666))?);
        // Without /proc it could never be given a name.
        handle(&file).symlink_metadata()?;
        Ok(file)
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub fn create(_folder: &Path) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn link(_file: &File, _name: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
