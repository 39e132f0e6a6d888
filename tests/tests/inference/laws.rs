//! Inequalities with applications, from the analyzer's proof to the checker's verdict.

use super::{options, outcome};
use tickproof_engine::Outcome;

/// Assumptions, a term, a true bound on it, and a false one nearby.
const CASES: [(&str, &str, &str, &str); 17] = [
    ("assume(n >= 1)", "n*(1/n)", "1", "1/2"),
    ("assume(n >= 1)", "1/(n + 1)", "1/n", "1/(n + 2)"),
    ("assume(n >= 2)", "1/(n*(n - 1))", "1/(n - 1) - 1/n", "1/(n*n)"),
    ("assume(n <= -1)", "1 + 1/n", "1", "1/2"),
    ("tick(n)", "n*(1/n)", "[n != 0]", "[n > 0]"),
    ("assume(1 <= a && a <= b)", "a/b", "b/a", "a/(b + 1)"),
    ("assume(1 <= a && a < b)", "1/(1 - a/b)", "b/(b - a)", "a/(b - a)"),
    ("param p; assume(0 < p && p <= 1)", "1", "1/p", "p"),
    ("param p; assume(1/2 < p && p <= 1)", "1/p", "1/(2*p - 1)", "1"),
    ("param p; assume(0 < p && p < 1)", "1/(p*(1 - p))", "1/p + 1/(1 - p)", "1/p"),
    ("assume(n >= 0)", "H(n + 1)", "H(n) + 1/(n + 1)", "H(n) + 1/(n + 2)"),
    ("assume(n <= m)", "H(n)", "H(m)", "H(m - 1)"),
    ("assume(n == m + 1)", "H(n)", "H(m + 1)", "H(m)"),
    ("assume(n >= 0)", "H(n)", "n", "n/2"),
    ("assume(n >= 0 && s >= 1)", "n div s", "n/s", "n/(s + 1)"),
    ("assume(n >= 1)", "bits(n div 2) + 1", "bits(n)", "bits(n - 1)"),
    ("assume(n >= 0)", "2^(n + 1)", "2*2^n", "2^n + 1"),
];

fn is_proved(program: &str, term: &str, bound: &str) -> bool {
    let options = options(|options| (options.expect, options.claim) = (Some(term.into()), Some(bound.into())));
    matches!(outcome(program, &options), Outcome::Certified(_))
}

#[test]
fn true_bounds_are_certified_and_their_false_neighbours_are_not() {
    for (program, term, truth, falsehood) in CASES {
        assert!(is_proved(program, term, truth), "{program}: {term} <= {truth}");
        assert!(!is_proved(program, term, falsehood), "{program}: {term} <= {falsehood}");
    }
}
