//! Signed values, charges and observations, as users ask for them.

use crate::with_program;
use serde_json::Value;
use tickproof_tests::Sandbox;

const BETS: &str = "for i := 1 to n { { x += 1 } [2/5] { x -= 1 } }";
const DOUBLING: &str = "gain := 0; stake := 1; while (stake > 0) { { gain += stake; stake := 0 } [1/2] { gain -= stake; stake := 2*stake } }";

/// The values at a state, once the checker has given the same and everything else has taken the certificate.
#[track_caller]
fn values(program: &str, options: &str, state: &str) -> [Value; 2] {
    let sandbox = with_program(program);
    let found = &sandbox
        .run(&format!("tickproof analyze p.pw --json --lower -o c.json --at '{state}' {options}"))
        .exits(0)
        .json()[0];
    let checked = &sandbox.run(&format!("tickproof-check c.json --json --at '{state}'")).exits(0).json()[0];
    for command in ["explain", "report", "export latex", "export smt", "export coq"] {
        sandbox.succeed(&format!("tickproof {command} c.json"));
    }
    ["lower", "upper"].map(|side| {
        assert_eq!(found["values"][0][side], checked["values"][0][side], "{program}");
        found["values"][0][side].clone()
    })
}

#[test]
fn an_expectation_has_its_sign() {
    for (program, options, state, truth) in [
        (BETS, "--expect x", "n=50,x=1", "-9"),
        (BETS, "--expect '2 - 3*x'", "n=5", "5"),
        (DOUBLING, "--expect gain", "", "1"),
        ("x := unif(-3, 1)", "--expect x", "", "-1"),
        ("while (n > 0) { n -= 1; tick(1); charge(-6*ber(1/2)) }", "", "n=7", "-14"),
        ("a := unif(1, 6); b := unif(1, 6); observe(a + b >= 11)", "--expect 'a - 6'", "", "-1/3"),
        ("k := 0; repeat { k += 1; observe(k <= 2) } until (ber(1/2) == 1)", "--expect k", "", "4/3"),
        ("y := unif(0, 3); observe(y < x)", "--expect y", "x=2", "1/2"),
    ] {
        assert_eq!(values(program, options, state), [truth; 2], "{program}");
    }
    assert_eq!(values("{ charge(-2) } <> { charge(3) }", "", "")[1], "3");
}

#[test]
fn an_expectation_that_does_not_exist_gets_no_bound() {
    let both_ways = with_program("x := 2*ber(1/2) - 1; while (ber(1/2) == 1) { x := 2*x }");
    both_ways
        .run("tickproof analyze p.pw --expect x")
        .exits(1)
        .says("no bound found")
        .says("each of its parts is finite");
    with_program(DOUBLING).run("tickproof analyze p.pw --expect gain --claim 0").exits(1).says("claim refuted");
    with_program("x := ber(1/2); observe(x > 1)")
        .run("tickproof analyze p.pw --expect x")
        .exits(1)
        .says("no conditional expectation");
}

#[test]
fn a_signed_claim_is_decided() {
    let sandbox = with_program(BETS);
    sandbox.succeed("tickproof analyze p.pw --expect x --claim x");
    sandbox.succeed("tickproof analyze p.pw --expect x --claim-lower 'x - n' --assume 'n >= 0'");
    sandbox.run("tickproof analyze p.pw --expect x --claim 'x - n'").exits(1).says("claim refuted");
    sandbox.run("tickproof analyze p.pw --expect x --claim-lower x").exits(1).says("claim refuted");
}

#[test]
fn a_question_that_means_nothing_is_refused() {
    with_program("charge(-1)").run("tickproof analyze p.pw --moment 2").exits(2).says("need `tick`");
    with_program("observe(x > 0); tick(1)").run("tickproof analyze p.pw").exits(2).says("--expect");
    with_program("x := any(0, 1); observe(x > 0)").run("tickproof analyze p.pw --expect x").exits(2).says("adversary");
    with_program("ok := ber(1/2)")
        .run("tickproof analyze p.pw --expect 'ok == 0'")
        .exits(2)
        .says("--expect '[ok == 0]'");
}

#[test]
fn sampling_keeps_signs_and_discards_rejected_runs() {
    let sandbox = with_program("x := unif(-4, 3); observe(x < 0)");
    let value = &sandbox.run("tickproof simulate p.pw --expect x --json").exits(0).json()[0]["values"][0];
    let number = |value: &Value| value.as_f64().unwrap();
    assert!((number(&value["mean"]) + 2.5).abs() < 0.1 && number(&value["interval"][0]) < -2.4, "{value}");
    assert_eq!(number(&value["runs"]) + number(&value["rejected"]), 10_000.0);
    with_program("tick(1); charge(-3)").run("tickproof simulate p.pw").exits(0).says("mean -2");
}

#[test]
fn a_charge_is_no_tick_when_sources_are_compared() {
    let sandbox = with_program("charge(x)");
    sandbox.write("q.pw", "tick(x)");
    sandbox.succeed("tickproof analyze p.pw -o c.json");
    sandbox.run("tickproof-check c.json --program q.pw").exits(1);
}

#[test]
fn pgcl_has_observations_and_reals() {
    let sandbox = Sandbox::default();
    sandbox.write("a.pgcl", "nat d; real r; d := unif(1, 4); observe(2 < d); r := d/2 ?Ex[r]");
    sandbox.run("tickproof analyze a.pgcl --lower").exits(0).says("= 7/4");
    sandbox.write("b.pgcl", "real r; r := r - 1 ?Ex[r]");
    sandbox.run("tickproof analyze b.pgcl").exits(2).says("--pgcl-subtraction ordinary");
    sandbox.run("tickproof analyze b.pgcl --pgcl-subtraction ordinary --at r=0.5").exits(0).says("at most -1/2");
}
