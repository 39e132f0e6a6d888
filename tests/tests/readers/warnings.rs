//! Programs that may not mean what they seem to, each beside one that does.

use crate::{expectation, options, read};
use tickproof_certificate::Dialect::{self, Imp, Pgcl, Pw};
use tickproof_engine::survey::warnings;
use tickproof_readers::{ReadOptions, Source, Warning};

fn assert_warns(dialect: Dialect, cases: &[(&str, &[Warning])]) {
    for (text, expected) in cases {
        assert_eq!(warnings(&read(text, &options(dialect))), *expected, "{text}");
    }
}

#[test]
fn parts_that_count_for_nothing() {
    assert_warns(
        Pw,
        &[("proc f() { tick(1) } tick(1)", &[Warning::NeverCalled("f".into())]), ("proc f() { tick(1) } f()", &[])],
    );
    let counting = ReadOptions { count_iterations: true, ..options(Pw) };
    assert_eq!(read("x := 1", &counting).warnings(), [Warning::NothingToCount]);
}

#[test]
fn commands_that_make_a_result_vacuous() {
    assert_warns(
        Pw,
        &[
            ("assume(n > 0 && n < 0);\ntick(n)", &[Warning::NeverPassed(1)]),
            ("assume(a < b && b < c);\nassume(c < a || a == b); tick(1)", &[Warning::NeverPassed(2)]),
            ("x := 5;\nwhile [x < 0] (x > 0) { tick(1) }", &[Warning::NeverPassed(2)]),
            ("while (x > 0) {\n if [x <= 0] (y > 0) { tick(1) } }", &[Warning::NeverPassed(2)]),
            ("assume(n > 0 || n < 0); tick(1)", &[]),
            ("if (x > 0) { assume(false) }; tick(1)", &[]),
            ("while (x < n) { tick(x - n); x := x + 1 }", &[Warning::NeverPositive(1)]),
            ("while (x < n) { tick((n - x)/2); x := x + 1 }", &[]),
        ],
    );
}

#[test]
fn assumptions_leave_the_lines_of_the_program_as_they_are() {
    let source = Source::from_pw("skip;\nassume(n < 0); tick(1)").unwrap().assuming("n > 0").unwrap();
    assert_eq!(warnings(&source), [Warning::NeverPassed(2)]);
}

#[test]
fn a_step_that_absynth_would_refund() {
    assert_warns(
        Imp,
        &[("z = z + 1\nz = z - price", &[Warning::Refund(2)]), ("while n > 0:\n  z = z + n\n  n = n - 1", &[])],
    );
}

#[test]
fn a_declared_truth_word_is_a_name() {
    let pgcl = "nat False; while (0 < False) { False := False - 1; tick(1) }";
    assert_eq!(expectation(&read(pgcl, &options(Pgcl)), None, "False=3"), "3");
    assert_eq!(expectation(&read("def f():\n  var True\n  tick True", &options(Imp)), None, "True=4"), "4");
}
