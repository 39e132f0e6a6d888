//! Long and deep programs get their exact cost, from certificates that grow in step with them.

use crate::{certified, outcome};
use num_rational::BigRational;
use tickproof_certificate::syntax::parse_valuation;
use tickproof_engine::{Options, Outcome, analyze};
use tickproof_readers::Source;

fn row(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(";\n")
}

fn nest(depth: usize, core: &str, wrap: impl Fn(usize, String) -> String) -> String {
    (0..depth).fold(core.into(), |body, level| wrap(level, body))
}

/// The bound at `n=10` and the certificate's length.
fn measure(text: &str) -> (BigRational, usize) {
    let result = certified(text, &Options::default());
    (
        result.theorem().upper().unwrap().value(&parse_valuation("n=10").unwrap()).unwrap(),
        result.certificate().to_json().len(),
    )
}

/// Four times the program may take at most `growth` times the certificate.
#[track_caller]
fn assert_scales(size: usize, growth: usize, program: impl Fn(usize) -> String, cost: impl Fn(usize) -> u64) {
    let ((_, small), (bound, large)) = (measure(&program(size / 4)), measure(&program(size)));
    assert_eq!(bound, BigRational::from_integer(cost(size).into()));
    assert!(large <= growth * small, "from {small} to {large} bytes");
}

#[test]
fn loops_that_feed_each_other() {
    let stage = |i| format!("while (x{i} > 0) {{ tick(1); x{i} := x{i} - 1; x{0} := x{0} + 1 }}", i + 1);
    assert_scales(80, 5, |k| format!("x0 := n; {}", row(k, stage)), |k| 10 * k as u64);
}

#[test]
fn independent_loops() {
    assert_scales(
        80,
        5,
        |k| row(k, |i| format!("while (x{i} < n) {{ tick(1); x{i} := x{i} + ber(1/2) }}")),
        |k| 20 * k as u64,
    );
}

#[test]
fn loops_between_assumptions() {
    let stage = |i| format!("assume(x{i} >= 0); while (x{i} < n) {{ tick(1); x{i} := x{i} + 1 }}");
    assert_scales(80, 6, |k| row(k, stage), |k| 10 * k as u64);
}

#[test]
fn conditionals_on_coins() {
    let body = |k| row(k, |_| "c := ber(1/2); if (c > 0) { tick(2) }".into());
    assert_scales(80, 5, |k| format!("while (n > 0) {{ {}; n := n - 1 }}", body(k)), |k| 10 * k as u64);
}

#[test]
fn conditionals_on_inputs_that_change() {
    let body = |k| row(k, |i| format!("if (a{i} <= 0) {{ tick(2); a{i} := a{i} - 1 }} else {{ tick(1) }}"));
    assert_scales(80, 7, |k| format!("while (n > 0) {{ {}; n := n - 1 }}", body(k)), |k| 20 * k as u64);
}

#[test]
fn calls_that_double() {
    let procedures = |k| row(k, |i| format!("proc p{}() {{ p{i}(); p{i}() }}", i + 1));
    assert_scales(40, 5, |k| format!("proc p0() {{ tick(1) }} {}; p{k}()", procedures(k)), |k| 1 << k);
}

#[test]
fn nested_loops() {
    let up = |i, body| format!("x{i} := 0; while (x{i} < n) {{ {body}; x{i} := x{i} + ber(1/2) }}");
    assert_scales(8, 16, |k| nest(k, "tick(1)", up), |k| 20u64.pow(k as u32));
}

#[test]
fn a_size_built_by_nested_loops() {
    let down = |i, body| format!("x{i} := n; while (x{i} > 0) {{ x{i} := x{i} - 1; {body} }}");
    assert_scales(8, 16, |k| format!("{}; tick(y)", nest(k, "y := y + 1", down)), |k| 10u64.pow(k as u32));
}

#[test]
fn the_width_of_a_uniform_draw_does_not_show_in_the_proof() {
    let steps = |width| {
        let text = format!("while (x > 0) {{ tick(1); x := x - unif(1, {width}) }}");
        certified(&text, &Options::default()).certificate().steps.len()
    };
    assert_eq!(steps(1_000_000), steps(10));
}

#[test]
fn expectations_that_explode_end_the_search() {
    let squarings = format!("{}; tick(x)", row(40, |_| "x := x * x + y".into()));
    let constants = format!("x := 3; {}; tick(x)", row(40, |_| "x := x * x".into()));
    let calls = format!("proc p0() {{ tick(1) }} {} p9000()", row(9000, |i| format!("proc p{}() {{ p{i}() }}", i + 1)));
    for text in [squarings, constants, calls, "tick((a + b + c + d + e + f + g + h)^100)".into()] {
        let result = analyze(&Source::from_pw(&text).unwrap(), &Options::default());
        assert!(matches!(result, Err(tickproof_engine::AnalysisError::Work)), "{result:?}");
    }
    assert!(matches!(outcome("while (x > 0) { tick(1); x := x * x }", &Options::default()), Outcome::Infinite(_)));
}
