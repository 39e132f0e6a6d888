//! Questions as people put them: assumptions, claims under them, and bounds that make sense.

use serde_json::{Value, json};
use tickproof_tests::Sandbox;

const STEPS: &str = "# Infinite unless step is positive.\nwhile (x < n) { tick(1); x := x + step }\n";
const NATURAL_WALK: &str = "nat x; while (0 < x) { {x := x - 1} [1/2] {skip}; tick(1) }";

fn with(name: &str, text: &str) -> Sandbox {
    let sandbox = Sandbox::default();
    sandbox.write(name, text);
    sandbox
}

fn answer(sandbox: &Sandbox, arguments: &str, status: i32) -> Value {
    sandbox.run(&format!("tickproof analyze {arguments} --json")).exits(status).json().remove(0)
}

#[test]
fn assumptions_precede_the_text_and_are_recorded() {
    let sandbox = with("a.pw", STEPS);
    sandbox.succeed("tickproof analyze a.pw --assume 'step >= 1 &  x=0' --assume n=3,step=1 -o a.json");
    let certificate: Value = serde_json::from_str(&sandbox.read("a.json")).unwrap();
    assert_eq!(certificate["program"], format!("assume(step >= 1 && x=0);\nassume(n=3 && step=1);\n{STEPS}"));
    let options = ["--assume", "step >= 1 && x=0", "--assume", "n=3 && step=1"];
    assert_eq!(certificate["original"], json!({"dialect": "pw", "text": STEPS, "options": options}));
    assert_eq!(answer(&sandbox, "a.pw --assume 'n > 0' --moment 1", 1)["line"], 2);
}

#[test]
fn an_assumption_is_one_condition_on_the_program_s_variables() {
    let sandbox = with("a.pw", STEPS);
    for (condition, words) in [
        ("m > 0", "no variable `m`"),
        ("x", "is no condition"),
        ("x > 0); tick(1); assume(x > 0", "one condition"),
        ("x > 0) # ", "one condition"),
    ] {
        sandbox.run(&format!("tickproof analyze a.pw --assume '{condition}'")).exits(2).says("--assume").says(words);
    }
}

#[test]
fn a_bound_is_printed_where_it_is_assumed_and_stays_true_everywhere() {
    let sandbox = with("a.pw", "while (x != 0) { tick(1); x := x - 1 }");
    sandbox.run("tickproof analyze a.pw --assume 'x >= 0'").exits(0).says("where x ≥ 0: expected cost ≤ x\n");
    let line = answer(&sandbox, "a.pw --assume 'x >= 0' --at x=2", 0);
    assert_eq!([&line["bound"], &line["values"][0]["upper"], &line["assuming"]], ["max(0, x)", "2", "x ≥ 0"]);
}

#[test]
fn a_claim_is_about_the_stores_that_are_assumed() {
    let sandbox = with("a.pgcl", NATURAL_WALK);
    assert_eq!(answer(&sandbox, "a.pgcl --claim '2*x'", 0)["claim"], "certified");
    assert_eq!(answer(&sandbox, "a.pgcl --claim '[0 < x & x < 9]*16' --assume 'x < 9'", 0)["claim"], "certified");
    assert_eq!(answer(&sandbox, "a.pgcl --claim 'x'", 1)["counterexample"]["at"], json!({"x": 1}));
    sandbox.write("b.pw", "assume(a == b + 777 && b > 40); tick(a)");
    assert_eq!(answer(&sandbox, "b.pw --claim 'b'", 1)["counterexample"]["at"], json!({"a": 818, "b": 41}));
}

#[test]
fn of_a_claim_that_fails_only_by_its_sign_the_positive_part_is_certified() {
    let sandbox = Sandbox::with_examples(&["walk.pw"]);
    sandbox.run("tickproof analyze walk.pw --claim '2*x'").exits(1).says("max(0, 2*x) is certified");
    assert_eq!(answer(&sandbox, "walk.pw --claim '2*x'", 1)["best"]["bound"], "max(0, 2*x)");
    assert_eq!(answer(&sandbox, "walk.pw --claim 'x'", 1)["best"], Value::Null);
}

