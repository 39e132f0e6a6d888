use tickproof_certificate::limits::{DEGREE, DIGITS, Limit, NAME_BYTES, NESTING, TEXT_BYTES};
use tickproof_certificate::syntax::{Expr, Problem, Valuation, Variable, parse_valuation};

fn value(text: &str) -> String {
    Expr::parse(text).unwrap().value(&parse_valuation("x=3, y=-2").unwrap()).unwrap().to_string()
}

#[test]
fn operators_bind_as_in_mathematics() {
    for (text, expected) in [
        ("1 + 2 * x", "7"),
        ("x - y - 1", "4"),
        ("12 / 2 / 3", "2"),
        ("x / 2 * 4", "6"),
        ("2 * x / 4", "3/2"),
        ("1/2^3", "1/8"),
        ("x^1/2", "3/2"),
        ("-x^2", "-9"),
        ("-2^2", "-4"),
        ("(-2)^2", "4"),
        ("2^3^2", "512"),
        ("0^0 + z^0", "2"),
        ("- -x", "3"),
        ("0.1 + 0.20 + 007", "73/10"),
        ("max(x, y) + 10 * min(x, y)", "-17"),
        ("max(y, x) + 10 * min(y, x)", "-17"),
        ("⟨y⟩ + ⟨x⟩ + unnamed", "3"),
        ("[x > 0 || y > 0 && false]", "1"),
        ("[(x > 0 || y > 0) && false]", "0"),
        ("[!x > 5 && false]", "0"),
        ("[!(x > 5 && true)]", "1"),
        ("[(x + 1) * 2 == 8] + [false || y > 0]", "1"),
    ] {
        assert_eq!(value(text), expected, "{text}");
    }
}

#[test]
fn comparisons_hold_where_they_should() {
    for (operator, expected) in [("<", "1"), ("<=", "3"), ("==", "2"), ("!=", "5"), (">=", "6"), (">", "4")] {
        assert_eq!(value(&"[x ? 7/2] + 2 * [x ? 3] + 4 * [x ? 5/2]".replace('?', operator)), expected, "{operator}");
    }
}

#[test]
fn a_condition_holds_at_some_stores_only() {
    let Ok(Expr::Bracket(condition)) = Expr::parse("[x > 0]") else { panic!() };
    assert_eq!(["x=1", ""].map(|store| condition.holds(&parse_valuation(store).unwrap())), [Ok(true), Ok(false)]);
}

#[test]
fn other_spellings_mean_the_same() {
    for (pasted, typed) in [
        ("2·〈x − y〉 ⋅ 3 × 4 ∗ 5 – 1", "2*max(0, x - y) * 3 * 4 * 5 - 1"),
        ("[x ≤ 1 ∧ ¬(x ≥ y) ∨ x ≠ 2 ∨ x ⩽ y ∨ x ⩾ y]", "[x <= 1 && !(x >= y) || x != 2 || x <= y || x >= y]"),
        ("[x = 1 and not y = 2 or android = 3]", "[x == 1 && !y == 2 || android == 3]"),
        ("x\u{a0}+\u{2009}1", "x + 1"),
    ] {
        assert_eq!(Expr::parse(pasted).unwrap(), Expr::parse(typed).unwrap());
    }
}

