//! Loops with finitely many states, and claims that need more than the usual search.
//!
//! The decimal costs come from value iteration in floating point, run apart from the analyzer.

use crate::{certified, options, outcome};
use num_traits::ToPrimitive;
use tickproof_certificate::Rule;
use tickproof_certificate::syntax::{Expr, Valuation};
use tickproof_engine::{Options, Outcome, Refutation};

fn number(bound: &Expr) -> f64 {
    bound.value(&Valuation::new()).expect("a value").to_f64().expect("a small one")
}

#[track_caller]
fn assert_near(bound: f64, truth: f64, side: f64) {
    assert!((-1e-12..1e-6).contains(&(side * (bound - truth) / truth)), "{bound} for {truth}");
}

#[track_caller]
fn assert_enclosed(text: &str, truth: f64) {
    let result = certified(text, &options(|o| o.lower = true));
    assert_near(number(result.theorem().upper().unwrap()), truth, 1.0);
    assert_near(number(result.theorem().lower().expect("a lower bound")), truth, -1.0);
    assert!(!result.is_unrefined());
}

#[test]
fn long_fractions_are_rounded_outwards() {
    let birthday = "seen := 0; done := 0;
        while (done == 0) { tick(1); day := unif(1, 100); if (day <= seen) { done := 1 } else { seen := seen + 1 } }";
    assert_enclosed(birthday, 13.209_960_630_215_98);
}

#[test]
fn the_adversary_gets_its_best_policy() {
    let game = "x := 7; while (x != 0) {
        tick(x); { skip } [0.9] { halt }; { x := (x + unif(1, 3)) mod 31 } <> { x := (3*x + unif(0, 4)) mod 31 } }";
    assert_enclosed(game, 229.52314898115145);
}

#[test]
fn a_chain_that_mixes_quickly_is_solved() {
    let shuffle = "x := 1; while (x != 0) { tick(1); { x := (3*x + ber(1/3)) mod 4001 } [0.9] { halt } }";
    assert_near(number(certified(shuffle, &Options::default()).theorem().upper().unwrap()), 9.996_766_333_960_53, 1.0);
}

#[test]
fn an_adversary_that_may_stall_for_free_gains_nothing() {
    let stalling = "x := 5;
        while (x > 0 && x < 40) { { x := 40 - x } <> { { x := (x*x) mod 37 + unif(-2, 4) } [0.99] { halt } } }
        if (x >= 40) { tick(1) }";
    assert_near(
        number(certified(stalling, &Options::default()).theorem().upper().unwrap()),
        0.651_937_011_242_252_5,
        1.0,
    );
}

#[test]
fn an_adversary_that_may_pay_for_ever_gets_no_bound() {
    let endless = "x := 1; while (x != 0) { tick(1); { x := 3 - x } <> { x := 0 } }";
    assert!(matches!(outcome(endless, &Options::default()), Outcome::Infinite(_)));
}

#[test]
fn a_tight_symbolic_bound_needs_no_table() {
    let result = certified("x := 50; while (x > 0) { tick(1); x := x - ber(1/2) }", &Options::default());
    assert!(result.certificate().steps.iter().all(|step| step.rule != Rule::Table));
}

#[test]
fn a_bound_says_if_there_were_too_many_states() {
    let race = "a := 0; b := 0; while (a < 2000 && b < 2000) { { a := a + 1 } [1/2] { b := b + 1 } }";
    assert!(certified(race, &options(|o| o.expect = Some("[a < b]".into()))).is_unrefined());
}

#[test]
fn two_wide_draws_are_compared() {
    let lead = "x := bin(200, 3/4); y := bin(200, 1/4); while (x > y) { tick(1); x := x - 1 }";
    assert!((100.0..100.5).contains(&number(certified(lead, &Options::default()).theorem().upper().unwrap())));
}

fn claimed(text: &str, expect: Option<&str>, claim: &str) -> Outcome {
    outcome(text, &options(|o| (o.expect, o.claim) = (expect.map(Into::into), Some(claim.into()))))
}

#[test]
fn a_loop_may_end_in_symbolic_states() {
    let offset_die = "v := 1; c := 0; done := 0;
        while (done == 0) {
          v := 2*v; c := 2*c + ber(1/2);
          if (v >= 3) { if (c < 3) { done := 1; c := c + low } else { v := v - 3; c := c - 3 } } }";
    assert!(matches!(
        claimed(&format!("assume(i >= low); {offset_die}"), Some("[c == i]"), "1/3"),
        Outcome::Certified(_)
    ));
}

#[test]
fn a_template_is_refined_until_the_claim_fits() {
    let retries = "assume(failed == 0 && sent == 0 && tries >= 4);
        while (failed < tries && sent < 1000000) { { failed := 0; sent := sent + 1 } [0.99] { failed := failed + 1 } }";
    assert!(matches!(claimed(retries, Some("[failed == tries]"), "0.02"), Outcome::Certified(_)));
}

#[track_caller]
fn refuted_by_lower_bound(text: &str, expect: Option<&str>, claim: &str) -> Box<Refutation> {
    let Outcome::Refuted(refutation) = claimed(text, expect, claim) else { panic!("{claim} was not refuted") };
    let lower = refutation.by.as_ref().and_then(|lower| lower.theorem().lower()).expect("a lower bound");
    assert_eq!(lower.value(&refutation.store), Ok(refutation.known.clone()));
    assert!(refutation.known > refutation.claimed);
    refutation
}

#[test]
fn a_lower_bound_refutes_at_the_first_large_store() {
    let rare = "while (left > 0) { left := left - 1; { tick(1) } [1/20] { skip } }";
    let refutation = refuted_by_lower_bound(rare, None, "900");
    assert_eq!(Vec::from_iter(refutation.store.values().map(ToString::to_string)), ["18001"]);
}
