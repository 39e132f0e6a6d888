//! What the richer forms of the language mean, by the final values that a run of their core commands gives.

use crate::notation::accepted;
use tickproof_certificate::syntax::Program;

/// Requires a program without loops to end with exactly this expected value of the expression.
#[track_caller]
fn ends_with(program: &str, expression: &str, value: &str) {
    let main = Program::parse(program).unwrap().main().0;
    let step = format!("{{{value}}} table@{main} {{⟨{expression}⟩}} value");
    accepted(&format!(
        "program {program}\nexpect {expression}\nbound {value}\nlower {value}\n{step}\nby\n{step} lower\nby"
    ));
}

#[test]
fn an_index_selects_its_cell_and_no_other() {
    let all = "a[2] + 10*a[3] + 100*a[4] + 1000*a[5] + 10000*a[6]";
    for (index, value) in (1..).zip(["0", "7", "70", "700", "7000", "70000", "0"]) {
        ends_with(&format!("array a[2..6]; i := {index}; a[i] := 7"), all, value);
    }
    ends_with("array a[-2..1]; a[-1] := 5; i := -1; a[i] += 2; x := a[i] + a[i + 1]", "x", "7");
    ends_with("array a[3..3]; a[3] := 1", "a[3]", "1");
    ends_with("array a[1..2]; a[3] := 1", "1", "0");
}

#[test]
fn cells_are_cleared_before_an_assumption_that_reads_them() {
    ends_with("array a[1..2]; assume(a[1] == 0)", "1 + a[2]", "1");
    ends_with("array a[1..2]; assume(a[unif(1, 2)] == 0)", "1", "1");
}

#[test]
fn the_short_forms_mean_what_they_say() {
    ends_with("x := 1; y := 2; x, y := y, x + y", "10*x + y", "23");
    ends_with("const N = 3, M := 2*N; x := M", "x", "6");
    ends_with("real x; x := 25e-2 + 1e2 + 3E+1", "x", "521/4");
    ends_with("x := unif(0, 9)", "[2 <= x < 5] + 10*[9 > x >= 8]", "13/10");
    ends_with("proc f() { skip; var a := 2, b, c := a + 1; x := 10*c + b }; f()", "x", "30");
    ends_with("proc f() { var a, b := 4; x := a + b }; f()", "x", "4");
}

#[test]
fn no_new_word_is_reserved() {
    ends_with("repeat := 1; charge := 2; observe := 3; uniform := 4", "repeat + charge + observe + uniform", "10");
    let procedures = "proc charge(k) { x += k }; proc observe(k) { x += 10*k }; proc uniform(k) { return 100*k }";
    ends_with(&format!("x := uniform(1); charge(2); observe(3); {procedures}"), "x", "132");
    ends_with("proc f() { return (1 + 1) }; x := f()", "x", "2");
}

#[test]
fn a_run_on_numbers_agrees_with_the_language() {
    ends_with("x := 3; if (x < 0 || x > 2) { y := 1 } else { y := 2 }", "y", "1");
    ends_with("x := 0; y := 7 div x + 7 mod x", "y", "7");
    // Numbers beyond 64 bits, and fractions whose products are.
    ends_with("x := 2^70; y := [x > x + 1] + 10*[-x < 1 - x] + 100*[x > -2*x]", "y", "110");
    ends_with("real x, y; x := 2^40/3; y := 6/2^41; x := x*(3*2^30) + y*(5/(3*2^30))", "x", "2^70 + 5/2^70");
}

#[test]
fn downto_counts_down() {
    let rows = "table 4 i | 2 = 3 | 1 = 1 | 0 = 0";
    accepted(&format!("program for i := 2 downto 1 {{ tick(i) }}\nbound 3\n{{3}} table@5 {{0}}\nby {rows}"));
}
