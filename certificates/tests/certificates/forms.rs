//! Declarations and short forms: what they stand for, and what is refused.

use crate::programs::outline;
use tickproof_certificate::limits::{CELLS, Limit};
use tickproof_certificate::syntax::{Problem, Program};

fn problem(text: &str) -> Option<Problem> {
    Program::parse(text).err().map(|error| error.problem)
}

#[test]
fn loops_stand_for_while_loops() {
    for (short, long) in [
        ("for i := n downto 1 { tick(i) }", "i := n; while (i >= 1) { tick(i); i := i + -1 }"),
        ("repeat { tick(1) } until (x > 0)", "while (true) { tick(1); if (x > 0) { break } }"),
    ] {
        assert_eq!(outline(short), outline(long), "{short}");
    }
}

#[test]
fn misleading_forms_are_refused() {
    for (text, expected) in [
        ("assume(0 < x > 1)", Problem::Chain),
        ("assume(0 < unif(0, 3) < 2)", Problem::Chain),
        ("array a[2..1]", Problem::ArrayEnds),
        ("array a[1, 2]", Problem::ArrayEnds),
        ("x := b[1]", Problem::UnknownArray("b".into())),
        ("proc f() { x := 1; var x := 2 }", Problem::LateLocal("x".into())),
        ("proc f() { skip; var x := x }", Problem::LateLocal("x".into())),
    ] {
        assert_eq!(problem(text), Some(expected), "{text}");
    }
    assert!(problem("x, y := 1 2").is_some() && problem("repeat { skip } (x > 0)").is_some());
}

#[test]
fn the_limit_on_cells_is_for_all_arrays_together() {
    let with = |last| problem(&format!("array a[1..96], b[97..{last}]; x := a[i]"));
    assert_eq!((with(CELLS), with(CELLS + 1)), (None, Some(Problem::Limit(Limit::Cells))));
}

/// Certificates name commands by their places, so these can never change.
#[test]
fn cells_are_cleared_after_the_assumptions_on_inputs_and_a_constant_index_needs_no_command() {
    assert_eq!(outline("array a[1..2]; assume(n > 0); x := a[2]"), "Assume a[1]:= a[2]:= x:= Sequence.0.1.2.3");
}
