//! Valid programs of forms on which the analyzer and the checker must not part ways.

use crate::{certified, options};

fn bounds(text: &str) -> (String, bool) {
    let result = certified(text, &options(|o| o.lower = true));
    (result.certificate().claim.bound.clone().unwrap(), result.theorem().is_exact())
}

#[test]
fn a_guard_that_is_decided_only_after_a_replacement_has_its_fact() {
    assert_eq!(bounds("y := 1; if (y > y mod y) { for i := 1 to y { tick(1) } }"), ("1".into(), true));
    assert!(bounds("assume(y >= 2); z := 2; tick(z + any(unif(0, z mod 3), y))").1);
    bounds("y := {1/(y + 1)/2: 0, 1/(y + 1): z, 1/(abs(y) + 1)/2: x}; tick(x)");
}

#[test]
fn a_long_sum_of_draws_is_exact() {
    for count in [6, 70, 200] {
        let sum = vec!["ber(1/2)"; count].join(" + ");
        assert_eq!(bounds(&format!("tick({sum})")), ((count / 2).to_string(), true));
    }
}

#[test]
fn a_test_on_a_parameter_is_not_rounded_when_a_bound_is_simplified() {
    let text = "param p; assume(0 < p && p < 1 && n >= 0); x := 0; while (n > 0) { x += ber(p); n -= 1 }";
    assert!(certified(text, &options(|o| (o.expect, o.lower) = (Some("x".into()), true))).theorem().is_exact());
}

#[test]
fn dead_code_changes_no_bound() {
    let draw = "assume(n >= 1); x := unif(1, n); if (x == 1) { tick(1) }";
    assert_eq!(bounds(draw), bounds(&format!("{draw}; for i := 1 to 0 {{ skip }}")));
}
