//! End-to-end tests of both binaries, run through a shell as a user would run them.

mod analyze;
mod archive;
mod batches;
mod check;
mod continuous;
mod docs;
mod editor;
mod explain;
mod export;
mod faults;
mod files;
mod forms;
mod formulas;
mod frozen;
mod gallery;
mod installing;
mod manifest;
mod messages;
mod moments;
mod questions;
mod report;
mod saved_files;
mod signs;
mod simulate;
mod stores;
mod streams;
mod sweeps;
mod values;
mod verbose;
mod verdicts;
mod writing;

use std::sync::LazyLock;
use tickproof_engine::{Options, Outcome, analyze};
use tickproof_readers::Source;
use tickproof_tests::{Sandbox, in_repository};

/// A proof of walk.pw that is written out here, so that snapshots of it do not follow the analyzer.
const WALK_CERTIFICATE: &str = include_str!("walk.json");

/// A sandbox with `walk.pw`, its proof `walk.json`, and `forged.json`, which claims half as much.
fn walk() -> Sandbox {
    let sandbox = Sandbox::with_examples(&["walk.pw"]);
    sandbox.write("walk.json", WALK_CERTIFICATE);
    sandbox.write("forged.json", WALK_CERTIFICATE.replace("2*max", "1*max"));
    sandbox
}

/// A sandbox with `c.json`, for a program that the command line refuses but a certificate may hold.
fn certified_as_it_is(program: &str) -> Sandbox {
    let source = Source::from_pw(program).unwrap();
    let Outcome::Certified(certified) = analyze(&source, &Options::default()).unwrap() else { panic!("no bound") };
    let sandbox = Sandbox::default();
    sandbox.write("c.json", certified.certificate().to_json());
    sandbox
}

/// The name and the certificate, with both bounds, of every example that has one.
fn example_certificates() -> &'static [(String, Vec<u8>)] {
    static CERTIFICATES: LazyLock<Vec<(String, Vec<u8>)>> = LazyLock::new(|| {
        let (sandbox, examples) = (Sandbox::default(), in_repository("examples"));
        // Some examples have an infinite cost.
        sandbox.run(&format!("tickproof analyze '{}' --lower -o out", examples.display())).exits(1);
        let certificates: Vec<_> = sandbox.files("out").into_iter().collect();
        assert!(certificates.len() >= 18, "only {} examples are certified", certificates.len());
        certificates
    });
    &CERTIFICATES
}

/// A sandbox with [`example_certificates`] in the folder `proofs`, and their paths.
fn examples() -> (Sandbox, Vec<String>) {
    let (sandbox, mut paths) = (Sandbox::default(), Vec::new());
    for (name, certificate) in example_certificates() {
        paths.push(format!("proofs/{name}"));
        sandbox.write(&format!("proofs/{name}"), certificate);
    }
    (sandbox, paths)
}

/// A sandbox with the program as `p.pw`.
fn with_program(program: &str) -> Sandbox {
    let sandbox = Sandbox::default();
    sandbox.write("p.pw", program);
    sandbox
}
