//! Texts that do not mean what they seem to are refused, each beside one that is read.

use crate::{expectation, options, read};
use tickproof_certificate::Dialect::{self, Imp, Pgcl, Pw};
use tickproof_readers::{ImpZ, PgclSubtraction, ReadOptions, Source};

#[track_caller]
fn assert_only_refused(dialect: Dialect, words: &str, refused: &[&str], accepted: &[&str]) {
    for text in refused {
        let error = Source::read(text, &options(dialect)).err().unwrap_or_else(|| panic!("accepted: {text}"));
        assert!(error.to_string().contains(words), "{error} in {text}");
    }
    for text in accepted {
        read(text, &options(dialect));
    }
}

fn cost(text: &str, options: &ReadOptions, at: &str) -> String {
    expectation(&read(text, options), None, at)
}

#[test]
fn a_name_that_looks_like_another() {
    assert_only_refused(Pw, "looks like `i`", &["i := 0; \u{456} := n; tick(i + 1)"], &["λ := число; tick(λ)"]);
}

#[test]
fn a_comment_that_reads_as_a_divisor() {
    let refused = ["tick(1);\nm := n // 2", "tick(1);\r\nm := (n + 1) // size + 50;\r\n; size := 1"];
    let accepted = [
        "tick(1);\nm := n; // 2",
        "tick(1);\nm := n // 2 is enough",
        "tick(1);\nm := 0 // reset",
        "tick(1);\nm := n // m >= 0",
        "tick(n) // 2",
        "tick(1) # n // 2",
    ];
    assert_only_refused(Pw, "floor division", &refused, &accepted);
    assert_only_refused(Pgcl, "floor division", &["nat n\nn := n // 2\ntick(n)"], &["nat n // 0\ntick(n)"]);
}

#[test]
fn a_program_that_runs_nothing() {
    assert_only_refused(Pw, "add `main()`", &["proc main() { tick(1) }"], &["proc main() { tick(1) } main()"]);
    assert_only_refused(Pw, "runs nothing", &["", "# only a comment"], &["tick(1)"]);
}

#[test]
fn a_counter_that_a_callee_assigns() {
    let program = |local| format!("proc row() {{ {local} for i := 1 to n {{ tick(1) }} }} for i := 1 to n {{ row() }}");
    let indirect = "proc g() { i := 0 } proc f() { g() } for i := 1 to n { f() }";
    assert_only_refused(Pw, "`var i;`", &[&program(""), indirect], &[&program("var i;")]);
}

#[test]
fn the_entry_of_imp_is_the_procedure_that_nothing_calls() {
    let helper_first = "def helper():\n  tick 1\ndef main():\n  helper()\n  helper()";
    assert_eq!(cost(helper_first, &options(Imp), ""), "2");
    assert_only_refused(Imp, "`start`", &["def f():\n  tick 1\ndef g():\n  tick 2"], &[]);
}

#[test]
fn a_name_that_imp_does_not_declare_is_local_and_starts_arbitrary() {
    let resets = |global| format!("{global}def start():\n  x = 5\n  reset()\n  tick x\ndef reset():\n  x = 0");
    assert_eq!(cost(&resets(""), &options(Imp), ""), "5");
    assert_eq!(cost(&resets("var x\n"), &options(Imp), ""), "0");
    let unset = |first| read(&format!("def start():\n  f()\ndef f():\n  var k\n  {first}\n  tick k"), &options(Imp));
    assert!(unset("skip").text().contains("k := any()"));
    assert!(!unset("k = 1").text().contains("any()"));
}

#[test]
fn z_is_the_counter_of_imp_unless_that_is_disputed() {
    assert_eq!(cost("z = z + n\nz = z + 1", &options(Imp), "n=2"), "3");
    assert_only_refused(Imp, "--imp-z", &["z = z + 1\ntick 1", "while z < 5:\n  z = z + 1"], &[]);
    for (meaning, paid) in [(ImpZ::Counter, "3"), (ImpZ::Variable, "1")] {
        assert_eq!(cost("z = z + 2\ntick 1", &ReadOptions { imp_z: Some(meaning), ..options(Imp) }, ""), paid);
    }
}

#[test]
fn a_draw_on_the_left_of_a_subtraction() {
    assert_only_refused(Imp, "exchanges", &["tick 1\nx = ber(1, 2) - x"], &["tick 1\nx = x - ber(1, 2)"]);
}

#[test]
fn a_subtraction_on_which_the_tools_of_pgcl_disagree() {
    let gap = "nat x; nat y;\nwhile (x - y < 0) { x := x + 1; tick(1) }";
    let refused = [gap, "nat x; nat y;\nwhile (x - y = 0) { tick(1) }", "nat x; nat y; tick(1);\nx := x - y + y"];
    let accepted = ["nat x; nat y;\nwhile (2 < x - y) { x := x - y + 1; tick(1) }", "nat x; tick(1);\nx := x - 1"];
    assert_only_refused(Pgcl, "--pgcl-subtraction", &refused, &accepted);
    for (meaning, paid) in [(PgclSubtraction::Truncated, "0"), (PgclSubtraction::Ordinary, "3")] {
        assert_eq!(cost(gap, &ReadOptions { pgcl_subtraction: Some(meaning), ..options(Pgcl) }, "x=1,y=4"), paid);
    }
}

#[test]
fn subtraction_in_a_probability_is_ordinary() {
    assert_eq!(cost("{ tick(1) } [1/4 - 1/2 + 1/2] { skip }", &options(Pgcl), ""), "1/4");
}

#[test]
fn iid_takes_a_draw_and_no_generating_function() {
    let iid = |operand| format!("nat n; nat y; y := iid({operand}, n)");
    assert_only_refused(Pgcl, "not supported", &[&iid("y*y")], &[&iid("unif(1, 2)")]);
}

#[test]
fn a_function_may_have_the_name_of_a_built_in() {
    let text = "nat r; fun max := { nat a; nat b; nat c; return a + b + c } r := max(1, 2, 4); tick(r)";
    assert_eq!(cost(text, &options(Pgcl), ""), "7");
}
