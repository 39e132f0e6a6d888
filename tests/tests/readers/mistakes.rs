//! A `.pw` error names the cause and the fix.

use crate::{assert_refused, options};
use tickproof_certificate::Dialect::{Imp, Pw};

#[test]
fn habits_of_other_languages_are_recognised() {
    assert_refused(
        &options(Pw),
        &[
            ("whlie (x > 0) { tick(1) }", "whlie", "did you mean `while`?"),
            ("skip; While (x > 0) { tick(1) }", "While", "did you mean `while`?"),
            ("while (x > 0) { tik(1) }", "tik", "did you mean `tick`?"),
            ("if (x > 0) { skip } esle { skip }", "esle", "did you mean `else`?"),
            ("while (x > 0) invarient x { skip }", "invarient", "did you mean `invariant`?"),
            ("int x := 3", "int", "need no declaration"),
            ("var x; x := 3", "var", "only in a `proc`"),
            ("while (x > 0) { x-- }", "x--", "`x := x - 1`"),
            ("++i", "++i", "`i := i + 1`"),
            ("x = 1", "=", "`:=`"),
            ("assert(x > 0)", "assert", "`assume(…)`"),
            ("if (x > 0) { skip } elif (x < 0) { skip }", "elif", "`else if`"),
            ("x := uniform(1, 6)", "uniform(1, 6)", "`unif(a, b)`"),
            ("x := 1 + unfi(1, 6)", "unfi", "did you mean `unif`?"),
            ("x := fibonacci(n)", "fibonacci", "no function `fibonacci`"),
            ("while (x > 0) invariant x >= 0 { skip }", "invariant", "not a condition"),
            ("while (x > 0) invariant (x >= 0) { skip }", "invariant", "not a condition"),
            ("while (x > 0 & y > 0) { skip }", "&", "`&&`"),
            ("while x > 0 { skip }", "x", "needs parentheses"),
            ("while (x > 0) tick(1)", "tick", "needs braces"),
            ("tick(x**2)", "*", "`^`"),
            ("tick(1)\ntick(2)", ")", "`;` is missing"),
            ("while (n // 2 > 0) {\n  tick(1)\n}", "//", "`div`"),
        ],
    );
}

#[test]
fn the_forms_of_version_two_name_their_fix() {
    assert_refused(
        &options(Pw),
        &[
            ("proc f(a, b) { skip } f(1)", "f(1)", "takes 2 arguments, not 1: write `f(a, b)`"),
            ("x := unif(6)", "unif(6)", "takes 2 arguments, not 1: write `unif(low, high)`"),
            ("if (x > 0) { break }", "break", "outside any loop: `return` leaves a procedure"),
            ("param p; p := 1", "p", "nothing may assign: use another variable"),
            ("x := n / 2", "n / 2", "cannot stand here: write `div`"),
            ("x := log(n)", "log(n)", "cannot be computed exactly: write `bits(n)`"),
            ("tick(log(n))", "log(", "cannot be computed exactly: write `bits(n)`"),
            ("x := geometric(1/2)", "geometric", "`geo(p)`"),
            ("/* ; */ whlie (x > 0) { tick(1) }", "whlie", "did you mean `while`?"),
        ],
    );
}

#[test]
fn a_name_that_only_resembles_a_keyword_is_not_blamed() {
    assert_refused(
        &options(Pw),
        &[("tock := )", ")", "expected an expression"), ("proc tik() { skip } tik() )", ")", "`;`")],
    );
}

#[test]
fn floor_division_is_an_error_in_imp() {
    assert_refused(
        &options(Imp),
        &[
            ("m = n // 2 + 50\ntick m", "//", "floor division"),
            ("tick (n + 1) // k", "//", "floor division"),
            ("while n // 2 > 0:\n  tick 1", "//", "floor division"),
        ],
    );
}
