use super::*;
use crate::notation::{Notation, PLAIN, plain};
use num_rational::BigRational;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tickproof_algebra::terms::{Names, Poly, Test};
use tickproof_certificate::syntax::{Expr, Program, Valuation, Variable};

fn writer() -> Writer {
    Writer::new(Names::new(&Program::parse("tick(n + x + y)").unwrap(), []))
}

fn term(writer: &Writer, text: &str) -> Poly {
    writer.names.poly(&Expr::parse_term(text).unwrap())
}

#[test]
fn terms_are_written_as_a_person_would() {
    let cases = [
        ("[x >= 0]*x", "⟨x⟩"),
        ("[x - 1 >= 0]*x", "⟨x⟩"),
        ("[x - 1 >= 0]*y", "[x > 0]·y"),
        ("[x < 3]", "[x ≤ 2]"),
        ("[x == 2]*3*y", "3·[x = 2]·y"),
        ("[0 < x && x < n]*x*(n - x)", "[x > 0 ∧ n > x]·(n·x - x^2)"),
        ("1/2*max(0, 2*x + 2) + 0*y + 2*3", "⟨x + 1⟩ + 6"),
        ("max(0, 1 - x + n)", "⟨n - x + 1⟩"),
        ("[x <= 0]*x", "-⟨-x⟩"),
    ];
    for (given, expected) in cases {
        let mut writer = writer();
        let term = term(&writer, given);
        assert_eq!(plain(&writer.expression(&term)), expected);
    }
}

#[test]
fn a_term_that_doubles_at_each_level_stays_short() {
    let mut writer = writer();
    let levels = (0..200).map(|k| format!("[x > {k}]*${k} + [y > {k}]*(${k} + 1)"));
    for text in ["n".into()].into_iter().chain(levels) {
        writer.names.define(&Expr::parse_term(&text).unwrap());
    }
    let top = term(&writer, "$200");
    assert_eq!(writer.shortest(&top), None);
    let written = writer.expression(&top);
    let length: usize = writer.definitions.iter().chain([&written]).map(|part| plain(part).len()).sum();
    assert!(length < 30_000, "{length}");
}

fn cost_expression() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(vec!["x", "y", "0", "1", "2", "1/2", "(-3)", "(-2/3)"]).prop_map(String::from);
    let forms = vec![
        "(A + B)",
        "(A - B)",
        "A*B",
        "(-A)",
        "(A)^2",
        "max(A, B)",
        "min(A, B)",
        "⟨A⟩",
        "[A < B]",
        "[A == B]*A",
        "[A != B]",
        "[A >= 0 && !(B > 1 || A <= B)]*B",
    ];
    leaf.prop_recursive(3, 16, 2, move |inner| {
        let parts = (prop::sample::select(forms.clone()), inner.clone(), inner);
        parts.prop_map(|(form, a, b)| form.replace('A', &a).replace('B', &b))
    })
}

/// The value of what the writer wrote, after printing it and parsing it back.
fn value(writer: &Writer, written: &Expr, store: &Valuation) -> BigRational {
    let marked = Notation { reference: |index| format!("<<{index}>>"), ..PLAIN };
    let mut text = marked.expression(written);
    for (index, definition) in writer.definitions.iter().enumerate().rev() {
        text = text.replace(&format!("<<{index}>>"), &format!("({})", marked.expression(definition)));
    }
    Expr::parse(&text).unwrap().value(store).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn printing_simplifying_flattening_and_resolving_keep_the_value(
        text in cost_expression(),
        test in cost_expression(),
        x in -3..4i32,
        y in -3..4i32,
    ) {
        let store = Valuation::from([("x", x), ("y", y)].map(|(name, value)| (Variable::new(name), BigRational::from_integer(value.into()))));
        let (expression, mut writer) = (Expr::parse(&text).unwrap(), writer());
        let expected = expression.value(&store).unwrap();
        prop_assert_eq!(&value(&writer, &expression, &store), &expected);

        let (whole, mut assumptions) = (term(&writer, &text), Assumptions::default());
        for test in [&test, "x", "y - 1", "x - y"] {
            let holds = Expr::parse(test).unwrap().value(&store).unwrap() >= Default::default();
            let test = Test::new(&term(&writer, test));
            assumptions.assume(if holds { test } else { test.negated() });
        }
        for term in [Flattener::default().flat(&whole), assumptions.resolve(&whole), whole] {
            let written = writer.expression(&term);
            prop_assert_eq!(&value(&writer, &written, &store), &expected);
        }
    }
}
