use tickproof_certificate::limits::{BASE_WORK, Budget, Limit, NESTING};
use tickproof_certificate::syntax::{Expr, Problem, Variable, parse_valuation};

fn value(text: &str, at: &str) -> Result<String, Limit> {
    let value = Expr::parse(text).unwrap().evaluate(&parse_valuation(at).unwrap(), &mut Budget(BASE_WORK))?;
    Ok(value.to_string())
}

#[test]
fn applications_are_total_and_exact() {
    for (text, at, expected) in [
        ("a div b", "a=7, b=2", "3"),
        ("a div b", "a=-1, b=2", "-1"),
        ("a div b", "a=7, b=-2", "-4"),
        ("a div b", "a=7", "0"),
        ("a mod b", "a=-1, b=3", "2"),
        ("a % b", "a=7, b=-2", "-1"),
        ("a mod b", "a=7", "7"),
        ("-a div 2", "a=1", "-1"),
        ("2*a div 4 * 3", "a=3", "3"),
        ("abs(a)", "a=-3/2", "3/2"),
        ("a/b", "a=3, b=-6", "-1/2"),
        ("a/b + 1/(a*b) + b^-2", "a=3", "0"),
        ("n/(2*p - 1)", "n=100, p=0.6", "500"),
        ("H(n)", "n=4", "25/12"),
        ("H(n) + bits(n) + isqrt(n)", "n=-5", "0"),
        ("bits(n) + 10*bits(n - 1)", "n=8", "34"),
        ("isqrt(n) + 10*isqrt(n - 1)", "n=49", "67"),
        ("(2/3)^n", "n=-2", "9/4"),
        ("p^n", "", "1"),
        ("p^n", "n=-1", "0"),
        ("p^n + (-p)^n + (p - 1)^n", "p=1, n=10^30 + 1", "0"),
        ("2^200 / 2^n", "n=199", "2"),
    ] {
        assert_eq!(value(text, at).as_deref(), Ok(expected), "{text} at {at}");
    }
}

#[test]
fn a_value_that_is_too_large_is_a_limit() {
    for text in ["H(n)", "2^n", "(1/2)^(-n)", "9^9^9"] {
        assert_eq!(value(text, "n=10^9"), Err(Limit::Bits), "{text}");
    }
    assert!(value("H(n)", "n=10000").is_ok());
}

#[test]
fn an_application_is_no_variable_of_the_store() {
    let expression = Expr::parse("H(a + bits(b))").unwrap();
    assert_eq!(expression.variables(), ["a", "b"].map(Variable::new).into());
    assert_eq!(expression.value(&parse_valuation("a=1, b=1").unwrap()).unwrap().to_string(), "3/2");
}

#[test]
fn a_chain_of_div_counts_as_nesting() {
    let chain = |length| format!("x{}", " div 2".repeat(length));
    assert!(Expr::parse(&chain(NESTING - 1)).is_ok());
    assert!(Expr::parse(&vec![chain(NESTING - 1); 3].join(" + ")).is_ok());
    for text in [chain(NESTING), format!("({}){}", chain(NESTING / 2), " mod 3".repeat(NESTING / 2))] {
        assert_eq!(Expr::parse(&text).unwrap_err().problem, Problem::Limit(Limit::Nesting));
    }
}
