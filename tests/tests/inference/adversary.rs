//! Bounds under demonic choice.

use crate::{certified, options};

#[test]
fn the_better_of_two_branches_is_exact_whichever_comes_first() {
    for text in ["{ tick(x) } <> { tick(9*y) }", "{ tick(9*x) } <> { tick(y) }"] {
        assert!(certified(text, &options(|o| o.lower = true)).theorem().is_exact(), "{text}");
    }
}
