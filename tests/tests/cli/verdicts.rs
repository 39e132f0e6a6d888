//! Infinite costs and termination, as users ask for them.

use serde_json::Value;
use tickproof_tests::Sandbox;

/// The line of JSON, once everything that takes a certificate has taken this one.
#[track_caller]
fn verdict(program: &str, options: &str, status: i32) -> Value {
    let sandbox = Sandbox::default();
    sandbox.write("p.pw", program);
    let line =
        sandbox.run(&format!("tickproof analyze p.pw --json -o c.json {options}")).exits(status).json().remove(0);
    assert_eq!(sandbox.run("tickproof-check c.json --json").exits(0).json()[0]["status"], line["status"], "{program}");
    for command in ["explain", "report", "export latex", "export smt", "export coq"] {
        sandbox.succeed(&format!("tickproof {command} c.json"));
    }
    sandbox.run(&format!("tickproof archive p.pw -o kept {options}")).exits(status);
    sandbox.succeed("tickproof-check kept");
    line
}

#[test]
fn an_infinite_cost_is_certified_with_its_condition() {
    for (program, condition) in [
        ("while (x > 0) { tick(1); x += unif(-2, 2) }", "x >= 1"),
        ("while (x != 0) { tick(1); x += 1 }", "x >= 1"),
        ("while (n > 0) { { n -= 1 } <> { tick(1/9) } }", "n >= 1"),
        ("x := 1; while (ber(1/3) == 1) { x := 3*x }; tick(x)", "true"),
        ("k := 5; while (ber(1/k) == 0) { tick(1); k += 1 }", "true"),
        ("proc f() { tick(1); { f(); f(); f() } [1/3] { skip } }; f()", "true"),
        ("for i := 1 to n { while (y >= 0) { tick(2); y += 1 } }", "n >= 1 && y >= 0"),
        ("tick(any())", "true"),
    ] {
        let line = verdict(program, "", 1);
        assert_eq!((&line["status"], &line["where"]), (&"infinite".into(), &condition.into()), "{program}");
    }
}

#[test]
fn the_rest_gets_a_bound_and_a_claim_is_refuted() {
    let stride = "while (i < n) { tick(1); i += step }";
    let line = verdict(stride, "--assume 'i == 0'", 1);
    assert!(line["otherwise"].as_array().unwrap().iter().any(|rest| rest["where"] == "step >= 1"), "{line}");
    let sandbox = Sandbox::default();
    sandbox.write("p.pw", stride);
    sandbox.run("tickproof analyze p.pw --at n=5,step=2 --at n=1").exits(1).says("at most 3").says("the verdict holds");
    sandbox.write("walk.pw", "while (x > 0) { tick(1); x += unif(-1, 1) }");
    sandbox.run("tickproof analyze walk.pw --claim '10^9*x^2'").exits(1).says("claim refuted").says("infinite");
}

#[test]
fn termination_is_decided() {
    for program in [
        "while (x != 0) { x += unif(-1, 1) }",
        "param p; assume(1/2 <= p && p <= 1); while (x > 0) { { x -= 1 } [1/2] { x += ber(p) } }",
        "for i := 1 to n { x := i; while (x > 0) { { x += 2 } [1/2] { x -= 2 } } }",
        "proc f(k) { if (k > 0) { f(k - 1); f(k - 2) } }; f(n)",
        "proc f() { { f(); f() } [1/2] { skip } }; f()",
    ] {
        assert_eq!(verdict(program, "--terminates", 0)["terminates"], true, "{program}");
    }
    for (program, condition) in [
        ("while (x > 0) { skip }", "x >= 1"),
        ("while (x > 0) { x += unif(-1, 2) }", "x >= 1"),
        ("for i := 1 to n { skip }; while (y != 0) { y -= 1 }", "y <= -1"),
        ("proc f(k) { if (k != 0) { f(k - 1) } }; f(n)", "n <= -1"),
    ] {
        let line = verdict(program, "--terminates", 1);
        assert_eq!((&line["terminates"], &line["where"]), (&false.into(), &condition.into()), "{program}");
    }
}

#[test]
fn no_summary_is_sought_for_a_local_of_its_own_procedure() {
    let program = "
        proc f() { var a; if (n > 0) { a := n; n := n - 1; g(); n := a; tick(y*m/2); tick(1) } }
        proc g() { var a; if (n > 0) { a := n; n := a - 1; f(); tick(a); n := a - 1; { f() } [1/2] { skip } } }
        f(); f();
        while [y + y < y + 1] (y > 0) {
          { x := m; m := 0; while (m < x) { tick(y - x); tick(1); g(); { m := m + 1 } [2/3] { skip } } }
          [1/4] { { m := m + 1 } [1/4] { m := m; x := x*ber(1/3) } };
          { y := 0 } [3/4] { skip }
        }";
    let run = crate::with_program(program).run("tickproof analyze p.pw --terminates");
    assert!(!run.stderr.contains("did not accept"), "{}", run.stderr);
}

#[test]
fn a_counter_that_the_guard_tests_twice_counts_once() {
    let program = "
        while (m > 0) { m := m div 2; tick(1/2); tick(m - n - 3) };
        while [x != 1] (0 < x && x < y) {
          { if (y*m > -1) { x := m*ber(1/4) } else { tick(1); if (x >= 2) { halt } } } [2/3] { m += 3*n };
          { x := x - 1 } [1/3] { x := x + 1 }
        }";
    crate::with_program(program).run("tickproof analyze p.pw").exits(0);
}
