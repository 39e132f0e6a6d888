//! Bounds under demonic choice.

use crate::{certified, options};
use tickproof_engine::Options;

#[test]
fn the_better_of_two_branches_is_exact_whichever_comes_first() {
    for text in ["{ tick(x) } <> { tick(9*y) }", "{ tick(9*x) } <> { tick(y) }"] {
        assert!(certified(text, &options(|o| o.lower = true)).theorem().is_exact(), "{text}");
    }
}

#[test]
fn a_picked_number_may_feed_an_application() {
    let text = "y := {1/4: 0, y/4: 1, (3 - y)/4: any(0, 2)};
        assume(0 <= n && n <= 5);
        while (n > 0) { n := (n*n + unif(0, 2)) mod 6; tick(bits(y)) }";
    let result = certified(text, &Options::default());
    assert!(!result.certificate().claim.bound.as_deref().unwrap().contains('@'));
}
