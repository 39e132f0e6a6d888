//! Programs without an exact formula, whose true value must lie between bounds of the right class.

use crate::{certified, options};
use tickproof_algebra::evaluation::approximate;
use tickproof_certificate::syntax::parse_valuation;
use tickproof_present::growth::Growth;
use tickproof_present::notation::PLAIN;

/// The bounds at n = 1000, and the class.
fn bounds(text: &str) -> (f64, f64, String) {
    let (result, store) = (certified(text, &options(|o| o.lower = true)), parse_valuation("n=1000").expect("a store"));
    let theorem = result.theorem();
    let lower = approximate(theorem.lower().expect("a lower bound"), &store);
    (lower, approximate(theorem.upper().unwrap(), &store), Growth::of(theorem).class(&PLAIN))
}

/// The mean of the largest of n draws of `geo(p)`, by summing its tail.
fn largest_geometric(p: f64, n: i32) -> f64 {
    (0..2_000).map(|t| 1.0 - (1.0 - (1.0 - p).powi(t)).powi(n)).sum()
}

#[test]
fn the_largest_of_many_draws_is_logarithmic() {
    let (_, upper, class) = bounds("most := 0; for i := 1 to n { most := max(most, geo(1/4)) }; tick(most)");
    assert!((1.0..1.5).contains(&(upper / largest_geometric(0.25, 1000))), "{upper}");
    assert_eq!(class, "O(log n)");
}

#[test]
fn a_population_that_thins_out_lasts_for_a_logarithm() {
    let (lower, upper, _) = bounds("while (n > 0) { tick(1); n -= bin(n, 1/4) }");
    let truth = largest_geometric(0.25, 1000);
    assert!((0.8..=1.0).contains(&(lower / truth)) && (1.0..1.2).contains(&(upper / truth)), "{lower} to {upper}");
    let repeated = "while (n > 1) { tick(1); kept := bin(n, 1/3); if (kept > 0) { n := kept } }";
    assert_eq!(bounds(repeated).2, "O(log n)");
}

#[test]
fn an_adversary_gains_nothing_by_idling() {
    assert_eq!(bounds("while (n > 0) { { skip } <> { tick(2); n -= 1 } }").0, 2000.0);
    let (lower, upper, _) = bounds("while (n > 0) { { tick(1); n -= ber(1/4) } <> { skip } }");
    assert!(upper == 4000.0 && lower > 3999.99, "{lower} to {upper}");
}
