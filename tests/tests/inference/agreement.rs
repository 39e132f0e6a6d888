//! Proofs in which the analyzer must see a case just as the checker does. A slip here is a rejected certificate.

use crate::{certified, options};
use tickproof_engine::Options;

#[test]
fn a_law_s_condition_is_proved_with_its_constant_factor() {
    let text = "assume(n > -1); while (y > 0) { { halt } [1/27] { skip }; { y -= 1 } [1/n] { skip } }; tick(2)";
    assert!(certified(text, &Options::default()).certificate().to_json().contains("power_sign"));
}

#[test]
fn a_guard_that_a_lemma_has_settled_stays_settled() {
    let text = "m := n;
        while (m > 0) {
          m -= ber(m/n);
          tick(1);
          { skip } <> { if (y < 2) { { skip } <> { break } }; tick(m*m/2) };
          y := y + 1
        }";
    assert!(
        certified(text, &options(|o| o.moment = Some(1)))
            .certificate()
            .claim
            .bound
            .as_deref()
            .unwrap()
            .contains("H(n)")
    );
}

#[test]
fn no_fact_is_proved_by_the_denominator_of_a_coin() {
    let text = "for x := -2 to m { y := n; { tick(2) } [1/x] { skip } }; x := {1/x: n + 1, 1 - 1/x: unif(-1, 3)}";
    let asked = options(|o| (o.expect, o.lower) = (Some("[y >= 1]*m + 1/2".into()), true));
    assert!(!certified(text, &asked).certificate().to_json().contains("den("));
}

#[test]
fn a_bound_does_not_depend_on_the_result_of_a_call_before_it() {
    let text = "proc f(k, y) { if (k <= 0) { return y }; tick(m - n + 2); return f(k - 1, y + hyper(5, 1, 2)) }
        proc g(k, y) { var a; if (k > 1) { a := unif(0, k - 1); f(a, y); f(k - 1 - a, y) } }
        n := f(n, [n < m])";
    let result = certified(text, &options(|o| o.expect = Some("[m == n]*m + 1/2".into())));
    assert!(!result.certificate().claim.bound.as_deref().unwrap().contains('@'));
}

#[test]
fn no_fraction_is_put_into_a_quotient() {
    let text = "proc f(k, y) { tick(k - m mod 3); return k + y } m := f(x, x + 2)";
    let result = certified(text, &options(|o| (o.expect, o.lower) = (Some("[m + 1 == x mod 3]".into()), true)));
    assert_eq!(result.certificate().claim.bound.as_deref().unwrap().matches("1/2").count(), 0);
}

#[test]
fn an_induction_that_the_checker_would_end_early_is_not_written() {
    let text = "proc f() { if (x > 0) { x := x - 1 - unif(-1, 2); g(); m := n*y } }
        proc g() { if (x > 0) { x := x - 1; f(); x := y*x } }
        g();
        while [m >= 0] (n > 0) { n := n - 1 }";
    let result = certified(text, &options(|o| (o.expect, o.lower) = (Some("1".into()), true)));
    assert!(result.theorem().lower().is_some());
}