#[test]
fn only_terms_name_references_locals_and_draws() {
    let variable = |name| Expr::Variable(Variable::new(name));
    assert_eq!(
        Expr::parse_term("$12 + f.a + @0"),
        Ok(Expr::Sum(vec![Expr::Reference(12), variable("f.a"), variable("@0")]))
    );
    for text in ["$12", "f.a", "@0"] {
        assert!(Expr::parse(text).is_err(), "{text}");
    }
    for text in ["$", "$x", "$1.5", "$99999999999999999999999"] {
        assert!(Expr::parse_term(text).is_err(), "{text}");
    }
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (text, column, message) in [
        ("", 1, "expected an expression"),
        ("2 x", 3, "expected an operator"),
        ("1e", 2, "expected an operator"),
        ("1.2.3", 1, "expected a number"),
        ("⟨x⟩²", 4, "unexpected character '²' (U+00B2)"),
        ("1 + 2/(3 - 3)", 5, "the denominator is zero"),
        ("1/(0*x)", 1, "the denominator is zero"),
        ("x^0.5", 3, "expected an integer exponent; `isqrt` gives a root"),
        ("2^(n/2)", 3, "an exponent takes integers: write `div` for a quotient that is rounded down"),
        ("H(n/2)", 1, "`H` takes integers: write `div` for a quotient that is rounded down"),
        ("1/n div 2", 1, "`div` takes integers: write `div` for a quotient that is rounded down"),
        ("max(1)", 1, "`max` takes 2 arguments, not 1"),
        (
            "1 + sqrt(n)",
            5,
            "`sqrt` has irrational values, so it cannot be computed exactly: write `isqrt(n)`, which is ⌊√n⌋",
        ),
        ("1 + (x > 0)", 5, "a condition is not allowed here"),
        ("[x]", 2, "expected a condition, such as `x > 0`"),
        ("1e4001", 1, "a number is longer than the limit of 4000 digits"),
        ("a[i]", 1, "expected a constant index"),
        ("ber(1/2)", 1, "a draw is not allowed here"),
        ("f(x)", 1, "there is no function `f`; a procedure is called on its own, as in `x := f(…)`"),
    ] {
        let error = Expr::parse(text).unwrap_err();
        assert_eq!((error.position(text), &error.to_string()[..]), ((1, column), message), "{text}");
    }
}

#[test]
fn a_stray_character_is_spanned_whole() {
    assert_eq!(Expr::parse("1 + ² + 1").unwrap_err().span, 4..6);
}

#[test]
fn each_limit_is_exact() {
    type Text = fn(usize) -> String;
    let cases: [(Text, _, _); 6] = [
        (|n| "9".repeat(n), DIGITS, Limit::Digits),
        (|n| "x".repeat(n), NAME_BYTES, Limit::Name),
        (|n| format!("x^{n}"), DEGREE, Limit::Degree),
        (|n| format!("{}x{}", "(".repeat(n), ")".repeat(n)), NESTING - 1, Limit::Nesting),
        (|n| format!("[{}true]", "!".repeat(n)), NESTING - 2, Limit::Nesting),
        (|n| "0".to_string() + &" ".repeat(n - 1), TEXT_BYTES, Limit::TextSize),
    ];
    for (text, most, limit) in cases {
        assert!(Expr::parse(&text(most)).is_ok(), "{limit}");
        assert_eq!(Expr::parse(&text(most + 1)).unwrap_err().problem, Problem::Limit(limit));
    }
    assert!(Expr::parse(&format!("[{}true]", "!(x > 0) && ".repeat(2 * NESTING))).is_ok());
}

#[test]
fn evaluation_is_bounded() {
    let value = |text: &str| Expr::parse(text).unwrap().value(&Valuation::new()).map(drop);
    assert_eq!(value("(2^128)^128 / 3^20"), Ok(()));
    assert_eq!(value("((2^128)^128)^128"), Err(Limit::Bits));
    assert_eq!(value("(2^128)^128 * (2^128)^128"), Err(Limit::Bits));
    assert_eq!(value(&format!("(3^128)^128{}", " + 1".repeat(1_000))), Err(Limit::Work));
}

#[test]
fn stores_are_pairs_of_names_and_numbers() {
    assert_eq!(parse_valuation(" "), Ok(Valuation::new()));
    let expected = [("x", -1), ("größe", 1000)]
        .map(|(name, value)| (Variable::new(name), num_rational::BigRational::from_integer(value.into())));
    assert_eq!(parse_valuation("x = −1, größe=10^3,"), Ok(expected.into()));
    for text in ["x", "x=", "=1", "x=1 y=2", "x=y", "x=1,x=1", "x=1,000", "f.a=1", "x=1 // 2"] {
        assert!(parse_valuation(text).is_err(), "{text}");
    }
}

#[test]
fn an_extremum_of_many_nests_to_the_right_and_counts_as_that_deep() {
    assert_eq!(Expr::parse("min(a, b, c, d)"), Expr::parse("min(a, min(b, min(c, d)))"));
    let many = |count: usize| Expr::parse(&format!("max({}x)", "x, ".repeat(count)));
    assert!(many(20).is_ok());
    assert!(many(100_000).unwrap_err().to_string().contains("nest"));
}
