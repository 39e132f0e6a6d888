//! What the analyzer finds, through the library.

mod adversary;
mod agreement;
mod examples;
mod finite;
mod giving_up;
mod growth;
mod known_costs;
mod laws;
mod recurrences;
mod sandwiches;
mod signed_sums;
mod spellings;
mod stated;
mod valid;

use std::path::{Path, PathBuf};
use tickproof_engine::{Certified, Options, Outcome, analyze};
use tickproof_readers::Source;

fn outcome(text: &str, options: &Options) -> Outcome {
    analyze(&Source::from_pw(text).expect("the program parses"), options)
        .unwrap_or_else(|error| panic!("{error}:\n{text}"))
}

#[track_caller]
fn certified(text: &str, options: &Options) -> Box<Certified> {
    match outcome(text, options) {
        Outcome::Certified(result) => result,
        other => panic!("{other:?}:\n{text}"),
    }
}

fn options(set: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    set(&mut options);
    options
}

/// The entries of a folder, in order.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = folder.read_dir().expect("a folder").map(|entry| entry.expect("an entry").path()).collect();
    paths.sort();
    paths
}

fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(tickproof_tests::in_repository("").join(path)).expect("the file exists")
}
