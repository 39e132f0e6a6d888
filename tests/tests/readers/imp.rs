//! `.imp`: its forms, its layout, its entry procedure, and its errors.

use crate::{assert_refused, expectation, names, options, read, translation};
use tickproof_certificate::Dialect::Imp;
use tickproof_certificate::syntax::Command;
use tickproof_readers::Warning;

fn assert_translates(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(translation(text, &options(Imp)), *expected, "{text}");
    }
}

#[test]
fn statements() {
    assert_translates(&[
        ("prob(1, 3):\n  tick 1\nelse:\n  abort", "{ tick(1) } [1/4] { halt }"),
        ("prob(2,1):\n  tick(n)", "{ tick(n) } [2/3] { skip }"),
        ("if random:\n  x = 1\nelse:\n  pass", "{ x := 1 } <> { skip }"),
        ("nondet:\n  x += 2\nelse: x -= y + 1; skip", "{ x := x + 2 } <> { x := x - (y + 1); skip }"),
        ("x = ber(1, 3) + bin(4, 1, 2) - hyper(9, 3, 2)", "x := ber(1/3) + bin(4, 1/2) - hyper(9, 3, 2)"),
        ("x = rand(n + 1)", "x := unif(0, n + 1 - 1)"),
        ("x = -(y - 1) * -2", "x := (-(y - 1))*(-2)"),
        ("assume x = 1 or not y <> 2 and True", "assume(x == 1 || (!(y != 2) && true))"),
        ("if x > 0:\n  tick 1\nelif x < 0:\n  tick 2", "if (x > 0) { tick(1) } else if (x < 0) { tick(2) }"),
        ("tick 2 * unif(0, 3)", "tick(2*unif(0, 3))"),
        ("prob(i, n - i):\n  tick 1", "{ tick(1) } [i/(i + (n - i))] { skip }"),
        ("while true:\n  if x > 0:\n    break", "while (true) { if (x > 0) { break } }"),
        (
            "while random:\n  tick 1",
            "{ chosen := 1 } <> { chosen := 0 }; while (chosen > 0) { tick(1); { chosen := 1 } <> { chosen := 0 } }",
        ),
    ]);
}

#[test]
fn layout() {
    let clean = "def f():\n    var x\n    while x > 0:\n        x = x - 1\n        tick 1\n";
    for variant in [
        &clean.replace('\n', "\r\n"),
        &clean.replace('\n', "\r"),
        &clean.replace(' ', "\u{a0}"),
        &clean.replace("x - 1", "x − 1"),
        &format!("\u{feff}{}", clean.trim_end()),
        "def f():\n var x\n\twhile x > 0:\n    \tx = x - 1\n# aside\n\n\t\ttick 1",
        "def f():\nvar x\n  while x > 0:\n            var y,\n z\n    x = (x\n- 1)\n    tick \\\n1",
        "def f():\n  focus \\\n  # why\n    g(x, 'y'),\n x\n  while x > 0:\n    weaken\n    x = x - 1\n    tick 1",
    ] {
        assert_eq!(translation(variant, &options(Imp)), translation(clean, &options(Imp)), "{variant:?}");
    }
}

#[test]
fn the_entry_is_start_and_the_unreached_are_left_out() {
    assert_translates(&[
        ("def f():\n  tick 1\ndef start():\n  tick 2", "tick(2)"),
        (
            "def start():\n  h()\ndef g():\n  missing()\ndef h():\n  var a, a\n  tick 1",
            "proc h() { var a; tick(1) } h()",
        ),
    ]);
}

#[test]
fn the_locals_of_a_recursive_entry_are_inputs_of_the_first_call_and_arbitrary_later() {
    let text = "var n\ndef f():\n  var a\n  tick a + 1\n  a = 50\n  if n > 0:\n    n = n - 1\n    f()\n  tick a";
    assert_eq!(expectation(&read(text, &options(Imp)), None, "a=7, n=0"), "58");
    assert_eq!(translation(text, &options(Imp)).matches("a := any()").count(), 1);

    let written_first = read(&text.replace("tick a + 1", "skip"), &options(Imp));
    assert!(written_first.text().ends_with("}\n\nf()\n"));
    assert_eq!(names(written_first.variables()), ["a", "n"]);
    assert_eq!(names(written_first.final_variables()), ["n"]);
}

