//! Searching for an initial store at which a claimed upper bound is false.
//!
//! Many stores get a little work each. Those that come closest to the claim get more, in rounds.

use super::candidates;
use super::evaluator::Unfolding;
use super::number::Work;
use super::quantity::Experiment;
use crate::outcome::Refutation;
use num_traits::Signed;
use rug::Rational;
use tickproof_algebra::terms::bignum::{from_ratio, to_ratio};

use tickproof_certificate::limits::{BASE_WORK, Budget};
use tickproof_certificate::syntax::{Expr, Program, Query, Valuation};

/// For each round, the work that its stores share in each of the evaluator's two passes, and how
/// many of them go on to the next.
const ROUNDS: [(Work, usize); 4] = [(6_000_000, 60), (8_000_000, 12), (12_000_000, 3), (30_000_000, 0)];

/// The work that the first round allows a store at most, so that an easy refutation comes at once.
const FIRST_WORK_PER_STORE: Work = 40_000;

/// The work that the claim's value at one store may take.
const CLAIM_WORK: u64 = BASE_WORK / 30;

struct Candidate {
    store: Valuation,
    claimed: Rational,
    /// The share of the claim that the floor has reached.
    closeness: Rational,
}

/// Whether the claim is negative at one of the stores at which it would be put to the test.
pub fn is_seen_negative(program: &Program, claim: &Expr) -> bool {
    candidates::stores(program, &Query::Cost, claim)
        .iter()
        .any(|store| claim.evaluate(store, &mut Budget(CLAIM_WORK)).is_ok_and(|value| value.is_negative()))
}

/// A store of the program's domain at which its first steps already exceed the claim, if one is found.
pub fn refute(program: &Program, query: &Query, claim: &Expr) -> Option<Refutation> {
    let experiment = Experiment::new(program, query);
    let candidate = |store: Valuation| {
        let claimed = from_ratio(&claim.evaluate(&store, &mut Budget(CLAIM_WORK)).ok()?);
        Some(Candidate { store, claimed, closeness: Rational::new() })
    };
    let stores = candidates::stores_to_test(program, query, claim);
    let mut candidates: Vec<_> = stores.into_iter().filter_map(candidate).collect();
    let mut most_per_store = FIRST_WORK_PER_STORE;
    for (work, survivors) in ROUNDS {
        let allowed = most_per_store.min(work / candidates.len().max(1) as Work);
        let mut open = Vec::new();
        for mut candidate in candidates {
            let unfolding = Unfolding::new(&experiment, &candidate.store, usize::MAX, allowed);
            let (floor, steps) = unfolding.deepest_value(allowed);
            if floor > candidate.claimed {
                return Some(shortest(candidate, claim, &unfolding, (floor, steps), allowed));
            }
            if !unfolding.is_complete_after(steps) {
                candidate.closeness = if candidate.claimed == 0 { 1.into() } else { floor / &candidate.claimed };
                open.push(candidate);
            }
        }
        (candidates, most_per_store) = (promising(open, survivors), Work::MAX);
    }
    None
}

/// The closest candidates, and a spread of the others: a long run is far from the claim at first.
fn promising(candidates: Vec<Candidate>, count: usize) -> Vec<Candidate> {
    let mut ranked: Vec<_> = candidates.into_iter().enumerate().collect();
    ranked.sort_by(|(_, a), (_, b)| b.closeness.cmp(&a.closeness));
    let (closest, spread) = (count - count / 3, count / 3);
    let mut others = ranked.split_off(closest.min(ranked.len()));
    others.sort_by_key(|(position, _)| *position);
    let stride = others.len().div_ceil(spread.max(1)).max(1);
    ranked.extend(others.into_iter().skip(stride / 2).step_by(stride).take(spread));
    ranked.sort_by_key(|(position, _)| *position);
    ranked.into_iter().map(|(_, candidate)| candidate).collect()
}

