use crate::support::testing::{first_loop, model, poly, region, source};
use tickproof_algebra::terms::Test;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::ProcedureId;

fn holds_at_head(text: &str, margin: &str) -> bool {
    let source = source(text);
    model(&source).invariant(Point::head(first_loop(&source))).entails(&Test::new(&poly(margin)))
}

#[test]
fn a_counter_stays_above_its_start() {
    let counting = "assume(n >= 0); x := 0; while (x < n) { { x := x + 1 } [1/2] { skip }; tick(1) }";
    assert!(holds_at_head(counting, "x") && holds_at_head(counting, "n"));
    assert!(!holds_at_head(counting, "x - 1") && !holds_at_head(counting, "n - x - 1"));
}

#[test]
fn counters_in_lockstep_are_related() {
    let lockstep = "x := 0; y := 0; while (x < n) { x := x + 1; y := y + 2 } tick(y)";
    assert!(holds_at_head(lockstep, "y - 2*x") && holds_at_head(lockstep, "2*x - y"));
}

#[test]
fn a_call_keeps_only_the_facts_about_what_it_leaves_alone() {
    let calling = "proc f() { x := x - n } x := 1; y := 1; f(); while (n > 0) { tick(x + y); n := n - 1 }";
    assert!(holds_at_head(calling, "y - 1") && !holds_at_head(calling, "x - 1"));
}

#[test]
fn a_guess_that_an_edge_breaks_is_dropped() {
    let source = source("x := 0; while (n > 0) { x := x + 1; tick(x) }");
    let (mut model, head) = (model(&source), Point::head(first_loop(&source)));
    model.invariants[head.0] = region(&["x", "5 - x"]);
    model.keep_inductive();
    assert_eq!(*model.invariant(head), region(&["x"]));
}

#[test]
fn a_variable_that_is_written_before_it_is_read_is_dead() {
    let source = source("while (x > 0) { y := ber(1/2); x := x - y } tick(n)");
    let (model, head) = (model(&source), Point::head(first_loop(&source)));
    let is_live = |name| model.is_live(head, poly(name).variables().pop_first().unwrap());
    assert_eq!(["n", "x", "y"].map(is_live), [true, true, false]);
}

#[test]
fn effects_reach_through_calls() {
    let source = source("proc f() { { g() } <> { halt } } proc g() { y := 1; g() } while (x > 0) { f() }");
    let model = model(&source);
    let effects = model.effects(first_loop(&source));
    assert_eq!(effects.assigned, poly("y").variables());
    assert!(effects.may_halt && effects.is_demonic && !effects.ticks);
    assert_eq!([0, 1].map(|number| model.is_recursive(ProcedureId(number))), [false, true]);
}

#[test]
fn a_strengthened_model_keeps_a_counter_below_its_limit() {
    let source = source("assume(n >= 0); x := 0; while (x < n) { { x := x + 1 } [1/2] { skip }; tick(1) }");
    let model = model(&source).strengthened().expect("a new fact");
    let holds = |margin| model.invariant(Point::head(first_loop(&source))).entails(&Test::new(&poly(margin)));
    assert!(holds("n - x") && !holds("n - x - 1"));
}

#[test]
fn a_conjecture_that_an_iteration_breaks_is_barred() {
    let source = source("assume(n >= 0); x := 0; while (x < n) { x := x + 2; tick(1) }");
    let head = Point::head(first_loop(&source));
    assert!(
        model(&source).strengthened().is_none_or(|model| !model.invariant(head).entails(&Test::new(&poly("n - x"))))
    );
}