#[test]
fn an_entry_local_stays_apart_from_the_global_that_it_hides() {
    let source = read("var x\ndef start():\n  var x\n  x = x + 1\n  g()\n  tick x\ndef g():\n  x = 9", &options(Imp));
    assert_eq!(source.warnings(), [Warning::Renamed { from: "x".into(), to: "start_x".into() }]);
    assert_eq!(expectation(&source, None, "start_x=2"), "3");
}

#[test]
fn variables_are_the_authors() {
    let source = read("var g\ndef f():\n  var unused, größe\n  while größe < n:\n    tick 1\n    break", &options(Imp));
    assert_eq!(names(source.variables()), ["g", "größe", "n", "unused"]);
}

#[test]
fn keywords_of_pw_are_renamed() {
    let source = read(
        "var invariant\ndef start():\n  invariant = invariant_\n  proc()\ndef proc():\n  tick invariant",
        &options(Imp),
    );
    assert_eq!(source.warnings(), [Warning::Renamed { from: "invariant".into(), to: "invariant_2".into() }]);
    assert_eq!(expectation(&source, None, "invariant_=4"), "4");
}

#[test]
fn commands_are_traced_to_the_original() {
    let text = "def f():\n  x = 1\n  while x > 0:\n    x = x - ber(1, 2)\n    break\n  tick 1\n";
    let source = read(text, &options(Imp));
    let first = |is_wanted: fn(&Command) -> bool| {
        let place = source.program().places().find(|place| is_wanted(&source.program()[*place])).unwrap();
        &text[source.original_span(place)]
    };
    assert_eq!(first(|c| matches!(c, Command::While { .. })), "while x > 0:\n    x = x - ber(1, 2)\n    break");
    assert_eq!(first(|c| matches!(c, Command::Draw(..))), "x = x - ber(1, 2)");
}

#[test]
fn errors() {
    assert_refused(
        &options(Imp),
        &[
            ("# nothing", "", "expected a program"),
            ("def f():\n    x = 1\n  y = 2", "y", "indentation"),
            ("def f():\n  x = 1\n    y = 2", "y", "indentation"),
            ("def f():\n  x = 1\ny = 2", "y", "`def`"),
            ("while x > 0:\ntick 1", ":", "indented block"),
            ("while x > 0\n  tick 1", "", "`:`"),
            ("while x > 0:\n  tick 1\nelse:\n  tick 2", "else", "`if`"),
            ("x = (1 + 2\ntick 1", "(", "never closed"),
            ("x = 1 2", "2", "end of the line"),
            ("x = 1 ? 2", "?", "U+003F"),
            ("skip # pay\u{2028}tick 1", "\u{2028}", "U+2028"),
            ("break", "break", "outside any loop"),
            ("prob(0, 0):\n  skip", "prob(0, 0)", "weights"),
            ("prob(-1, 2):\n  skip", "prob(-1, 2)", "weights"),
            ("prob(1):\n  skip", "prob(1)", "two weights"),
            ("skip\nx = ber(3, 2)", "x = ber(3, 2)", "3/2 is not between"),
            ("x = ber(1, 0)", "x = ber(1, 0)", "denominator"),
            ("x = geo(1, 2)", "geo(1, 2)", "not supported"),
            ("tick [random]", "tick [random]", "not allowed"),
            ("if x / 2 > 1:\n  skip", "x / 2", "not supported"),
            ("if x:\n  skip", "if x:", "expected a condition"),
            ("tick -1", "tick -1", "negative"),
            ("def f():\n  g()", "g()", "no procedure `g`"),
            ("def f(n):\n  skip", "n", "parameters"),
            ("def f():\n  skip\ndef f():\n  skip", "f", "twice"),
        ],
    );
}

#[test]
fn the_rest_of_what_absynth_reads() {
    for (text, expected) in [
        ("def f():\n    var\n    x = random\n", "x := any()"),
        ("def f():\n    loop:\n        tick 1\n", "while (true) { tick(1) }"),
        (
            "def f():\n     while x > 0:\n\t\ttick 1\n          x = 0\n    tick 2",
            "while (x > 0) { tick(1); x := 0 }; tick(2)",
        ),
        (
            "def f():\n    if x > 0:\n        weaken\n    else:\n        weaken\n        tick 1",
            "if (x > 0) { skip } else { tick(1) }",
        ),
        ("if x > 0: weaken\nelse: tick 1", "if (x > 0) { skip } else { tick(1) }"),
    ] {
        assert_eq!(translation(text, &options(Imp)), expected);
    }
}