#[test]
fn a_range_is_offered_only_where_nothing_else_gives_a_bound() {
    let sandbox = with("a.pgcl", "nat x [0, 5]; while (0 < x) { x := x - 1; tick(1) }");
    let line = answer(&sandbox, "a.pgcl --at x=9", 0);
    assert_eq!((&line["values"][0]["upper"], &line["warnings"]), (&json!("9"), &Value::Null));
    sandbox.write("b.pgcl", "nat x; nat step [1, 5]; while (0 < x) { x := x - step; tick(1) }");
    sandbox.run("tickproof analyze b.pgcl --moment 1").exits(1).says("--assume 'step >= 1 && step <= 5'");
}

#[test]
fn a_helpful_assumption_is_offered_but_none_that_skips_the_loop() {
    let sandbox = with("a.pw", STEPS);
    sandbox.run("tickproof analyze a.pw --moment 1").exits(1).says("--assume 'step >= 1' a bound is certified");
    sandbox.write("b.pw", "while (i != n) { tick(1); i := i + 1 }");
    sandbox.run("tickproof analyze b.pw --moment 1").exits(1).says("--assume 'i <= n'");
    sandbox.write("down.pw", "while (i != 15) { tick(1); i := i - 1 }");
    sandbox.run("tickproof analyze down.pw --moment 1").exits(1).says("--assume 'i >= 15'");
    sandbox.write("c.pw", "while (x < 0) { tick(1); x := x + 2*ber(1/2) - 1 }");
    assert!(!sandbox.run("tickproof analyze c.pw --moment 1").exits(1).stderr.contains("--assume"));
}

#[test]
fn no_bound_on_a_value_is_above_its_maximum() {
    let sandbox = with("a.pw", "while (0 < cash && cash < goal) { cash := {1/2: cash + 1, 1/2: cash - 1} }");
    for (value, truth, most) in [("[cash == 6]", 0.5, 1.0), ("3*[cash == 6]", 1.5, 3.0), ("min(cash, 2)", 1.0, 2.0)] {
        let line = answer(&sandbox, &format!("a.pw --expect '{value}' --at cash=3,goal=6"), 0);
        let upper = line["values"][0]["upper"].as_str().unwrap();
        let (above, below) = upper.split_once('/').unwrap_or((upper, "1"));
        let upper = above.parse::<f64>().unwrap() / below.parse::<f64>().unwrap();
        assert!((truth..=most).contains(&upper), "{line}");
    }
}

#[test]
fn a_missing_command_is_supplied() {
    let sandbox = Sandbox::with_examples(&["walk.pw"]);
    for (typed, meant) in [
        ("walk.pw --claim '2 * x'", "analyze walk.pw --claim '2 * x'"),
        ("--json walk.pw", "analyze --json walk.pw"),
        ("prove walk.pw", "analyze walk.pw"),
        ("simulat walk.pw", "simulate walk.pw"),
        ("verify walk.json", "check walk.json"),
    ] {
        sandbox.run(&format!("tickproof {typed}")).exits(2).says(&format!("`tickproof {meant}`"));
    }
}

#[test]
fn a_query_in_a_pgcl_file_is_the_default_question() {
    let sandbox = tickproof_tests::Sandbox::default();
    sandbox.write("asks.pgcl", "nat x; tick(3); { x := 8 } [1/4] { x := 0 } ?Ex[x] !Print");
    for (options, value) in [("", "2"), (" --expect x+1", "3"), (" --moment 2", "9")] {
        let run = sandbox.run(&format!("tickproof analyze asks.pgcl --json --at x=0{options}"));
        assert_eq!(run.exits(0).json()[0]["values"][0]["upper"], value);
    }
}
