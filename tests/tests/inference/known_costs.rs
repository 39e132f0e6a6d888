//! The programs in `tests/programs` state their true costs in comments:
//!
//! - `// at x=1,n=100: 200` is the cost at a store, and `: 199.9 to 200` a range that holds it;
//! - `// expect E` makes it the expected final value of E instead;
//! - `// exact` says that the upper and the lower bound must be proved equal.

use crate::{certified, entries, options, read};
use num_rational::BigRational;
use tickproof_algebra::evaluation::{Direction, Value};
use tickproof_certificate::syntax::{Expr, Valuation, parse_valuation};
use tickproof_tests::in_repository;

fn number(text: &str) -> BigRational {
    Expr::parse(text).expect("a number").value(&Valuation::new()).expect("a small one")
}

/// A bound at a store, rounded outwards if it has a long power.
fn value(bound: &Expr, store: &Valuation, direction: Direction) -> BigRational {
    match Value::of(bound, store, direction).expect("a value") {
        Value::Exact(exact) => exact,
        rounded => number(&rounded.to_string()),
    }
}

/// Each bound must hold, and the upper one must be within 2% of the truth.
fn check_folder(kind: &str) {
    let (tolerance, mut points) = (number("1.02"), 0);
    for path in entries(&in_repository("tests/programs").join(kind)) {
        let text = read(&path);
        let stated = |key: &'static str| text.lines().filter_map(move |line| line.strip_prefix(key));
        let result =
            certified(&text, &options(|o| (o.expect, o.lower) = (stated("// expect ").next().map(Into::into), true)));
        let (theorem, claim) = (result.theorem(), &result.certificate().claim);
        for (state, cost) in stated("// at").map(|point| point.split_once(':').expect("a cost")) {
            let (least, most) = cost.split_once(" to ").unwrap_or((cost, cost));
            let store = parse_valuation(state.trim()).expect("a store");
            let upper = value(theorem.upper().unwrap(), &store, Direction::Up);
            let lower = value(theorem.lower().expect("a lower bound"), &store, Direction::Down);
            let context = format!("{} at{state}: {lower} to {upper} by {claim:?}", path.display());
            assert!(upper >= number(least) && lower <= number(most), "unsound: {context}");
            assert!(upper <= number(most) * &tolerance, "loose: {context}");
            points += 1;
        }
        assert!(theorem.is_exact() || stated("// exact").next().is_none(), "not exact: {}: {claim:?}", path.display());
    }
    assert!(points >= 4, "{kind} states only {points} costs");
}

macro_rules! folders {
    ($($kind:ident),*) => {
        $(#[test] fn $kind() { check_folder(stringify!($kind)) })*

        #[test]
        fn every_folder_is_checked() {
            assert_eq!(entries(&in_repository("tests/programs")).len(), [$(stringify!($kind)),*].len());
        }
    };
}

folders!(
    amortised,
    draws,
    drift,
    exponential,
    finite,
    language,
    logarithms,
    minima,
    phases,
    polynomial,
    procedures,
    recurrences,
    recursion,
    states,
    support,
    values
);
