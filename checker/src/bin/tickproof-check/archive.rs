//! Verifying an archive: its sums, its certificates, and that each is about its source.

use crate::failure::Failure;
use crate::files::{read, read_text};
use crate::output::Output;
use crate::theorem::Theorem;
use serde_json::json;
use sha2::{Digest, Sha256};
use std::collections::{BTreeMap, BTreeSet};
use std::fs::FileType;
use std::path::{Component, Path, PathBuf};
use tickproof_certificate::syntax::lines;

const MANIFEST: &str = "SHA256SUMS";

/// Reports on each certificate and each flawed file, and then on the whole.
pub fn verify(
    folder: &Path,
    check: impl Fn(&Path, Option<&Path>) -> Result<Theorem, Failure>,
    output: &mut Output,
) -> Result<(), Failure> {
    let (earlier_failures, mut certificates) = (output.failures.len(), 0);
    let intact = intact_files(folder, output)?;
    for name in &intact {
        let path = folder.join(name);
        let partner = |other: PathBuf| intact.get(&other).ok_or(Failure::Unpaired(other));
        if let Ok(rest) = name.strip_prefix("certificates") {
            certificates += 1;
            let source = partner(Path::new("sources").join(rest).with_extension(""));
            output.certificate(&path, source.and_then(|source| check(&path, Some(&folder.join(source)))));
        } else if let Ok(rest) = name.strip_prefix("sources")
            && let Err(flaw) = partner(Path::new("certificates").join(format!("{}.json", rest.display())))
        {
            output.failure(&path, &flaw);
        }
    }
    if certificates == 0 || output.failures.len() > earlier_failures {
        return Err(if certificates == 0 { Failure::Empty } else { Failure::Faulty });
    }
    let words = format!("All {} files match {MANIFEST}, and each certificate is about its source.", intact.len());
    output.success(folder, json!({ "files": intact.len(), "certificates": certificates }), vec![words]);
    Ok(())
}

/// The files that have their listed sums. The others are reported. A listed name is only looked
/// up among the files found in the folder, so nothing outside it is ever opened.
fn intact_files(folder: &Path, output: &mut Output) -> Result<BTreeSet<PathBuf>, Failure> {
    if !folder.join(MANIFEST).symlink_metadata().is_ok_and(|manifest| manifest.is_file()) {
        return Err(Failure::NoManifest);
    }
    let (listed, mut found) = (manifest(&read_text(&folder.join(MANIFEST))?)?, contents(folder)?);
    found.remove(Path::new(MANIFEST));
    let mut intact = BTreeSet::new();
    for name in listed.keys().chain(found.keys()).collect::<BTreeSet<_>>() {
        let path = folder.join(name);
        let flaw = match (listed.get(name), found.get(name)) {
            (_, Some(kind)) if !kind.is_file() => Failure::Special,
            (_, None) => Failure::Missing,
            (None, _) => Failure::Unlisted,
            (Some(sum), _) if *sum != digest(&path)? => Failure::Changed,
            _ => {
                intact.insert(name.clone());
                continue;
            }
        };
        output.failure(&path, &flaw);
    }
    Ok(intact)
}

fn digest(path: &Path) -> Result<String, Failure> {
    Ok(format!("{:x}", Sha256::digest(read(path).map_err(|failure| failure.of(path))?)))
}

/// The sum of each listed file.
fn manifest(text: &str) -> Result<BTreeMap<PathBuf, String>, Failure> {
    let mut sums = BTreeMap::new();
    for (number, line) in (1..).zip(lines(text)).filter(|(_, line)| !line.is_empty()) {
        let (sum, rest) = line.split_at_checked(64).ok_or(Failure::ManifestLine(number))?;
        let name = rest.strip_prefix("  ").or(rest.strip_prefix(" *")).ok_or(Failure::ManifestLine(number))?;
        let name = Path::new(name.trim_start_matches("./"));
        if !name.components().all(|part| matches!(part, Component::Normal(_))) {
            return Err(Failure::Outside(name.into()));
        }
        if sums.insert(name.into(), sum.to_lowercase()).is_some() {
            return Err(Failure::ManifestLine(number));
        }
    }
    Ok(sums)
}

/// All but the folders under `folder`, by relative name. Symbolic links are not followed.
fn contents(folder: &Path) -> std::io::Result<BTreeMap<PathBuf, FileType>> {
    let (mut found, mut pending) = (BTreeMap::new(), vec![PathBuf::new()]);
    while let Some(inner) = pending.pop() {
        for entry in folder.join(&inner).read_dir()? {
            let entry = entry?;
            let (name, kind) = (inner.join(entry.file_name()), entry.file_type()?);
            if kind.is_dir() {
                pending.push(name);
            } else {
                found.insert(name, kind);
            }
        }
    }
    Ok(found)
}
