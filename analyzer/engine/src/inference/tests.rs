use super::Stop;
use super::context::{Context, Strategy};
use super::router::Router;
use super::simplify::simplified;

use crate::proof::Question;
use crate::support::testing::{first_loop, model, poly, region, source};
use tickproof_algebra::terms::{Poly, Q};
use tickproof_certificate::{Mode, Side};

/// The bound on the program's cost plus `post`.
fn pre(text: &str, side: Side, post: &str) -> Result<Poly, Stop> {
    let source = source(text);
    let model = model(&source);
    let cx = Context::new(
        &source,
        &model,
        Mode::Cost,
        Strategy {
            modular: true,
            uses_hints: true,
            table_work: u64::MAX,
            listing: super::Listing::Last,
            purpose: super::Purpose::Bound,
        },
        &Router,
    );
    let step = cx.answer(&Question { place: model.program.main(), mode: Mode::Cost, side, post: poly(post) })?;
    assert!(!step.is_open);
    Ok(step.pre.clone())
}

fn at(value: i64, poly: &Poly) -> Q {
    poly.evaluate(|_| value.into()).as_constant().expect("no unknowns")
}

#[test]
fn the_transformer_is_exact_without_loops() {
    let mixed = pre("tick(2); { x := x + 4 } [1/4] { x := y }", Side::Upper, "x^2").unwrap();
    assert_eq!(mixed, poly("2 + 1/4*(x + 4)^2 + 3/4*y^2"));
}

#[test]
fn a_wide_draw_is_summed_in_closed_form() {
    assert_eq!(at(0, &pre("x := unif(1, 1000000); tick(x)", Side::Upper, "0").unwrap()), Q::ratio(1_000_001, 2));
}

#[test]
fn the_adversary_takes_the_dearer_branch_on_both_sides() {
    for side in [Side::Upper, Side::Lower] {
        assert_eq!(pre("{ tick(1) } <> { tick(3) }", side, "0").unwrap(), poly("3"));
    }
}

#[test]
fn the_degree_rises_when_a_linear_template_fails() {
    let triangle = pre("while (x > 0) { tick(x); x := x - 1 }", Side::Upper, "0").unwrap();
    assert_eq!([-3, 1, 100].map(|x| at(x, &triangle)), [0, 1, 5050].map(Q::from));
}

#[test]
fn an_infinite_cost_is_blamed_on_its_loop_and_is_0_from_below() {
    let fair = "tick(n); while (x > 0) { tick(1); { x := x + 1 } [1/2] { x := x - 1 } }";
    assert!(matches!(pre(fair, Side::Upper, "0"), Err(Stop::Defeated(place)) if place == first_loop(&source(fair))));
    assert_eq!(pre(fair, Side::Lower, "0").unwrap(), poly("max(0, n)"));
}

#[test]
fn simplifying_uses_the_region_and_writes_norms() {
    assert_eq!(simplified(&poly("[x > 0]*x"), &region(&[])), poly("max(0, x)"));
    assert_eq!(simplified(&poly("max(0, x) + max(0, -y)"), &region(&["y"])), poly("max(0, x)"));
}
