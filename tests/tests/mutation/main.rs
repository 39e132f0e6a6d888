//! Mutants of real certificates: each is rejected, or still states something that the exact
//! small-step evaluator cannot refute.

mod mutants;

use serde_json::Value;
use std::collections::HashMap;
use tickproof::semantics::floor;
use tickproof::{Options, Outcome, Source, analyze};
use tickproof_certificate::Certificate;
use tickproof_certificate::syntax::{Expr, Program, Store};
use tickproof_tests::in_repository;

const STEPS: usize = 120;
const STORES: usize = 12;

/// Whether the evaluator contradicts the certificate's claim at some small store.
fn is_refuted(Certificate { program, claim, .. }: &Certificate) -> Option<bool> {
    let parse = |text: &Option<String>| text.as_deref().map(Expr::parse).transpose().ok();
    let (program, upper) = (Program::parse(program).ok()?, Expr::parse(&claim.bound).ok()?);
    let (expect, lower) = (parse(&claim.expect)?, parse(&claim.lower)?);
    let mut variables = program.inputs();
    variables.extend([Some(&upper), expect.as_ref(), lower.as_ref()].into_iter().flatten().flat_map(Expr::variables));
    let mut random = fastrand::Rng::with_seed(1);
    Some((0..STORES).any(|_| {
        let store: Store = variables.iter().map(|variable| (variable.clone(), random.i32(-2..=4).into())).collect();
        let (floor, upper) = (floor(&program, expect.as_ref(), &store, STEPS), upper.value(&store).unwrap());
        let ceiling = if floor.is_complete { &floor.value } else { &upper };
        upper < floor.value || lower.as_ref().is_some_and(|lower| lower.value(&store).unwrap() > *ceiling)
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

/// A certificate with both bounds, if the analyzer finds one.
fn certify(program: &str, expect: Option<&str>) -> Option<Certificate> {
    let mut options = Options::default();
    (options.expect, options.lower) = (expect.map(Into::into), true);
    match analyze(&Source::from_pw(program).unwrap(), &options).unwrap() {
        Outcome::Certified(certified) => Some(certified.certificate().clone()),
        _ => None,
    }
}

#[track_caller]
fn survives_mutation(program: &str, expect: Option<&str>) {
    let tally = mutate(&certify(program, expect).expect("a bound"));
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
#[ignore = "takes minutes"]
fn every_example() {
    for entry in in_repository("examples").read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "pw")
            && let Some(certificate) = certify(&std::fs::read_to_string(&path).unwrap(), None)
        {
            println!("{}: {:?}", path.file_name().unwrap().display(), mutate(&certificate));
        }
    }
}
