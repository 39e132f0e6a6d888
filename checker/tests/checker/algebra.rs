//! The normal form, seen through the one rule that leaves a term as it is.

use crate::notation::{accepted, rejected};
use tickproof_certificate::Rule;
use tickproof_certificate::syntax::{Expr, parse_valuation};
use tickproof_checker::{Reason, Site};

/// A certificate whose first step holds exactly if `command` turns `post` into `pre`.
fn transforms(command: &str, rule: &str, pre: &str, post: &str) -> String {
    format!("program {command}\nbound 0\n{{{pre}}} {rule}@0 {{{post}}}\n{{0}} zero@1 {{0}}")
}

#[test]
fn equal_normal_forms_are_identified() {
    for (a, b) in [
        ("(x + y)^2", "y*y + 2*x*y + x^2"),
        ("x^0 + x - x", "1"),
        ("⟨(x + 1) * (x - 1)⟩", "max(0, x^2 - 1)"),
        ("⟨x⟩", "[x >= 0] * x"),
        ("⟨6*x + 4*y⟩ / 2", "⟨3*x + 2*y⟩"),
        ("[2*x > 1] * (y/3 + 1/2)", "[x >= 1] * (2*y + 3) / 6"),
        ("[x/2 >= 1/3]", "[x > 0]"),
        ("[-3*x >= -7]", "[x <= 2]"),
        ("[x != y]", "1 - [x == y]"),
        ("[!(x > 0 || y > 0)]", "[x <= 0] * [y <= 0]"),
        ("[1 > 2] * x + [true] * y + [x > 0] * 0", "y"),
        ("max(x, y)", "x + ⟨y - x⟩"),
        ("min(x, y)", "x - ⟨x - y⟩"),
        // Across the border between small and big numbers.
        ("2147483647 + 1", "2^31"),
        ("2^31 * x - x", "2147483647 * x"),
        ("-2147483648/2147483647 - 2147483648/2147483645", "-2^31 * (2^32 - 4) / 2147483647 / 2147483645"),
        ("(1/2147483647) * (1/2147483646) * 2147483647", "1/2147483646"),
        ("⟨2^70 * x + 2^71⟩", "2^70 * ⟨x + 2⟩"),
        ("[2^70 * x >= 2^70 + 1]", "[x >= 2]"),
        ("[x / 2147483647 >= -2147483648]", "[x >= -2147483648 * 2147483647]"),
    ] {
        accepted(&transforms("skip", "skip", a, b));
    }
}

#[test]
fn different_functions_are_kept_apart() {
    for (a, b) in [
        ("x", "y"),
        ("x", "⟨x⟩"),
        ("x^2", "x"),
        ("⟨-x⟩", "-⟨x⟩"),
        ("⟨x + y⟩", "⟨x⟩ + ⟨y⟩"),
        ("[x > 0]", "[x >= 0]"),
        ("[2*x >= 1]", "[x >= 0]"),
        ("[2*x >= -1]", "[x >= -1]"),
        ("[x/2 + y >= 1/2]", "[x/2 + y >= 1]"),
        ("[[x > 0] * (1/2) > 0]", "0"),
        ("[x > 0] * y", "[y > 0] * x"),
        ("2^32", "0"),
        ("2^64 + 1", "1"),
        ("1/10^30", "1/(10^30 + 1)"),
    ] {
        rejected(&transforms("skip", "skip", a, b), Site::Step(0, Rule::Skip), Reason::PreMismatch);
    }
}

/// The e-graph and the plain evaluator share no code.
#[test]
fn substituting_a_constant_agrees_with_evaluation() {
    let mut expressions = vec!["max(x, 1 - x) * min(x^2, 3)".to_string(), "⟨⟨x⟩/2 - 1⟩ - [⟨x/2⟩ > 1/3] * x".into()];
    for comparison in ["<", "<=", "==", "!=", ">=", ">"] {
        for atom in [format!("x {comparison} 1"), format!("1/2 - 2*x/3 {comparison} x^2 - 7/6")] {
            for shape in ["A", "!(A)", "A && x < 2", "!(A && x < 2)", "x < 0 || A", "!(x < 0 || A || false)"] {
                expressions.push(format!("3 * [{}] * (x + 5)", shape.replace('A', &atom)));
            }
        }
    }
    for expression in expressions {
        for x in -3..=3 {
            let value = Expr::parse(&expression).unwrap().value(&parse_valuation(&format!("x={x}")).unwrap()).unwrap();
            accepted(&transforms(&format!("x := {x}"), "assign", &value.to_string(), &expression));
        }
    }
}

#[test]
fn substitution_reaches_tests_and_bodies_once() {
    accepted(&transforms("x := 2*x + y", "assign", "[2*x + y > 0] * (2*x + 2*y)", "[x > 0] * (x + y)"));
    accepted(&transforms("x := x + 1", "assign", "[y > 0] * (x + 1) + [x >= 0] * y", "[y > 0] * x + [x > 0] * y"));
}
