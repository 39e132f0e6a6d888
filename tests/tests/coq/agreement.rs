//! The two checkers were written apart, each from the specification, and must give the same verdicts.

use crate::batch::{Verdict, verdicts};
use crate::mutants;
use serde_json::Value;
use std::path::Path;
use tickproof_certificate::{Certificate, Rule, StatedQuery};
use tickproof_checker::{CheckError, Reason, Site, check};
use tickproof_tests::{Sandbox, in_repository};

fn certificates_under(folder: &Path) -> Vec<Certificate> {
    let files = Sandbox::default().files(&folder.to_string_lossy()).into_iter();
    let certificates = files.filter(|(name, _)| name.ends_with(".json") && !name.ends_with("schema.json"));
    certificates.map(|(_, bytes)| Certificate::from_json(&String::from_utf8(bytes).unwrap()).unwrap()).collect()
}

#[test]
fn the_frozen_certificates_pass_both() {
    let certificates = certificates_under(&in_repository("certificates/archive"));
    assert!(certificates.len() >= 42);
    for (certificate, verdict) in certificates.iter().zip(verdicts(&certificates)) {
        assert!(check(certificate).is_ok() && verdict == Verdict::Accepted, "{verdict:?}: {}", certificate.to_json());
    }
}

/// Runs the checker's own tests, which save each certificate that they check.
fn certificates_of_the_checkers_tests() -> Vec<Certificate> {
    let sandbox = Sandbox::default();
    let mut tests = tickproof_tests::cargo(&["test", "--workspace", "--test", "checker"]);
    tests.args(["--", "--skip", "binary::", "--skip", "limits::"]).env("TICKPROOF_SAVE_CERTIFICATES", sandbox.path(""));
    let output = tests.output().expect("cargo runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
    certificates_under(&sandbox.path(""))
}

/// Whether only Rust refuses this: a limit, a part that the claim does not rest on, or a claim that rounds a parameter
/// or names a constant or an unfit store, which misleads but need not be false.
fn is_left_to_rust(certificate: &Certificate, error: &CheckError) -> bool {
    let is_aside = error.part.is_some_and(|part| certificate.parts[part].claim.query == StatedQuery::Faults);
    is_aside
        || matches!(
            (&error.site, &error.reason),
            (_, Reason::Limit(_) | Reason::ForeignPart)
                | (
                    Site::Claim,
                    Reason::NotInteger
                        | Reason::NamedConstant
                        | Reason::UnfitStore
                        | Reason::NoExample
                        | Reason::OpenPick
                )
        )
}

/// Requires the same verdict of both checkers, and counts those of Coq: accepted, rejected and unexportable.
fn compare(certificates: Vec<Certificate>) -> [usize; 3] {
    let checked = certificates.into_iter().map(|certificate| (check(&certificate).err(), certificate));
    let (errors, certificates): (Vec<_>, Vec<_>) = checked
        .filter(|(error, certificate)| !error.as_ref().is_some_and(|error| is_left_to_rust(certificate, error)))
        .unzip();
    let verdicts = verdicts(&certificates);
    let mut differences = Vec::new();
    for ((certificate, error), &verdict) in certificates.iter().zip(errors).zip(&verdicts) {
        let error = error.map(|error| error.to_string());
        if error.is_none() != (verdict == Verdict::Accepted) {
            differences.push(format!("Coq: {verdict:?}, Rust: {error:?}\n{}", certificate.to_json()));
        }
    }
    let count = |wanted| verdicts.iter().filter(|&&verdict| verdict == wanted).count();
    let counts = [Verdict::Accepted, Verdict::Rejected, Verdict::Unexportable].map(count);
    println!("accepted, rejected, unexportable: {counts:?}");
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    counts
}

#[test]
fn the_forgeries_of_the_checkers_tests_fail_in_coq_and_their_controls_pass() {
    let [accepted, rejected, unexportable] = compare(certificates_of_the_checkers_tests());
    assert!(accepted > 100 && rejected > 150 && unexportable < rejected / 4);
}

#[test]
#[ignore = "takes minutes"]
fn mutants_of_the_controls_get_the_same_verdicts() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut sample = Vec::new();
    for control in certificates_of_the_checkers_tests().iter().filter(|control| check(control).is_ok()) {
        let (original, mut all) = (serde_json::to_value(control).unwrap(), Vec::new());
        let mut keep = |_: &str, json: &Value| all.extend(Certificate::from_json(&json.to_string()));
        mutants::single(&original, &mut keep);
        mutants::consistent(&original, &mut keep);
        let (accepted, rejected): (Vec<_>, _) = all.into_iter().partition(|mutant| check(mutant).is_ok());
        sample.extend(random.choose_multiple(accepted, 2));
        sample.extend(random.choose_multiple(rejected, 5));
    }
    // Coq proves a tail's bound itself, and never sees the copy of it in the step.
    sample.retain(|mutant| {
        mutant
            .steps
            .iter()
            .all(|step| step.rule != Rule::Markov || step.pre.0 == mutant.claim.bound.as_deref().unwrap())
    });
    let [accepted, rejected, _] = compare(sample);
    assert!(accepted > 100 && rejected > 300);
}
