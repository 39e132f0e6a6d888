//! `.pgcl`: declarations, truncated subtraction, and errors.

use crate::{assert_refused, decided, expectation, names, read, translation};
use tickproof_certificate::Dialect::Pgcl;
use tickproof_readers::Warning;

/// Each text follows declarations of `x`, `y` and `b`, whose `assume` is left out of the comparison.
fn assert_translates(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let translation = translation(&format!("nat x; nat y; bool b; {text}"), &decided(Pgcl));
        assert_eq!(translation.split_once("; ").unwrap().1, *expected, "{text}");
    }
}

#[test]
fn types_constrain_the_initial_store_and_ranges_do_not() {
    let text = "const top := 2 * 5 - 1; nat x [1, top]; nat y [2, ∞] bool b; nparam n; tick(top + u)";
    assert_eq!(
        translation(text, &decided(Pgcl)),
        "assume(x >= 0 && y >= 0 && b >= 0 && b <= 1 && n >= 0 && u >= 0); tick(9 + u)"
    );
    let source = read(text, &decided(Pgcl));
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
        ("{skip} [1/(x + 1)] {tick(1)}", "{ skip } [1/(x + 1)] { tick(1) }"),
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
    let source = read("nat x; x := x - 5 : 1/6 + x - 1 : 1/3 + 12 : 1/2 + 99 : 0 + 7 : 0", &decided(Pgcl));
    assert_eq!(expectation(&source, Some("x + 1"), "x=4"), "8");
}

#[test]
fn parameters_and_the_further_draws() {
    let translated = |text| translation(text, &decided(Pgcl));
    assert_eq!(translated("rparam p; {tick(1)} [1 - p] {abort}"), "param p; { tick(1) } [1 - p] { halt }");
    assert_translates(&[
        ("x := geometric(1/2)", "x := geo(1/2) - 1"),
        ("x := binomial(y, 1 - 1/y)", "x := bin(y, 1 - 1/y)"),
        ("x := iid(bernoulli(1/2), y)", "x := bin(y, 1/2)"),
        ("x := (1 : 1/2) + ((2) : 1/4 + (y + 1) : 1/4)", "x := {1/2: 1, 1/4: 2, 1/4: y + 1}"),
    ]);
}

#[test]
fn the_further_forms_have_their_values() {
    for (text, value) in [
        ("x := iid(unif(1, 6), x)", "21/2"),
        ("x := (x - 5) % 2 + x % 2", "1"),
        ("loop(4) { x := x - 1 }; loop(2) { x := x + 3 }", "6"),
        ("const big := 1 < 2 & not false; if (big) { x := 9 } else { skip }", "9"),
        ("fun f := { nat a; nat b; a := a + 1; return a - b } y := f(b := 7); x := f(x - 1, y); x := x + y", "3"),
    ] {
        assert_eq!(
            expectation(&read(&format!("nat x; nat y; {text}"), &decided(Pgcl)), Some("x"), "x=3"),
            value,
            "{text}"
        );
    }
}

#[test]
fn iid_is_no_loop_to_count() {
    let mut options = decided(Pgcl);
    options.count_iterations = true;
    assert_eq!(expectation(&read("nat x; loop(2) { x := iid(unif(1, 1), x) }", &options), None, "x=5"), "2");
}

#[test]
fn the_first_query_is_the_default_question() {
    let question = |queries| {
        let source = read(&format!("nat x; bool b; x := x + 1 {queries}"), &decided(Pgcl));
        source.own_query().map(String::from)
    };
    assert_eq!(question("!Print ?Ex[x - 2 + 1] ?Ex[x]").as_deref(), Some("x - 2 + 1"));
    assert_eq!(question("?Pr[x] ?Pr[b & x = 1] !Plot[x, \\infty]").as_deref(), Some("[b > 0 && x == 1]"));
    assert_eq!(question("?Opt[[x = 1], p, MAX]"), None);
}

#[test]
fn errors() {
    assert_refused(
        &decided(Pgcl),
        &[
            ("// nothing", "", "expected a program"),
            ("nat x; nat x;", "x", "twice"),
            ("int r;", "int", "not supported"),
            ("nat x [3, 1];", "3, 1", "lower end"),
            ("nat x; const c := x + 1;", "x + 1", "expected a constant"),
            ("const c := 1; c := 2", "c", "constant"),
            ("bool b; b := 2", "b := 2", "`bool`"),
            ("nat x; x := -1", "-", "natural"),
            ("nat x; x := x / 2", "x := x / 2", "how it rounds"),
            ("nat x; x := unif(0, 3) - 1 + x", "x := unif(0, 3) - 1 + x", "assign it to a variable"),
            ("rparam p; p := 1", "p", "cannot be assigned"),
            ("fun f := { nat a; return a } x := f(1, 2)", "2", "at most one value"),
            ("skip ?Ex[x] skip", "skip", "before the queries"),
            ("nat x; x := 0 : 1/2 + 1 : 1/3", "x := 0 : 1/2 + 1 : 1/3", "sum to 5/6"),
            ("{skip} [1.5] {skip}", "1.5", "not between"),
            ("{skip} [1/0] {skip}", "1/0", "denominator"),
            ("nat x; while (x) {skip}", "while (x) {skip}", "expected a condition"),
            ("nat x; while (x > 0) {skip", "", "`}`"),
            ("nat x; x = 1", "=", "`:=`"),
            ("nat x; x := poisson(2)", "poisson(2)", "not supported: its probabilities are irrational"),
            ("skip; nat x", "nat", "declaration"),
        ],
    );
}
