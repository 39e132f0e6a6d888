use super::terms::TermTable;
use super::{Derivation, Goal, Question, Step, write_certificate};
use crate::support::testing::{model, names, poly, source};
use std::rc::Rc;
use tickproof_algebra::inequality::Prover;
use tickproof_algebra::terms::Poly;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::Place;
use tickproof_certificate::{Certificate, Claim, Mode, Rule, Side};
use tickproof_readers::Source;

const PROGRAM: &str = "x := 1; y := 1; tick(x + y)";
const TICK: Place = Place(2);

fn step(rule: Rule, pre: &str) -> Step {
    Step::new(rule, &Question { place: TICK, mode: Mode::Cost, side: Side::Upper, post: Poly::zero() }, poly(pre))
}

/// The writer does not check rules, so the steps need not prove the claim.
fn written(source: &Source, upper: Step) -> Option<Certificate> {
    let claim = Claim::new(tickproof_certificate::StatedQuery::Cost, Some("2".into()), None);
    let derivation = Derivation { upper: Some(Rc::new(upper)), ..Derivation::of(claim) };
    write_certificate(source, &model(source), &derivation)
}

#[test]
fn steps_that_conclude_the_same_are_written_once() {
    let premises = ["x", "y", "x"].map(|pre| Rc::new(step(Rule::Tick, pre)));
    let certificate = written(&source(PROGRAM), step(Rule::Random, "2").from(premises.into())).unwrap();
    let [_, _, last] = &certificate.steps[..] else { panic!("{:?}", certificate.steps) };
    assert!(last.premises[0] == last.premises[2] && last.premises[0] != last.premises[1]);
}

#[test]
fn a_goal_without_a_proof_gives_no_certificate() {
    let open = step(Rule::Weaken, "2").requiring(vec![Goal::new(Point::before(TICK), poly("x"))]);
    assert!(written(&source(PROGRAM), open).is_none());
}

#[test]
fn only_the_facts_that_a_proof_uses_are_written() {
    let (source, point, goal) = (source(PROGRAM), Point::before(TICK), poly("y"));
    let proof = Prover::default().prove(&goal, model(&source).invariant(point)).map(Rc::from);
    let proved = step(Rule::Weaken, "2").requiring(vec![Goal { point, poly: goal, proof }]);
    let support = written(&source, proved).unwrap().support;
    assert!(support.iter().any(|support| support.fact.0 == "y - 1" && support.points.contains(&point)));
    assert!(support.iter().all(|support| !support.fact.0.contains('x')), "{support:?}");
}

#[test]
fn a_long_sum_is_written_once_and_its_neighbour_as_a_change() {
    let names = names(&source("skip"));
    let (mut table, long) = (TermTable::new(&names), poly("(x + y + n)^2"));
    let (first, again) = (table.term(&long), table.term(&long));
    assert_eq!((first.0.as_str(), again.0.as_str()), ("$0", "$0"));
    assert_eq!(poly(&table.entries[0].0), long);
    table.term(&long.shift(1));
    assert_eq!(table.entries[1].0, "$0 + 1");
}
