//! Mutants of real certificates: each is rejected, or still states something that the exact
//! small-step evaluator cannot refute.

mod mutants;

use num_rational::BigRational;
use serde_json::Value;
use std::collections::HashMap;
use tickproof_certificate::Certificate;
use tickproof_certificate::limits::{BASE_WORK, Budget};
use tickproof_certificate::syntax::{Expr, Program, Query, Valuation, Variable};
use tickproof_engine::semantics::floor_within;
use tickproof_engine::{Options, Outcome, analyze};
use tickproof_readers::Source;
use tickproof_tests::in_repository;

const STEPS: usize = 120;
const FLOOR_WORK: u64 = 300_000;
const STORES: usize = 12;

/// Whether the evaluator contradicts the certificate's claim at some small store.
fn is_refuted(Certificate { program, claim, .. }: &Certificate) -> Option<bool> {
    let (program, upper) = (Program::parse(program).ok()?, Expr::parse(claim.bound.as_deref()?).ok()?);
    let query = Query::parse(&claim.query).ok()?;
    let lower = claim.lower.as_deref().map(Expr::parse).transpose().ok()?;
    let asked = if let Query::Value(asked) | Query::Tail(asked) = &query { Some(asked) } else { None };
    let mut variables = program.inputs();
    variables.extend([Some(&upper), asked, lower.as_ref()].into_iter().flatten().flat_map(Expr::variables));
    let mut random = fastrand::Rng::with_seed(1);
    let mut draw = |variable: &Variable| {
        let (above, below) = if program.parameters().contains(variable) { (-1..=5, 4) } else { (-2..=4, 1) };
        (variable.clone(), BigRational::new(random.i32(above).into(), below.into()))
    };
    Some((0..STORES).any(|_| {
        let store: Valuation = variables.iter().map(&mut draw).collect();
        let value = |bound: &Expr| bound.evaluate(&store, &mut Budget(BASE_WORK)).unwrap();
        let (floor, upper) = (floor_within(&program, &query, &store, STEPS, FLOOR_WORK), value(&upper));
        let ceiling = if floor.is_complete { &floor.value } else { &upper };
        upper < floor.value || lower.as_ref().is_some_and(|lower| value(lower) > *ceiling)
    }))
}

#[derive(Debug, Default)]
struct Tally {
    /// Mutants that are no certificate at all. They never reach the checker, so say nothing of it.
    malformed: usize,
    rejected: usize,
    /// Rejected mutants whose claim the evaluator refutes too.
    refuted: usize,
    accepted: usize,
}

fn mutate(certificate: &Certificate) -> Tally {
    let (original, mut tally, mut verdicts) =
        (serde_json::to_value(certificate).unwrap(), Tally::default(), HashMap::new());
    let mut judge = |change: &str, json: &Value| {
        let Ok(mutant) = Certificate::from_json(&json.to_string()) else { return tally.malformed += 1 };
        let statement = (mutant.program.clone(), json["claim"].to_string());
        let mut refuted = || *verdicts.entry(statement.clone()).or_insert_with(|| is_refuted(&mutant));
        if tickproof_checker::check(&mutant).is_ok() {
            assert_eq!(refuted(), Some(false), "accepted, with a change of {change}: {json}");
            tally.accepted += 1;
        } else {
            tally.rejected += 1;
            tally.refuted += usize::from(change.starts_with("/claim") && refuted() == Some(true));
        }
    };
    mutants::single(&original, &mut judge);
    mutants::consistent(&original, &mut judge);
    tally
}

/// A certificate with both bounds, or a tail's upper one, if the analyzer finds one.
fn certify(program: &str, ask: impl FnOnce(&mut Options)) -> Option<Certificate> {
    let mut options = Options::default();
    ask(&mut options);
    options.lower = options.tail.is_none();
    match analyze(&Source::from_pw(program).unwrap(), &options).unwrap() {
        Outcome::Certified(certified) => Some(certified.certificate().clone()),
        _ => None,
    }
}

#[track_caller]
fn survives_mutation(program: &str, expect: Option<&str>) {
    survives_with(program, |options| options.expect = expect.map(Into::into), &[]);
}

/// The certificate must have these rules, nodes and laws, or the test would not be about them.
#[track_caller]
fn survives_with(program: &str, ask: impl FnOnce(&mut Options), names: &[&str]) {
    let certificate = certify(program, ask).expect("a bound");
    let json = certificate.to_json();
    names.iter().for_each(|name| assert!(json.contains(&format!("\"{name}\"")), "no `{name}` in {json}"));
    let tally = mutate(&certificate);
    println!("{tally:?}");
    assert!(tally.rejected > 200 && tally.refuted > 0, "{tally:?}");
}

#[test]
fn a_random_walk() {
    survives_mutation("while (x > 0) { tick(1); { x := x + 1 } [1/4] { x := x - 1 } }", None);
}

#[test]
fn loops_in_a_row() {
    survives_mutation(
        "y := 0; while (x > 0) { x := x - 1; y := y + ber(1/2) } while (y > 0) { y := y - 1; tick(2) }",
        None,
    );
}

#[test]
fn a_demon_an_assertion_and_a_halt() {
    survives_mutation(
        "while [n > 0] (x > 0) { x := x - 1; { tick(1) } <> { if (y > 0) { halt } else { tick(2) } } }",
        None,
    );
}

#[test]
fn recursion_with_a_local() {
    survives_mutation("proc f() { var a; a := 2; if (x > 0) { x := x - 1; f(); tick(a) } } f()", None);
}

#[test]
fn the_value_of_a_draw_from_a_varying_range() {
    survives_mutation("assume(n > 0); x := unif(1, n)", Some("x"));
}

#[test]
fn a_coin_with_a_parameter() {
    survives_with("param p; assume(0 < p && p < 1); { tick(1/p) } [p] { skip }", |_| {}, &["coin"]);
}

#[test]
fn a_harmonic_sum() {
    survives_with("while (n > 0) invariant H(n) { tick(1/n); n := n - 1 }", |_| {}, &["harmonic_step", "replace"]);
}

#[test]
fn a_loop_that_halves() {
    survives_with("while (n > 0) invariant bits(n) { tick(1); n := n div 2 }", |_| {}, &["quotient", "bits_half"]);
}

#[test]
fn recursion_from_below() {
    survives_with("proc f(n) { if (n > 0) { f(n - 1); tick(1) } } f(x)", |_| {}, &["recursion", "add"]);
}

#[test]
fn a_table_of_states() {
    survives_with("x := 0; while (x != 2) { tick(1); x := (x + unif(1, 2)) mod 3 }", |_| {}, &["table"]);
}

#[test]
fn a_second_moment() {
    let program = "while (x > 0) { tick(1); { halt } [1/2] { skip } }";
    survives_with(program, |options| options.moment = Some(2), &["moment"]);
}

#[test]
fn a_tail() {
    survives_with("{ tick(2) } [1/4] { skip }", |options| options.tail = Some("2".into()), &["markov", "moment"]);
}

#[test]
#[ignore = "takes minutes"]
fn every_example() {
    for entry in in_repository("examples").read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "pw")
            && let Some(certificate) = certify(&std::fs::read_to_string(&path).unwrap(), |_| {})
        {
            println!("{}: {:?}", path.file_name().unwrap().display(), mutate(&certificate));
        }
    }
}
