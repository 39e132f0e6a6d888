//! Verifying an archive: its sums, its certificates, and how each stands to its source.

use super::failure::Failure;
use super::files::{read, read_text};
use super::output::Output;
use super::theorem::{Theorem, Translation};
use serde::Serialize;
use sha2::{Digest, Sha256};
use std::collections::{BTreeMap, BTreeSet};
use std::fs::FileType;
use std::path::{Component, Path, PathBuf};
use tickproof_certificate::syntax::lines;

const MANIFEST: &str = "SHA256SUMS";

/// What file managers leave in a folder that they have shown, in lower case.
const LITTER: [&str; 7] =
    [".ds_store", ".localized", "icon\r", "thumbs.db", "ehthumbs.db", "desktop.ini", ".directory"];

/// What was found in an archive.
#[derive(Default, Serialize)]
struct Summary {
    certificates: usize,
    files: usize,
    /// The number of sources that are originals, and not the programs of their theorems.
    #[serde(skip_serializing_if = "is_zero")]
    translations: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    original: Option<Translation>,
    /// The unlisted files that a file manager left.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    ignored: Vec<String>,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

/// Whether a file is one that an operating system adds when a folder is viewed, copied or unzipped.
pub fn is_litter(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    LITTER.contains(&name.as_str()) || name.starts_with("._") || name.ends_with(":zone.identifier")
}

/// Reports on each certificate and each flawed file, and then on the whole.
pub fn verify(
    folder: &Path,
    check: impl Fn(&Path, Option<&Path>) -> Result<Theorem, Failure>,
    output: &mut Output,
) -> Result<(), Failure> {
    let earlier_failures = output.failures.len();
    let mut summary = Summary::default();
    let intact = intact_files(folder, &mut summary.ignored, output)?;
    let partner = |name: PathBuf| match intact.contains(&name) {
        true => Ok(folder.join(name)),
        false => Err(Failure::Unpaired(name)),
    };
    for name in &intact {
        let path = folder.join(name);
        if let Ok(rest) = name.strip_prefix("certificates") {
            summary.certificates += 1;
            let source = partner(Path::new("sources").join(rest).with_extension(""));
            let verdict = source.and_then(|source| {
                let theorem = check(&path, Some(&source))?;
                summary.count(theorem.translation_of(&source.display().to_string()));
                Ok(theorem)
            });
            output.certificate(&path, verdict);
        } else if let Ok(rest) = name.strip_prefix("sources") {
            let certificate = Path::new("certificates").join(format!("{}.json", rest.display()));
            if let Err(flaw) = partner(certificate) {
                output.failure(&path, &flaw);
            }
        }
    }
    if summary.certificates == 0 {
        return Err(Failure::Empty);
    }
    if output.failures.len() > earlier_failures {
        return Err(Failure::Faulty);
    }
    summary.files = intact.len();
    output.success(folder, &summary, summary.words());
    Ok(())
}

impl Summary {
    fn count(&mut self, translation: Option<Translation>) {
        if translation.is_some() {
            self.translations += 1;
            self.original = translation;
        }
    }

    fn words(&self) -> Vec<String> {
        let note = |name| format!("Note: {name} was ignored. It is not listed, and file managers leave such files.");
        let mut words: Vec<_> = self.ignored.iter().map(note).collect();
        let sums = format!("All {} files match {MANIFEST}", self.files);
        let share = format!("{} of {}", self.translations, self.certificates);
        words.push(match self.original {
            None => format!("{sums}, and each certificate is about its source."),
            Some(Translation::Recorded) => {
                format!("{sums}. For {share} certificates, the source is an original that is recorded, not verified.")
            }
            Some(Translation::Repeated) => {
                format!("{sums}, and each certificate is about its source or, for {share}, its translation.")
            }
        });
        words
    }
}

/// The files that have their listed sums. The others are reported. A listed name is only looked
/// up among the files found in the folder, so nothing outside it is ever opened.
fn intact_files(folder: &Path, ignored: &mut Vec<String>, output: &mut Output) -> Result<BTreeSet<PathBuf>, Failure> {
    let manifest_path = folder.join(MANIFEST);
    if !manifest_path.symlink_metadata().is_ok_and(|manifest| manifest.is_file()) {
        return Err(Failure::NoManifest);
    }
    let listed = manifest(&read_text(&manifest_path)?)?;
    let mut found = contents(folder)?;
    found.remove(Path::new(MANIFEST));
    let names: BTreeSet<_> = listed.keys().chain(found.keys()).collect();
    let mut intact = BTreeSet::new();
    for name in names {
        let path = folder.join(name);
        match (listed.get(name), found.get(name)) {
            (_, Some(kind)) if !kind.is_file() => output.failure(&path, &Failure::Special),
            (_, None) => output.failure(&path, &Failure::Missing),
            (None, Some(_)) if is_litter(name) => ignored.push(name.display().to_string()),
            (None, Some(_)) => output.failure(&path, &Failure::Unlisted),
            (Some(sum), Some(_)) if *sum != digest(&path)? => output.failure(&path, &Failure::Changed),
            (Some(_), Some(_)) => {
                intact.insert(name.clone());
            }
        }
    }
    Ok(intact)
}

fn digest(path: &Path) -> Result<String, Failure> {
    let bytes = read(path).map_err(|failure| failure.of(path))?;
    Ok(format!("{:x}", Sha256::digest(bytes)))
}

/// The sum of each listed file.
fn manifest(text: &str) -> Result<BTreeMap<PathBuf, String>, Failure> {
    let mut sums = BTreeMap::new();
    for (number, line) in (1..).zip(lines(text)) {
        if line.is_empty() {
            continue;
        }
        let (sum, name) = manifest_entry(line).ok_or(Failure::ManifestLine(number))?;
        if !name.components().all(|part| matches!(part, Component::Normal(_))) {
            return Err(Failure::Outside(name.into()));
        }
        if sums.insert(name.into(), sum.to_lowercase()).is_some() {
            return Err(Failure::ManifestLine(number));
        }
    }
    Ok(sums)
}

/// The sum and the name in a line that `sha256sum` wrote, in text or binary mode.
fn manifest_entry(line: &str) -> Option<(&str, &Path)> {
    let (sum, rest) = line.split_at_checked(64)?;
    let name = rest.strip_prefix("  ").or(rest.strip_prefix(" *"))?;
    Some((sum, Path::new(name.trim_start_matches("./"))))
}

/// All but the folders under `folder`, by relative name. Symbolic links are not followed.
fn contents(folder: &Path) -> std::io::Result<BTreeMap<PathBuf, FileType>> {
    let mut found = BTreeMap::new();
    let mut pending = vec![PathBuf::new()];
    while let Some(inner) = pending.pop() {
        for entry in folder.join(&inner).read_dir()? {
            let entry = entry?;
            let name = inner.join(entry.file_name());
            let kind = entry.file_type()?;
            if kind.is_dir() {
                pending.push(name);
            } else {
                found.insert(name, kind);
            }
        }
    }
    Ok(found)
}
