//! Programs that may not mean what they seem to, each beside one that does.

use crate::{expectation, options, read};
use tickproof_certificate::Dialect::{self, Imp, Pgcl, Pw};
use tickproof_readers::{Source, Warning};

fn assert_warns(dialect: Dialect, cases: &[(&str, &[Warning])]) {
    for (text, expected) in cases {
        assert_eq!(read(text, &options(dialect)).warnings(), *expected, "{text}");
    }
}

#[test]
fn a_name_that_looks_like_another() {
    let source = Source::from_pw("i := 0; \u{456} := n; tick(i + 1)").unwrap();
    assert!(matches!(source.warnings(), [Warning::MisleadingName(note)] if note.contains("looks like `i`")));
    assert_warns(Pw, &[("λ := число; tick(λ)", &[])]);
}

#[test]
fn a_comment_that_reads_as_a_divisor() {
    let warned = &[Warning::DivisionComment(2)];
    assert_warns(
        Pw,
        &[
            ("tick(1);\nm := n // 2", warned),
            ("tick(1);\r\nm := (n + 1) // size + 50;\r\n; size := 1", warned),
            ("tick(1);\nm := n; // 2", &[]),
            ("tick(1);\nm := n // 2 is enough", &[]),
            ("tick(1);\nm := 0 // reset", &[]),
            ("tick(1);\nm := n // m >= 0", &[]),
            ("tick(n) // 2", &[]),
            ("tick(1) # n // 2", &[]),
        ],
    );
    assert_warns(Pgcl, &[("nat n // 0\nn := n // 2\ntick(n)", warned)]);
}

#[test]
fn procedures_that_take_no_part() {
    let never = |name: &str| Warning::NeverCalled(name.into());
    assert_warns(Pw, &[("proc main() { tick(1) }", &[never("main")]), ("proc main() { tick(1) } main()", &[])]);
    let helper_first = "def helper():\n  tick 1\ndef main():\n  helper()";
    assert_warns(
        Imp,
        &[
            (helper_first, &[Warning::GuessedEntry("helper".into()), never("main")]),
            (&helper_first.replace("main", "start"), &[]),
        ],
    );
    let mut counting = options(Pw);
    counting.count_iterations = true;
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
            ("tick(1); x := x - unif(3, 1)", &[Warning::EmptyRange(1)]),
            ("tick(1); x := unif(n + 1, n)", &[Warning::EmptyRange(1)]),
            ("tick(1); x := unif(1, n) + unif(1, 1)", &[]),
            ("while (x < n) { tick(x - n); x := x + 1 }", &[Warning::NeverPositive(1)]),
            ("while (x < n) { tick((n - x)/2); x := x + 1 }", &[]),
        ],
    );
}

#[test]
fn assumptions_leave_the_lines_of_the_program_as_they_are() {
    let source = Source::from_pw("skip;\nassume(n < 0); tick(1)").unwrap().assuming("n > 0").unwrap();
    assert_eq!(source.warnings(), [Warning::NeverPassed(2)]);
    assert_eq!(source.assuming("n = 0").unwrap().warnings(), [Warning::ImpossibleAssumptions]);
}

#[test]
fn where_absynth_differs() {
    let (procedure, name) = (|| "f".into(), || "k".into());
    let unset = Warning::UnsetLocal { procedure: procedure(), name: name() };
    let shared = [Warning::SharedUndeclared { procedure: procedure(), name: name() }];
    assert_warns(
        Imp,
        &[
            ("def start():\n  f()\ndef f():\n  var k\n  tick k + 1", &[unset]),
            ("def start():\n  f()\ndef f():\n  var k\n  k = 1\n  tick k", &[]),
            ("def start():\n  var k\n  f()\n  tick k + 1\ndef f():\n  k = 0", &shared),
            ("def start():\n  f()\ndef f():\n  tick k", &shared),
            ("var k\ndef start():\n  f()\n  tick k + 1\ndef f():\n  k = 0", &[]),
            ("while z < 5:\n  tick 1", &[Warning::CounterRead(1)]),
            ("x = z\ntick 1", &[]),
            ("tick 1\nx = ber(1, 2) - x", &[Warning::SubtractionFromDraw(2)]),
            ("tick 1\nx = x - ber(1, 2)", &[]),
        ],
    );
    let mut counting = options(Imp);
    counting.cost_var = Some("z".into());
    assert_eq!(read("z = z + 1\nz = z - price", &counting).warnings(), [Warning::Refund(2)]);
    assert_eq!(read("while n > 0:\n  z = z + n\n  n = n - 1", &counting).warnings(), []);
}

#[test]
fn where_kipro2_and_cegispro2_disagree() {
    let disputed = &[Warning::DisputedSubtraction(2)];
    assert_warns(
        Pgcl,
        &[
            ("nat x; nat y;\nwhile (x - y < 0) { tick(1) }", disputed),
            ("nat x; nat y;\nwhile (x - y = 0) { tick(1) }", disputed),
            ("nat x; nat y; tick(1);\nx := x - y + y", disputed),
            ("nat x; nat y;\nwhile (2 < x - y) { x := x - y + 1; tick(1) }", &[]),
            ("nat x; tick(1);\nx := x - 1", &[]),
        ],
    );
}

#[test]
fn a_declared_truth_word_is_a_name() {
    let pgcl = "nat False; while (0 < False) { False := False - 1; tick(1) }";
    assert_eq!(expectation(&read(pgcl, &options(Pgcl)), None, "False=3"), "3");
    assert_eq!(expectation(&read("def f():\n  var True\n  tick True", &options(Imp)), None, "True=4"), "4");
}
