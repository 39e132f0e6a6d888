//! What is asked of an open file.

use crate::arguments::task::{Asked, Task};
use crate::files::input::Input;
use crate::files::manifest::Manifest;
use crate::terminal::diagnostic::Fault;
use lsp_types::Uri;
use std::path::{Path, PathBuf};
use tickproof_present::archive::MANIFEST;

/// The questions of the nearest manifest that names the file, or else the plain one.
pub fn tasks(uri: &Uri) -> Result<Vec<Task>, Fault> {
    let path = PathBuf::from(&*uri.path().as_estr().decode().into_string_lossy());
    let is_this = |task: &Task| matches!(&task.input, Input::File(named) if same_file::is_same_file(named, &path).unwrap_or(false));
    let folders = path.ancestors().skip(1).filter(|folder: &&Path| folder.is_absolute());
    for manifest in folders.map(|folder| folder.join(MANIFEST)).filter(|manifest| manifest.is_file()) {
        let (_, mut tasks) = Manifest::read(&Input::File(manifest.clone())).map_err(|mut fault| {
            let line = fault.diagnostic.excerpt.take().map(|excerpt| format!(", line {}", excerpt.position().0));
            fault.diagnostic.message =
                format!("{}{}: {}", manifest.display(), line.unwrap_or_default(), fault.diagnostic.message);
            fault
        })?;
        tasks.retain(is_this);
        if !tasks.is_empty() {
            return Ok(tasks);
        }
    }
    Ok(vec![Asked::default().of(Input::File(path))?])
}
