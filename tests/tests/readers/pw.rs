//! `.pw` under the options that rewrite it, and as it is printed.

use crate::{assert_refused, expectation, options, read, translation};
use tickproof_certificate::Dialect::Pw;
use tickproof_certificate::syntax::{Expr, Program};
use tickproof_engine::Domain;
use tickproof_present::notation::plain;
use tickproof_readers::{ReadOptions, Source, Warning};

fn counting() -> ReadOptions {
    let mut options = options(Pw);
    options.count_iterations = true;
    options
}

fn charging() -> ReadOptions {
    let mut options = options(Pw);
    options.cost_var = Some("z".into());
    options
}

#[test]
fn a_rewritten_program_keeps_every_form() {
    let text = "param p;
        proc f(b, a) { var c; if (a mod 2 = 0) { return f(a div 2, -(b div 3)) }; c := f(1, 2); return abs(c) }
        x := f(any(), any(1, n)); y := geo(p) + bin(n, 1/n) + ber(1 - p) * bits(isqrt(x));
        { tick(H(n)/(2*p - 1)) } [1/n] { tick(2^(-n) + p^n) };
        x := {p: 1, 1 - p: [x > unif(0, 1) && y > 0]}";
    assert_eq!(*read(text, &counting()).program(), Program::parse(text).unwrap());
}

#[test]
fn only_the_loops_that_were_written_are_counted() {
    let text = "for i := 1 to n { x := bin(i, 1/2) + any(0, 2); if (i = 3) { break } }";
    assert_eq!(expectation(&read(text, &counting()), None, "n=5"), "3");
    assert_eq!(read("x := geo(1/2)", &counting()).warnings(), [Warning::NothingToCount]);
}

#[test]
fn a_cost_variable_may_be_stepped_in_any_form() {
    assert_eq!(translation("for i := 1 to n { z += geo(1/2) }", &charging()), "for i := 1 to n { tick(geo(1/2)) }");
    let cases = read("z := {1/n: z + 8, 1/n: z + 4, 1 - 2/n: z}", &charging());
    assert_eq!(expectation(&cases, None, "n=4"), "3");
    assert_refused(
        &charging(),
        &[
            ("for z := 1 to 3 { skip }", "for z := 1 to 3 { skip }", "assigned"),
            ("proc f() { return 1 } z := f()", "z := f()", "assigned"),
            ("proc f(z) { z += 1 } f(1)", "f", "assigned"),
            ("proc f(a) { skip } z += 1; f(z)", "f(z)", "read"),
        ],
    );
}

#[test]
fn warnings_are_about_what_was_written() {
    let source = Source::from_pw("/* a // 2 */ for i := 1 to n { tick(geo(1/i) + any(0, i) + bin(n, 1/n)) }").unwrap();
    assert_eq!(tickproof_engine::survey::warnings(&source), []);
}

#[test]
fn the_domain_is_what_the_author_assumed() {
    let domain = |text| Domain::of(Source::from_pw(text).unwrap().program()).condition();
    assert!(domain("param p; proc f() { skip } assume(p > 0); f()").is_some());
    assert_eq!(domain("x := {1/n: 1, 1 - 1/n: 2}"), None);
    assert_eq!(domain("{ skip } [1/n] { tick(1) }"), None);
}

#[test]
fn quotients_and_functions_are_printed_as_a_person_writes_them() {
    for (parsed, printed) in [
        ("(1/p)*n", "n/p"),
        ("x/(2*p - 1)", "x/(2·p - 1)"),
        ("3/2*n*(1/p)*(1/q)^2", "3·n/(2·p·q^2)"),
        ("-1*(1/p)", "-1/p"),
        ("2*(n div 2) - (n + 1) mod 3", "2·(n div 2) - (n + 1) mod 3"),
        ("-(n div 2)", "-(n div 2)"),
        ("(1/2)^(n - 1)*H(n)", "(1/2)^(n - 1)·H(n)"),
    ] {
        assert_eq!(plain(&Expr::parse(parsed).unwrap()), printed);
    }
}
