//! Bounds and invariants that the user states.

use crate::{certified, options, outcome, read};
use tickproof_certificate::Side;
use tickproof_checker::Obligation;
use tickproof_engine::{Failure, Options, Outcome};

fn claiming(name: &str, claim: &str) -> Outcome {
    outcome(&read(format!("examples/{name}.pw")), &options(|o| o.claim = Some(claim.into())))
}

#[test]
fn a_true_claim_is_certified_as_written() {
    let claims = [
        ("walk", "2 * ⟨x⟩"),
        ("walk", "x^2 + 1"),
        ("ruin", "n^2/4"),
        ("coupons", "n^2"),
        // Tighter than the analyzer's own bound, so the invariants have to be made to fit it.
        ("grow_then_drain", "3*max(0, y + 3*max(0, n))"),
    ];
    for (name, claim) in claims {
        let Outcome::Certified(result) = claiming(name, claim) else { panic!("{claim} is not certified") };
        assert_eq!(result.certificate().claim.bound.as_deref().unwrap(), claim);
    }
}

#[test]
fn a_false_claim_is_refuted_at_a_store() {
    for (name, claim) in [("walk", "1.99*⟨x⟩"), ("walk", "2*x"), ("clamped_mean", "⟨x⟩"), ("branching", "2.5")]
    {
        let Outcome::Refuted(refutation) = claiming(name, claim) else { panic!("{claim} is not refuted") };
        assert!(refutation.known > refutation.claimed);
    }
}

#[test]
fn a_claim_that_is_false_only_far_out_is_refuted_by_a_lower_bound() {
    let Outcome::Refuted(refutation) = claiming("walk", "1000000000 + ⟨x⟩") else { panic!("it is not refuted") };
    let x = refutation.store.values().next().unwrap().clone();
    assert_eq!(refutation.known, &x + &x);
    assert!(refutation.known > refutation.claimed);
}

#[test]
fn a_true_claim_without_a_proof_is_undecided() {
    // Motzkin's polynomial is never negative, but it is no sum of squares.
    let claim = "⟨x⟩ * [y^4*z^2 + y^2*z^4 + w^6 >= 3*y^2*z^2*w^2]";
    let result = outcome("tick(x); y := z + w", &options(|o| o.claim = Some(claim.into())));
    let Outcome::Undecided(Ok(best)) = result else { panic!("it is decided") };
    assert_eq!(best.certificate().claim.bound.as_deref().unwrap(), "max(0, x)");
}

#[test]
fn a_written_invariant_is_used() {
    let bound = |text| certified(text, &Options::default()).certificate().claim.bound.clone().unwrap();
    let countdown = |invariant| format!("while (x > 0) invariant {invariant} {{ tick(1); x := x - ber(1/2) }}");
    let programs = [
        (countdown("3*⟨x⟩"), "3*max(0, x)"),
        (format!("{}; tick(5)", countdown("3*⟨x⟩")), "3*max(0, x) + 5"),
        (format!("{}; tick(5)", countdown("3*⟨x⟩ + 6")), "3*max(0, x) + 6"),
        (format!("while (n > 0) {{ n := n - 1; x := m; {} }}", countdown("3*⟨x⟩")), "3*max(0, m)*max(0, n)"),
    ];
    for (text, expected) in &programs {
        assert_eq!(bound(text), *expected);
    }
}

#[test]
fn an_invariant_that_fails_comes_with_a_store_that_shows_it() {
    let failures = [("2*x", Obligation::InvariantSign), ("⟨x⟩", Obligation::Iteration)];
    for (invariant, obligation) in failures {
        let text = format!("while (x > 0) invariant {invariant} {{ tick(1); x := x - ber(1/2) }}");
        let Outcome::Unknown(Failure::Hint(_, violation)) = outcome(&text, &Options::default()) else {
            panic!("{invariant} is accepted")
        };
        let (_, low, high) = violation.witness.expect("a store");
        assert_eq!(violation.obligation, obligation);
        assert!(low > high);
    }
    let text = "while (n > 0) invariant ⟨n⟩ { n := n - 1; x := x + 1 }";
    let Outcome::Unknown(Failure::Hint(_, violation)) = outcome(text, &options(|o| o.expect = Some("x".into()))) else {
        panic!("it is accepted")
    };
    assert_eq!(violation.obligation, Obligation::Exit);
}

#[test]
fn a_claim_from_below_is_certified_or_refuted() {
    let at_least = |text: &str, claim: &str| {
        outcome(text, &options(|o| (o.claim, o.claim_side) = (Some(claim.into()), Side::Lower)))
    };
    let walk = read("examples/walk.pw");
    let Outcome::Certified(result) = at_least(&walk, "2*x - 1") else { panic!("it is not certified") };
    assert_eq!(result.certificate().claim.lower.as_deref(), Some("2*x - 1"));
    let Outcome::Refuted(refutation) = at_least(&walk, "2.01*x") else { panic!("it is not refuted") };
    assert!(refutation.known < refutation.claimed);
    // Outside its assumptions the program pays nothing.
    assert!(matches!(at_least("assume(n >= 3); tick(n)", "3"), Outcome::Certified(_)));
    assert!(matches!(at_least("assume(n >= 2); tick(n)", "3"), Outcome::Refuted(_)));
}

#[test]
fn a_claim_suggests_the_invariant_that_the_search_has_missed() {
    let text = "assume(a >= 1 && b >= 1 && c >= 1);
        while (a > 0 && b > 0 && c > 0) {
            tick(1); s := 2*ber(1/2) - 1;
            { a += s; b -= s } [1/3] { b += s; c -= s } [1/2] { c += s; a -= s }
        }";
    let claim = "3*a*b*c/(a + b + c)";
    let Outcome::Certified(result) = outcome(text, &options(|o| o.claim = Some(claim.into()))) else {
        panic!("undecided")
    };
    assert!(result.certificate().claim.bound.as_deref().unwrap().contains(claim));
}

#[test]
fn a_bound_written_on_a_procedure_is_used_or_refuted() {
    let countdown = |bound| format!("proc f(k) invariant {bound} {{ if (k > 0) {{ tick(1); f(k - ber(1/2)) }} }} f(n)");
    assert_eq!(
        certified(&countdown("3*⟨k⟩"), &Options::default()).certificate().claim.bound.as_deref().unwrap(),
        "3*max(0, n)"
    );
    for (bound, obligation) in [("⟨k⟩", Obligation::Iteration), ("2*k", Obligation::InvariantSign)] {
        let Outcome::Unknown(Failure::Hint(_, violation)) = outcome(&countdown(bound), &Options::default()) else {
            panic!("{bound} is accepted")
        };
        assert_eq!(violation.obligation, obligation);
        assert!(violation.witness.is_some_and(|(store, low, high)| low > high && store.len() == 1));
    }
}
