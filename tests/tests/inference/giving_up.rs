//! How far the search goes before it gives up. Work is counted, so none of this depends on the machine.

use crate::{certified, options, outcome};
use tickproof_certificate::Rule;
use tickproof_certificate::syntax::Place;
use tickproof_engine::{Failure, Options, Outcome};

#[test]
fn a_search_that_has_tried_everything_is_defeated() {
    let fair = "while (x > 0) { tick(1); { x += 1 } [1/2] { x -= 1 } }";
    assert!(matches!(
        outcome(fair, &options(|o| o.moment = Some(1))),
        Outcome::Unknown(Failure::Defeated(Place(5), _))
    ));
}

#[test]
fn patience_finds_what_a_search_that_is_cut_short_misses() {
    let text = "while (a < b) { pile += a*b; a += 1; b -= 1 };
        while (c < d) { pile += c*d; c += 1; d -= 1 };
        while (e < f) { pile += e*f; e += 1; f -= 1 };
        while (g < h) { pile += g*h; g += 1; h -= 1 };
        while (i < j) { pile += i*j; i += 1; j -= 1 };
        while (k < l) { pile += k*l; k += 1; l -= 1 };
        while (m < n) { pile += m*n; m += 1; n -= 1 };
        while (pile > 0) { tick(1); pile -= 1 }";
    assert!(matches!(outcome(text, &Options::default()), Outcome::Unknown(Failure::Unfinished(..))));
    certified(text, &options(|o| o.patient = true));
}

#[test]
fn generators_leave_work_for_a_large_template() {
    let text = "while [x <= 5] (true) {
        tick(y*n/2);
        while (m > 0 || x > 0) { tick(2); if (m > 0) { m := m - 1 - bin(3, 0.9) } else { x := x - 1 } };
        if (n >= 1 || n > m) { y := 3 };
        { halt } [1/3] { skip }
    }";
    certified(text, &Options::default());
}

#[test]
fn a_counter_without_end_is_not_taken_for_a_large_table() {
    let text = "assume(x == 1); while (x > 0) { tick(1); if (x mod 3 == 0) { tick(1) }; { x += 1 } [1/4] { x -= 1 } }";
    assert!(!certified(text, &Options::default()).is_unrefined());
}

#[test]
fn a_sum_that_only_the_constants_bound_gets_its_table() {
    let text = "i := 0; s := 0; while (i < 40) { s += unif(0, 1)*i; i += 1; if (s mod 7 == 0) { tick(1) } }";
    let result = certified(text, &Options::default());
    assert!(result.certificate().steps.iter().any(|step| step.rule == Rule::Table));
}

#[test]
fn summaries_that_ask_for_ever_new_ones_come_to_an_end() {
    let text = "proc f(k) { var a; if (k <= 0) { return 0 }; a := f(k - 1); tick(1/a); return a + 3 } f(m)";
    certified(text, &Options::default());
}

#[test]
fn a_defeat_says_what_a_round_does_and_what_would_help() {
    let Outcome::Unknown(Failure::Defeated(_, advice)) =
        outcome("while (x < n) { tick(1); x += k }", &options(|o| o.moment = Some(1)))
    else {
        panic!("a step of 0 never ends")
    };
    let expected = [
        "it ends when n - x reaches 0, which one round changes by -k on average",
        "an invariant needs a fact or an assumption that keeps -k below 0",
    ];
    assert_eq!(advice, expected);
}
