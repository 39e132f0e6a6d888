//! Runs that fault, and assumptions that nothing passes.

use tickproof_tests::{Run, Sandbox};

const LATE: &str = "for i := 1 to n { { x += 1 } [i/10] { skip }; tick(1) }";
/// No run faults, since no square is 2 more than a multiple of 4. The search cannot tell.
const OPEN: &str = "tick(1); x := unif(1, [n*n mod 4 != 2 && n*n*n != 7*m*m*m + 3])";

fn run(program: &str, line: &str) -> Run {
    let sandbox = Sandbox::default();
    sandbox.write("p.pw", program);
    sandbox.run(line)
}

#[test]
fn a_program_that_cannot_fault_is_answered_with_no_proviso() {
    let program = "for i := 1 to n { tick(unif(1, i)) }";
    let answer = run(program, "tickproof analyze p.pw -o p.json && tickproof-check p.json").exits(0);
    assert!(!answer.stdout.contains("where") && !answer.stdout.contains("not proved"), "{}", answer.stdout);
}

#[test]
fn a_condition_that_excludes_faults_is_stated() {
    run(LATE, "tickproof analyze p.pw").exits(0).says("where n ≤ 10: expected cost");
    let answer = run(LATE, "tickproof analyze p.pw --json").exits(0).json().remove(0);
    assert!(answer["assuming"].to_string().contains("n ≤ 10"), "{answer}");
    run(LATE, "tickproof analyze p.pw --at n=100").exits(2);
}

#[test]
fn a_fault_that_no_condition_excludes_is_an_error_that_shows_the_run() {
    for program in [
        "assume(n >= 1); for i := 1 to n { j := unif(i + 1, n); tick(1) }",
        "while (x > 0) { tick(1); x := x - unif(3, 1) }",
        "n := 0; x := {1: 0, 1/n: 1}; tick(1)",
        "n := 0; x := {1/n: 1, 1: 0}; tick(1)",
    ] {
        run(program, "tickproof analyze p.pw").exits(2).says("faults here");
    }
}

#[test]
fn an_open_fault_is_part_of_the_theorem_and_leaves_a_claim_undecided() {
    run(OPEN, "tickproof analyze p.pw").exits(0).says("not proved that no run faults on line 1");
    run(OPEN, "tickproof analyze p.pw -o p.json >/dev/null && tickproof-check p.json").exits(0).says("line 1");
    run(OPEN, "tickproof analyze p.pw --claim 1").exits(1).says("undecided");
}

#[test]
fn no_claim_is_certified_by_a_fault_or_by_impossible_assumptions() {
    let claim = "tickproof analyze p.pw --expect '[ok == 0]' --assume 'up == 95' --claim '1/10^9'";
    run("param up; ok := ber(up)", claim).exits(2);
    for program in ["assume(n > 0 && n < 0); tick(n)", "x := 1; assume(x < 0); tick(5)"] {
        run(program, "tickproof analyze p.pw --claim 0").exits(2);
    }
}

#[test]
fn simulate_counts_the_runs_that_fault_or_halt() {
    let counts = |program| {
        let estimate =
            run(program, "tickproof simulate p.pw --at n=100 --runs 50 --json").json()[0]["values"][0].clone();
        (estimate["faulted"].as_u64(), estimate["halted"].as_u64())
    };
    assert_eq!(counts(LATE), (Some(50), Some(0)));
    assert_eq!(counts("tick(n); halt"), (Some(0), Some(50)));
}
