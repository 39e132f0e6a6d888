//! `analyze` and `convert` on one program.

use crate::{examples, walk};
use insta::assert_snapshot;
use serde_json::json;
use tickproof_tests::Sandbox;

#[test]
fn a_bound_is_printed_as_a_person_would_write_it_and_checked_independently() {
    let sandbox = walk();
    assert_snapshot!(sandbox.run("tickproof analyze walk.pw --at x=3 --at '' -o new.json").transcript());
    sandbox.run("tickproof-check new.json --program walk.pw").exits(0).says("2*max(0, x)");
}

#[test]
fn every_example_s_certificate_is_accepted_by_the_checker_alone() {
    let (sandbox, paths) = examples();
    let verdicts = sandbox.run("tickproof-check --json proofs/*").exits(0).json();
    assert_eq!(verdicts.len(), paths.len());
    assert!(verdicts.iter().all(|verdict| verdict["status"] == "certified" || verdict["status"] == "infinite"));
}

#[test]
fn json_has_exact_values_in_the_order_asked() {
    let huge = format!("1{}", "0".repeat(30));
    let run =
        walk().run(&format!("tickproof analyze walk.pw --json --at x=3 --at x=-4 --at '' --at x={huge}")).exits(0);
    let [line] = &run.json()[..] else { panic!("{}", run.stdout) };
    assert_eq!([&line["file"], &line["status"], &line["bound"]], ["walk.pw", "certified", "2*max(0, x)"]);
    assert_eq!(line["values"][0], json!({"at": {"x": 3}, "upper": "6", "upper_decimal": 6}));
    assert_eq!(line["values"][1], json!({"at": {"x": -4}, "upper": "0", "upper_decimal": 0}));
    assert_eq!(line["values"][2], json!({"at": {"x": 0}, "upper": "0", "upper_decimal": 0}));
    assert!(run.stdout.contains(&format!(r#"{{"at":{{"x":{huge}}},"upper":"2{}","#, &huge[1..])));
}

#[test]
fn the_printed_bound_can_be_given_back_as_a_claim() {
    let sandbox = Sandbox::with_examples(&["walk.pw", "ruin.pw", "halting.pw", "accumulate.pw"]);
    for file in sandbox.files("").keys() {
        let printed = sandbox.succeed(&format!("tickproof analyze {file}"));
        let bound = printed.lines().find_map(|line| line.strip_prefix("  expected cost ≤ ")).unwrap();
        sandbox.run(&format!("tickproof analyze {file} --claim '{bound}'")).exits(0).says(bound);
    }
}

#[test]
fn without_a_bound_the_loop_is_shown_and_no_certificate_is_written() {
    let sandbox = Sandbox::with_examples(&["collatz.pw"]);
    assert_snapshot!(sandbox.run("tickproof analyze collatz.pw -o new.json").transcript());
    assert!(!sandbox.path("new.json").exists());
    let line = &sandbox.run("tickproof analyze collatz.pw --json").exits(1).json()[0];
    assert_eq!((&line["status"], &line["line"], line.get("bound")), (&json!("unknown"), &json!(2), None));
}

#[test]
fn a_translated_program_s_loop_is_shown_in_the_original() {
    let sandbox = Sandbox::default();
    sandbox.write(
        "up.imp",
        "def f():\n    tick 1\n    while x > 0:\n        x = x - y\n        y = x - y * y\n        tick 1\n",
    );
    sandbox.run("tickproof analyze up.imp --moment 2").exits(1).says("up.imp:3:5").says("3 |     while x > 0:");
}

#[test]
fn a_true_claim_is_certified_as_written() {
    let sandbox = walk();
    let line = &sandbox.run("tickproof analyze walk.pw --json --claim '3 * ⟨x⟩+1' -o new.json").exits(0).json()[0];
    assert_eq!([&line["status"], &line["claim"], &line["bound"]], ["certified", "certified", "3 * ⟨x⟩+1"]);
    sandbox.run("tickproof-check new.json").exits(0).says("3 * ⟨x⟩+1");
}

#[test]
fn a_false_claim_is_refuted_at_a_store() {
    let sandbox = walk();
    let line = &sandbox.run("tickproof analyze walk.pw --json --claim '⟨x⟩' -o new.json").exits(1).json()[0];
    assert_eq!([&line["status"], &line["claim"]], ["unknown", "refuted"]);
    let x = line["counterexample"]["at"]["x"].as_i64().unwrap();
    assert!(x > 0 && line["counterexample"]["claimed"] == json!(x.to_string()), "{line}");
    assert!(!sandbox.path("new.json").exists());
    sandbox.run("tickproof analyze walk.pw --claim '⟨x⟩'").exits(1).says("claim refuted").says(&format!("at x={x} "));
}

#[test]
fn an_open_claim_shows_the_best_bound() {
    // The claim is true, but only because the square root of 2 is irrational.
    let sandbox = Sandbox::default();
    sandbox.write("odd.pw", "if (x*x == 2*y*y && y > 0) { tick(1) }");
    let line = &sandbox.run("tickproof analyze odd.pw --json --claim 0 -o new.json").exits(1).json()[0];
    assert_eq!([&line["status"], &line["claim"]], ["unknown", "undecided"]);
    assert!(line["best"]["bound"].is_string() && line.get("bound").is_none(), "{line}");
    assert!(!sandbox.path("new.json").exists());
    sandbox.run("tickproof analyze odd.pw --claim 0").exits(1).says("claim undecided").says("expected cost ≤");
}

#[test]
fn a_failed_invariant_is_shown_with_a_store() {
    let sandbox = Sandbox::default();
    sandbox.write("hint.pw", "while (x > 0) invariant ⟨x⟩ { tick(1); x := x - ber(1/2) }");
    let run = sandbox.run("tickproof analyze hint.pw").exits(1).says("hint.pw:1:1").says("kept by an iteration");
    run.says("it fails at x=").says("\"not inductive\" differs from \"false\"");
}

#[test]
fn both_bounds_are_shown_and_exact_needs_the_checker_s_word() {
    let sandbox = walk();
    assert_snapshot!(sandbox.run("tickproof analyze walk.pw --lower --at x=3 -o both.json").transcript());
    let line = &sandbox.run("tickproof analyze walk.pw --lower --json --at x=3").exits(0).json()[0];
    assert_eq!((&line["exact"], &line["values"][0]["lower"]), (&json!(true), &json!("6")));
    let loose = sandbox.run("tickproof analyze walk.pw --lower --claim '3*⟨x⟩'").exits(0).says("≥ 2·⟨x⟩");
    assert!(!loose.stdout.contains("exact"));
}

#[test]
fn expect_asks_for_a_final_value_or_a_probability() {
    let sandbox = Sandbox::default();
    sandbox.write("coin.pw", "x := {1/3: 6, 2/3: -3}");
    let value = sandbox.run("tickproof analyze coin.pw --expect x").exits(0).says("expected final value of x ≤ 0\n");
    assert_eq!(value.stderr, "", "that the program pays nothing is beside the point");
    sandbox
        .run("tickproof analyze coin.pw --expect '[x < 0]'")
        .exits(0)
        .says("probability of ending with (x < 0) ≤ 2/3");
    sandbox.run("tickproof analyze coin.pw --expect y").exits(2).says("no variable `y`");
}

#[test]
fn a_program_that_pays_nothing_is_pointed_to_the_flags() {
    let sandbox = Sandbox::default();
    sandbox.write("count.imp", "def f():\n    while n > 0:\n        n = n - 1\n        c = c + 3\n");
    sandbox.run("tickproof analyze count.imp").exits(0).says("--cost-var c").says("--count-iterations");
    sandbox.run("tickproof analyze count.imp --cost-var c").exits(0).says("≤ 3·⟨n⟩").says("translation is not checked");
    sandbox.run("tickproof analyze count.imp --count-iterations").exits(0).says("≤ ⟨n⟩");
    assert_snapshot!(sandbox.run("tickproof convert count.imp --cost-var c").transcript());
    sandbox.run("tickproof convert count.imp --cost-var c | tickproof analyze -").exits(0).says("≤ 3·⟨n⟩");
}

#[test]
fn running_out_of_time_is_a_limit() {
    let sandbox = Sandbox::with_examples(&["cubic.pw"]);
    let run = sandbox.run("tickproof analyze cubic.pw --timeout 0 --json").exits(3).says("time limit");
    assert_eq!(run.json()[0]["status"], "error");
    sandbox.succeed("tickproof analyze cubic.pw --timeout 1e30");
}

#[test]
fn the_baseline_does_without_the_modular_rules() {
    let sandbox = Sandbox::with_examples(&["grow_then_drain.pw"]);
    let uses_split = |flags| {
        sandbox.succeed(&format!("tickproof analyze grow_then_drain.pw -o - {flags}")).contains(r#""rule":"split""#)
    };
    assert!(uses_split("") && !uses_split("--no-modular"));
}
