//! Writing a whole folder at once, and never into one that holds anything else.

use crate::terminal::diagnostic::{Diagnostic, Fault};

use crate::files::output::{UNFINISHED, cannot_write, parent};
use crate::terminal::status::Status;
use std::path::{Path, PathBuf};
use std::{fs, io};
use tickproof_checker::command::is_litter;
use tickproof_present::archive::{Files, SUMS};
use walkdir::WalkDir;

/// A place where an archive may be written.
pub struct Folder(PathBuf);

impl Folder {
    /// Refuses at once what no content could be written to.
    pub fn new(path: &Path) -> Result<Self, Fault> {
        let folder = Folder(path.into());
        if path.symlink_metadata().is_ok() && !folder.is_empty() && !path.join(SUMS).is_file() {
            return Err(folder.occupied());
        }
        Ok(folder)
    }

    fn is_empty(&self) -> bool {
        self.0.read_dir().is_ok_and(|mut entries| entries.next().is_none())
    }

    fn occupied(&self) -> Fault {
        Diagnostic::new(format!("{} exists, and is neither an empty folder nor this very archive", self.0.display()))
            .note("nothing in it was changed: name a new folder, or remove this one first")
            .exits(Status::BadInput)
    }

    fn holds(&self, files: &Files) -> bool {
        let entries = WalkDir::new(&self.0).into_iter().flatten();
        let present = entries.filter(|entry| !entry.path().is_dir() && !is_litter(entry.path()));
        let expected = files.keys().filter(|name| !is_litter(name.as_ref()));
        let same = |(name, bytes): (&String, &Vec<u8>)| fs::read(self.0.join(name)).is_ok_and(|found| found == *bytes);
        present.count() == expected.count() && files.iter().all(same)
    }

    pub fn write(&self, files: &Files) -> Result<(), Fault> {
        if self.0.exists() && !self.is_empty() {
            return if self.holds(files) { Ok(()) } else { Err(self.occupied()) };
        }
        self.create(files).map_err(|error| cannot_write(&self.0, &error))
    }

    /// Writes the files into a scratch folder on the same disk, then moves them into place.
    fn create(&self, files: &Files) -> io::Result<()> {
        let existed = self.0.exists();
        fs::create_dir_all(self.0.parent().unwrap_or(&self.0))?;
        let home = if existed { &self.0 } else { parent(&self.0)? };
        let scratch = tempfile::Builder::new().prefix(UNFINISHED).tempdir_in(home)?;
        let draft = scratch.path().join("archive");
        for (name, bytes) in files {
            let path = draft.join(name);
            fs::create_dir_all(path.parent().unwrap_or(&draft))?;
            fs::write(path, bytes)?;
        }
        if !existed {
            return fs::rename(draft, &self.0);
        }
        // The empty folder itself stays: it may be someone's working directory or a mount point.
        let parts: Vec<_> = draft.read_dir()?.collect::<Result<_, _>>()?;
        parts.iter().try_for_each(|part| fs::rename(part.path(), self.0.join(part.file_name())))
    }
}
