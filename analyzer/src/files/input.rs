//! The files that a command is given, and their text.

use crate::terminal::diagnostic::Fault;
use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

/// The extensions by which programs are found in a folder.
pub const EXTENSIONS: &[&str] = &["pw", "imp", "pgcl", "koat"];

/// A file, or standard input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    File(PathBuf),
    Standard,
}

impl Input {
    pub fn new(path: &Path) -> Self {
        if path == Path::new("-") { Input::Standard } else { Input::File(path.into()) }
    }

    /// The name by which messages know it.
    pub fn name(&self) -> String {
        match self {
            Input::File(path) => path.to_string_lossy().into(),
            Input::Standard => "<stdin>".into(),
        }
    }

    /// Its name without folders.
    pub fn file_name(&self) -> String {
        match self {
            Input::File(path) => path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into(),
            Input::Standard => "stdin".into(),
        }
    }

    /// Its name without folders and without its last extension.
    pub fn file_stem(&self) -> String {
        Path::new(&self.file_name()).file_stem().unwrap_or_default().to_string_lossy().into()
    }

    /// The extension by which it is known for a program, with its dot, or nothing.
    pub fn extension(&self) -> &'static str {
        [".pw", ".imp", ".pgcl", ".koat"]
            .into_iter()
            .find(|known| self.has_extension(&[&known[1..]]))
            .unwrap_or_default()
    }

    fn has_extension(&self, extensions: &[&str]) -> bool {
        matches!(self, Input::File(path) if has_extension(path, extensions))
    }

    /// Whether its name is that of a manifest.
    pub fn is_manifest(&self) -> bool {
        self.has_extension(&["toml"])
    }

    /// Whether its name is that of a certificate.
    pub fn is_certificate(&self) -> bool {
        self.has_extension(&["json"])
    }

    /// Whether its name is that of a program.
    pub fn is_program(&self) -> bool {
        self.has_extension(EXTENSIONS)
    }

    /// Its bytes. Reading stops past `limit`, so an endless input is refused too.
    pub fn bytes(&self, limit: usize) -> Result<Vec<u8>, Fault> {
        let (mut bytes, most) = (Vec::new(), limit as u64 + 1);
        let read = match self {
            Input::File(path) => File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)),
            Input::Standard => io::stdin().lock().take(most).read_to_end(&mut bytes),
        };
        match read {
            Err(error) => Err(Fault::bad_input(format!("cannot read {}: {error}", self.name()))),
            Ok(size) if size > limit => {
                Err(Fault::limit(format!("{}: the file is larger than the limit of {limit} bytes", self.name())))
            }
            Ok(_) => Ok(bytes),
        }
    }
}

/// Whether the path has one of these extensions, in any case.
pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension)))
}

/// The inputs that arguments stand for: a folder is its files with these extensions, at any depth
/// and in order of name. What cannot be listed stays in as an input, to fail when it is read.
pub fn expand(paths: &[PathBuf], extensions: &[&str]) -> Result<Vec<Input>, Fault> {
    let mut inputs = Vec::new();
    for path in paths {
        if Input::new(path) == Input::Standard || !path.is_dir() {
            inputs.push(Input::new(path));
            continue;
        }
        let visible =
            |entry: &walkdir::DirEntry| entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.');
        let before = inputs.len();
        for entry in WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(visible) {
            match entry {
                Ok(entry) if has_extension(entry.path(), extensions) && is_plain_or_missing(entry.path()) => {
                    inputs.push(Input::File(entry.into_path()));
                }
                Ok(_) => {}
                Err(error) => inputs.push(Input::File(error.path().unwrap_or(path).into())),
            }
        }
        if inputs.len() == before {
            let kinds = extensions.join(", .");
            return Err(Fault::bad_input(format!("the folder {} has no .{kinds} file", path.display())));
        }
    }
    require_one_stream(&inputs).and(Ok(inputs))
}

pub fn require_one_stream(inputs: &[Input]) -> Result<(), Fault> {
    match inputs.iter().filter(|input| **input == Input::Standard).count() {
        0 | 1 => Ok(()),
        _ => Err(Fault::bad_input("standard input (`-`) can be read only once")),
    }
}

/// A named pipe in a folder would block the batch; a dangling link deserves its error.
fn is_plain_or_missing(path: &Path) -> bool {
    path.metadata().map_or(true, |metadata| metadata.is_file())
}

/// The name with so much of its stem that `-2` and `.json` still fit into the usual 255 bytes.
fn shortened(name: &str) -> String {
    const LONGEST: usize = 230;
    let extension =
        EXTENSIONS.iter().find(|known| has_extension(name.as_ref(), &[known])).map_or(0, |known| known.len() + 1);
    let (stem, extension) = name.split_at(name.len() - extension);
    let fitting = stem.char_indices().take_while(|(start, letter)| start + letter.len_utf8() <= LONGEST);
    fitting.map(|(_, letter)| letter).chain(extension.chars()).collect()
}

/// A file name for each that is wanted, distinct even where case is ignored: a second `walk.pw` is
/// `walk-2.pw`. Characters that some systems or `sha256sum` treat specially become `_`.
pub fn distinct_names(wanted: &[String]) -> Vec<String> {
    let portable = |name: &String| shortened(name).replace(|c: char| c.is_control() || r#"\:*?"<>|"#.contains(c), "_");
    let own: Vec<String> = wanted.iter().map(portable).collect();
    let reserved: HashSet<String> = own.iter().map(|name| name.to_lowercase()).collect();
    let mut taken = HashSet::new();
    let distinct = |name: &String| {
        let (stem, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
        let (mut candidate, mut number) = (name.clone(), 1);
        while number > 1 && reserved.contains(&candidate.to_lowercase()) || !taken.insert(candidate.to_lowercase()) {
            number += 1;
            candidate = format!("{stem}-{number}{extension}");
        }
        candidate
    };
    own.iter().map(distinct).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clashing_names_are_numbered_without_taking_another_file_s_name() {
        let inputs = ["a/walk.pw", "b/WALK.pw", "walk-2.pw", "c/walk.pw", "x\\y", "-"]
            .map(|p| Input::new(p.as_ref()).file_name());
        assert_eq!(distinct_names(&inputs), ["walk.pw", "WALK-3.pw", "walk-2.pw", "walk-4.pw", "x_y", "stdin"]);
    }
}
