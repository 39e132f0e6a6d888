//! `.pgcl`: declarations, truncated subtraction, and errors.

use crate::{assert_refused, expectation, names, options, read, translation};
use tickproof::Warning;
use tickproof_certificate::Dialect::Pgcl;

/// Each text follows declarations of `x`, `y` and `b`, whose `assume` is left out of the comparison.
fn assert_translates(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let translation = translation(&format!("nat x; nat y; bool b; {text}"), &options(Pgcl));
        assert_eq!(translation.split_once("; ").unwrap().1, *expected, "{text}");
    }
}

#[test]
fn types_constrain_the_initial_store_and_ranges_do_not() {
    let text = "const top := 2 * 5 - 1; nat x [1, top]; nat y [2, ∞] bool b; nparam n; tick(top + u)";
    assert_eq!(
        translation(text, &options(Pgcl)),
        "assume(x >= 0 && y >= 0 && b >= 0 && b <= 1 && n >= 0 && u >= 0); tick(9 + u)"
    );
    let source = read(text, &options(Pgcl));
    assert_eq!(source.declared_ranges(), Some("x >= 1 && x <= 9 && y >= 2"));
    assert_eq!(names(source.variables()), ["b", "n", "u", "x", "y"]);
    assert_eq!(source.warnings(), [Warning::Undeclared("u".into())]);
}

#[test]
fn statements() {
    assert_translates(&[
        ("{x := 1} [1 - 1e-3] {skip} y := 2", "{ x := 1 } [999/1000] { skip }; y := 2"),
        ("x := 0 : 1/3 + y + 1 : .5 + 2 : 1/6", "x := {1/3: 0, 1/2: y + 1, 1/6: 2}"),
        ("if (x = 1 & not b) {x := 2} {x := 3}", "if (x == 1 && b <= 0) { x := 2 } else { x := 3 }"),
        ("if (b) {x := 2}; {x := 3} [0.5] {skip}", "if (b > 0) { x := 2 }; { x := 3 } [1/2] { skip }"),
        ("{x := unif_d(1, y)} [] {b := bernoulli(0.5)}", "{ x := unif(1, y) } <> { b := ber(1/2) }"),
        ("b := x < y", "if (x < y) { b := 1 } else { b := 0 }"),
        ("b := true : 0.1 + false : 0.9", "{ b := 1 } [1/10] { b := 0 }"),
        ("{skip} [1/(x + 1)] {tick(1)}", "ticket := unif(1, x + 1); if (ticket <= 1) { skip } else { tick(1) }"),
    ]);
}

#[test]
fn subtraction_is_clamped_unless_a_guard_makes_that_needless() {
    assert_translates(&[
        ("x := x - y - 1", "x := x - y - 1; if (x < 0) { x := 0 }"),
        ("x := 1 - 2", "x := 0"),
        ("x := x - 1 + y", "if (x - 1 >= 0) { x := x - 1 + y } else { x := y }"),
        ("tick(x - y)", "tick(x - y)"),
        ("while (y < x) {x := x - y - 1}", "while (y < x) { x := x - y - 1 }"),
        ("if (x = 0) {skip} else {x := x - 1}", "if (x == 0) { skip } else { x := x - 1 }"),
        ("if (0 < x) {x := x - 1; x := x - 1}", "if (0 < x) { x := x - 1; x := x - 1; if (x < 0) { x := 0 } }"),
        ("if (0 < x) {while (b) {x := x - 1}}", "if (0 < x) { while (b > 0) { x := x - 1; if (x < 0) { x := 0 } } }"),
    ]);
}

#[test]
fn guards_split_into_cases_only_where_truncation_shows() {
    assert_translates(&[
        ("while (x < y - 1) {skip}", "while (x < y - 1) { skip }"),
        ("while (x - y >= 2) {skip}", "while (x - y >= 2) { skip }"),
        ("while (x - y = 0) {skip}", "while (x - y <= 0) { skip }"),
        ("while (x - 1 < y) {skip}", "while ((x - 1 >= 0 && x - 1 < y) || (x - 1 < 0 && 0 < y)) { skip }"),
    ]);
}

#[test]
fn a_distribution_whose_values_are_clamped_keeps_its_probabilities() {
    let source = read("nat x; x := x - 5 : 1/6 + x - 1 : 1/3 + 12 : 1/2 + 99 : 0 + 7 : 0", &options(Pgcl));
    assert_eq!(expectation(&source, Some("x + 1"), "x=4"), "8");
}

#[test]
fn errors() {
    assert_refused(
        &options(Pgcl),
        &[
            ("// nothing", "", "expected a program"),
            ("nat x; nat x;", "x", "twice"),
            ("real r;", "real", "not supported"),
            ("nat x [3, 1];", "3, 1", "lower end"),
            ("nat x; const c := x + 1;", "x + 1", "expected a constant"),
            ("const c := 1; c := 2", "c", "constant"),
            ("bool b; b := 2", "b := 2", "`bool`"),
            ("nat x; x := -1", "-", "natural"),
            ("nat x; x := x / 2", "x := x / 2", "integer"),
            ("nat x; x := x % 2", "%", "not supported"),
            ("nat x; x := 0 : 1/2 + 1 : 1/3", "x := 0 : 1/2 + 1 : 1/3", "sum to 5/6"),
            ("{skip} [1.5] {skip}", "1.5", "not between"),
            ("{skip} [1/0] {skip}", "1/0", "denominator"),
            ("nat x; while (x) {skip}", "while (x) {skip}", "expected a condition"),
            ("nat x; while (x > 0) {skip", "", "`}`"),
            ("nat x; x = 1", "=", "`:=`"),
            ("nat x; observe(x = 1)", "observe", "not supported"),
            ("nat x; x := geometric(0.5)", "geometric(0.5)", "not supported"),
            ("skip; nat x", "nat", "declaration"),
        ],
    );
}
