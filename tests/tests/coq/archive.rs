//! `tickproof archive --coq`.

use crate::build_folder;
use tickproof_tests::{Sandbox, in_repository};

#[test]
fn an_archive_has_what_coq_needs_and_passes_both_checkers() {
    let sandbox = Sandbox::with_examples(&["walk.pw"]);
    sandbox.succeed("tickproof archive walk.pw --coq -o out && tickproof archive walk.pw --coq -o out");
    assert!(sandbox.read("out/README.md").contains("\n    bash formal/check coq/*.v\n"));
    // The files are those of the checkout, so its build serves.
    let printed = sandbox.succeed(&format!("cd out && bash formal/check --build {} coq/*.v", build_folder()));
    assert!(printed.starts_with("coq/walk.pw.v: proved\n"), "{printed}");
    sandbox.succeed("tickproof-check out");
}

#[test]
fn an_archive_has_nothing_of_coq_unless_asked() {
    let sandbox = Sandbox::with_examples(&["walk.pw"]);
    sandbox.succeed("tickproof archive walk.pw -o out");
    assert!(!sandbox.path("out/formal").exists() && !sandbox.path("out/coq").exists());
    assert!(!sandbox.read("out/README.md").contains("Coq"));
}

#[test]
fn exporting_needs_no_coq() {
    let sandbox = Sandbox::with_examples(&["walk.pw"]);
    let only_tickproof = "PATH=$(dirname \"$(command -v tickproof)\")";
    sandbox.succeed(&format!("{only_tickproof}; tickproof archive walk.pw --coq -o out && tickproof-check out"));
}

#[test]
fn the_package_ships_the_development() {
    let arguments = ["package", "--package", "tickproof", "--list", "--allow-dirty"];
    let output = std::process::Command::new(env!("CARGO")).current_dir(in_repository("")).args(arguments).output();
    let listed = String::from_utf8(output.expect("cargo runs").stdout).unwrap();
    let mut shipped: Vec<_> = listed.lines().filter_map(|line| line.strip_prefix("formal/")).collect();
    let project = std::fs::read_to_string(in_repository("formal/_CoqProject")).unwrap();
    let mut needed: Vec<_> = project.lines().filter(|line| line.ends_with(".v")).collect();
    needed.extend(["README.md", "_CoqProject", "check"]);
    shipped.sort();
    needed.sort();
    assert_eq!(shipped, needed);
}
