//! `check`, and what it adds to `tickproof-check`.

use crate::walk;
use serde_json::Value;
use tickproof_tests::{Sandbox, in_repository};

const IMP: &str = "def f():\n    while n > 0:\n        n = n - 1\n        tick 1\n";

fn translated() -> Sandbox {
    let sandbox = Sandbox::default();
    sandbox.write("count.imp", IMP);
    sandbox.succeed("tickproof analyze count.imp -o count.json");
    sandbox
}

/// Changes the text that a certificate records as its original.
fn swap_original(sandbox: &Sandbox, certificate: &str, text: &str) {
    let mut json: Value = serde_json::from_str(&sandbox.read(certificate)).unwrap();
    json["original"]["text"] = text.into();
    sandbox.write(certificate, json.to_string());
}

#[test]
fn without_a_translation_it_is_the_checker() {
    let sandbox = walk();
    for arguments in ["walk.json --program walk.pw --at x=3", "--json walk.json forged.json", "absent.json"] {
        let [own, other] =
            ["tickproof check", "tickproof-check"].map(|tool| sandbox.run(&format!("{tool} {arguments}")));
        assert_eq!((own.status, own.stdout, own.stderr), (other.status, other.stdout, other.stderr));
    }
}

#[test]
fn it_translates_the_original_again() {
    let sandbox = translated();
    sandbox.write("copy.imp", format!("# a copy\n{IMP}"));
    let verdict = sandbox.run("tickproof check count.json --program copy.imp --json").exits(0).json();
    assert_eq!(verdict[0]["original"], "translated again");
    sandbox.succeed("tickproof archive count.imp --count-iterations -o out");
    sandbox.run("tickproof check out").exits(0).says("for 1 of 1, its translation");
}

#[test]
fn a_swapped_original_is_caught_and_never_shown_as_the_source() {
    let sandbox = translated();
    swap_original(&sandbox, "count.json", &IMP.replace("tick 1", "tick n"));
    sandbox.run("tickproof-check count.json").exits(0).says("recorded, not verified");
    sandbox.run("tickproof check count.json").exits(0).says("does not translate to this program");
    let report = sandbox.run("tickproof report count.json").exits(0);
    let (shown, folded) = report.stdout.split_once("The original: recorded, not verified").unwrap();
    assert!(shown.contains("Warning: the recorded original") && !shown.contains("tick n") && folded.contains("tick n"));
    swap_original(&sandbox, "count.json", "def f(:");
    sandbox.run("tickproof check count.json").exits(0).says("recorded, not verified").says("Warning");
}

#[test]
fn an_assumption_is_checked_against_the_plain_file() {
    let sandbox = walk();
    sandbox.succeed("tickproof analyze walk.pw --assume 'x >= 0' --assume 'x <= 9' -o small.json");
    for tool in ["tickproof check", "tickproof-check"] {
        let run = sandbox.run(&format!("{tool} small.json --program walk.pw")).exits(0);
        run.says("Assumption: x >= 0.").says("walk.pw is this program without its assumptions");
    }
    swap_original(&sandbox, "small.json", "tick(x)");
    for tool in ["tickproof check", "tickproof-check", "tickproof explain", "tickproof report"] {
        sandbox.run(&format!("{tool} small.json")).exits(1).says("no recorded option explains it");
    }
}

#[test]
fn what_the_first_release_wrote_passes() {
    let frozen = in_repository("certificates/archive/v1");
    Sandbox::default().succeed(&format!("cd '{}' && tickproof check folder inferred/*.json", frozen.display()));
}

#[test]
fn a_transition_system_is_translated_again_with_its_option() {
    const SYSTEM: &str = "(GOAL EXPECTEDCOMPLEXITY) (STARTTERM (FUNCTIONSYMBOLS f)) (VAR x)
        (RULES f(x) -> g(x) g(x) -> g(UNIFORM(-1, -1)) :|: x > 0)";
    let sandbox = Sandbox::default();
    sandbox.write("systems/down.koat", SYSTEM);
    sandbox.write("commented.koat", format!("# a countdown\r\n{SYSTEM}"));
    sandbox.write("other.koat", SYSTEM.replace("x > 0", "x > 1"));
    for (draws, cost) in [("add", "6"), ("assign", "2")] {
        let run = sandbox.run(&format!("tickproof analyze systems --koat-draws {draws} --at x=5 --json -o proofs"));
        assert_eq!(run.exits(0).json()[0]["values"][0]["upper"], cost);
        for tool in ["tickproof check", "tickproof-check"] {
            sandbox.succeed(&format!("{tool} proofs/down.koat.json --program commented.koat"));
            sandbox.run(&format!("{tool} proofs/down.koat.json --program other.koat")).exits(1);
        }
    }
    swap_original(&sandbox, "proofs/down.koat.json", &sandbox.read("other.koat"));
    sandbox.run("tickproof check proofs/down.koat.json").exits(0).says("does not translate to this program");
    sandbox.run("tickproof analyze other.koat --koat-draws add --expect x").exits(2).says("for its cost alone");
    sandbox.succeed("tickproof archive systems --koat-draws add -o kept");
    sandbox.succeed("tickproof check kept");
}