/// The refutation with the fewest steps, whose floor is the easiest to read and to check.
fn shortest(
    candidate: Candidate,
    claim: &Expr,
    unfolding: &Unfolding,
    (mut floor, mut steps): (Rational, usize),
    allowed: Work,
) -> Refutation {
    let mut fewest = 0;
    while fewest < steps {
        let middle = (fewest + steps) / 2;
        match unfolding.value(middle, allowed).filter(|value| *value > candidate.claimed) {
            Some(value) => (floor, steps) = (value, middle),
            None => fewest = middle + 1,
        }
    }
    let mut store = candidate.store;
    claim.variables().into_iter().for_each(|variable| _ = store.entry(variable).or_default());
    Refutation { store, steps, known: to_ratio(&floor), claimed: to_ratio(&candidate.claimed), by: None }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::semantics::floor;

    const WALK_UP: &str = "while (x < n) { { x := x + 2 } [1/2] { x := x - 1 }; tick(1) }";
    const WALK_DOWN: &str = "while (x > 0) { tick(1); { x := x - 1 } [3/4] { x := x + 1 } }";
    const COUNT: &str = "while (n > 0) { tick(1); n := n - 1 }";
    const TRIANGLE: &str = "while (n > 0) { m := n; while (m > 0) { tick(1); m := m - 1 }; n := n - 1 }";

    /// The refutation, after checking each of its parts.
    fn refutation(program: &str, expect: Option<&str>, claim: &str) -> Option<Refutation> {
        let (program, claim) = (Program::parse(program).unwrap(), Expr::parse(claim).unwrap());
        let query = match expect.map(|asked| (asked, asked.split_once(": "))) {
            None => Query::Cost,
            Some((_, Some(("moment", order)))) => Query::Moment(order.parse().unwrap()),
            Some((_, Some((_, threshold)))) => Query::Tail(Expr::parse(threshold).unwrap()),
            Some((value, None)) => Query::Value(Expr::parse(value).unwrap()),
        };
        let found = refute(&program, &query, &claim)?;
        assert_eq!(floor(&program, &query, &found.store, found.steps).value, found.known);
        assert_eq!(claim.evaluate(&found.store, &mut Budget(BASE_WORK)).unwrap(), found.claimed);
        assert!(found.known > found.claimed);
        Some(found)
    }

    #[test]
    fn false_claims_are_refuted() {
        for (program, expect, claim) in [
            (WALK_UP, None, "2*max(0, n - x)"),
            (WALK_UP, None, "2*max(0, n + 1)"),
            (WALK_DOWN, None, "1.99*max(0, x)"),
            (WALK_DOWN, None, "2*x"),
            (WALK_DOWN, None, "100"),
            (COUNT, None, "5000"),
            (TRIANGLE, None, "40*max(0, n)"),
            ("if (x == 12345) { tick(2) }", None, "1"),
            ("assume(a > 0 && b > 0 && c > 0 && d > 0); tick(a + b + c + d)", None, "max(0, a + b + c)"),
            ("assume(x >= 100 && y < 0); tick(1)", None, "0"),
            ("while (true) { tick(1) }", None, "1000"),
            ("{ tick(1) } <> { tick(3) }", None, "2"),
            ("param p; assume(0 < p && p < 1); tick(geo(p))", None, "4"),
            ("param p, q; assume(p > 0 && q > 0 && 7*p + q == 1); tick(1)", None, "0"),
            ("tick(any())", None, "50"),
            ("for i := 1 to n { tick(1/i) }", None, "H(n - 1)"),
            (WALK_DOWN, Some("moment: 2"), "4*x^2"),
            (WALK_DOWN, Some("tail: 3*x"), "[x <= 0] + 1/10"),
            ("c := 1; while (c > 0) { { c := 0 } [1/2] { x := x + 1 } }", Some("x"), "max(0, x) + 0.999"),
            ("proc f() { if (n > 0) { n := n - 1; tick(1); f(); tick(1) } } f()", None, "max(0, n) + 7"),
        ] {
            assert!(refutation(program, expect, claim).is_some(), "{claim} for {program}");
        }
    }

    #[test]
    fn true_claims_are_not() {
        for (program, claim) in [
            (WALK_UP, "2*max(0, n + 1 - x)"),
            (WALK_DOWN, "2*max(0, x)"),
            (TRIANGLE, "max(0, n)*(n + 1)/2"),
            ("while (true) { x := x*x + 2 }", "0"),
            ("x := unif(1, 10^30); tick(1)", "1"),
        ] {
            assert!(refutation(program, None, claim).is_none(), "{claim} for {program}");
        }
    }

    #[test]
    fn the_refutation_is_a_small_one() {
        let found = refutation(COUNT, None, "max(0, n - 1)").unwrap();
        assert_eq!(found.store.values().collect::<Vec<_>>(), [&num_rational::BigRational::from_integer(1.into())]);
        assert_eq!(found.steps, 2);
    }
}
