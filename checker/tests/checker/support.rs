use crate::notation::{accepted, edited, rejected, unproved};
use tickproof_certificate::Rule::Weaken;
use tickproof_certificate::syntax::{Command, Program};
use tickproof_checker::Obligation::{Preserved, WeakerPre};
use tickproof_checker::Reason::*;
use tickproof_checker::Site::{Step, Support};

/// The claim that `prefix; tick(x)` is free, as x ≤ 0 at the tick. `TICK` is the point before it.
fn free_after(prefix: &str, support: &str) -> String {
    let text = format!("{prefix}; tick(x)");
    let program = Program::parse(&text).unwrap();
    let (main, tick) = (program.main().0, program.main().0 - 1);
    let Command::Sequence(parts) = &program[program.main()] else { unreachable!() };
    let free = &parts[..parts.len() - 1];
    let premises: String = (0..free.len()).map(|k| format!("{} ", k + 2)).collect();
    format!(
        "program {text}
         bound 0
         {}
         {{⟨x⟩}} tick@{tick} {{0}}
         {{0}} weaken@{tick} {{0}} from 0
           by sum
           by split x; sum 1 ~ -x; sum
         {}
         {{0}} sequence@{main} {{0}} from {premises} 1",
        support.replace("TICK", &(2 * tick).to_string()),
        free.iter().map(|place| format!("{{0}} zero@{} {{0}}\n", place.0)).collect::<String>(),
    )
}

#[test]
fn a_supporting_invariant_is_proved() {
    accepted(&free_after("x := 0", "support -x at TICK\nby sum"));
    rejected(&free_after("x := 1", "support -x at TICK"), Support(0), ProofCount(1));
    unproved(&free_after("x := 1", "support -x at TICK\nby sum"), Support(0), Preserved, NotIdentical);
    unproved(&free_after("skip", "support -x at TICK\nby sum 1 ~ -x"), Support(0), Preserved, UnknownFact);
    unproved(&free_after("x := 1", ""), Step(1, Weaken), WeakerPre, UnknownFact);
}

#[test]
fn nothing_is_assumed_of_the_initial_store() {
    rejected(&free_after("skip", "support -x at 4 0 TICK"), Support(0), AssumedAtStart);
    rejected(&free_after("skip", "support -x at 0 TICK"), Support(0), ProofCount(1));
    rejected(&free_after("skip", "support -x at 6"), Support(0), UnknownPoint(6));
}

#[test]
fn a_fact_is_known_only_at_its_points() {
    let inside_the_branch = free_after("if (x <= 0) { skip }", "support -x at 0\nby sum ⟨-x⟩");
    unproved(&inside_the_branch, Step(1, Weaken), WeakerPre, UnknownFact);
}

#[test]
fn every_way_to_a_point_keeps_the_fact() {
    // The prefix, the support, and a change to the prefix that lets x be positive.
    for (prefix, support, edit) in [
        ("assume(x <= 0)", "TICK\nby sum ⟨-x⟩", ("<= 0", "<= 1")),
        ("{ x := 0 } <> { x := -0 }", "TICK\nby sum\nby sum", ("-0", "1")),
        ("{ x := -0 } [1/2] { x := 0 }", "TICK\nby sum\nby sum", ("-0", "1")),
        ("x := {1/3: 0, 1/3: -0, 1/3: 0}", "TICK\nby sum\nby sum\nby sum", ("-0", "1")),
        ("{ x := 0 } <> { halt }", "TICK\nby sum", ("x := 0", "x := 1")),
        ("if (x > 0) { x := 0 }", "2 TICK\nby sum ⟨-x⟩\nby sum", ("x > 0", "x < 0")),
        ("if (x <= 0) { skip } else { halt }", "0 TICK\nby sum ⟨-x⟩", ("x <= 0", "x > 0")),
        ("x := unif(-1, 0)", "TICK\nby sum [x >= -1] * ⟨-x⟩", ("-1, 0", "-1, 1")),
        ("x := bin(0, 1/2)", "TICK\nby sum [x >= 0] * ⟨-x⟩", ("bin(0", "bin(1")),
        ("while (x > 0) { x := x - 1 }", "TICK\nby sum ⟨-x⟩", ("x > 0", "x > 1")),
        ("while [x <= 0] (false) { skip }", "TICK\nby sum ⟨-x⟩", ("x <= 0", "true")),
        (
            "x := 0; while (y > 0) { y := y - 1; x := x - 1 }",
            "8 9 6 2 4 TICK\nby sum\nby sum 1 ~ -x | 1",
            ("x - 1", "x + 1"),
        ),
        ("proc f() { x := 0 } f()", "3 TICK\nby sum", ("x := 0", "x := 1")),
    ] {
        let support = format!("support -x at {support}");
        accepted(&free_after(prefix, &support));
        unproved(&free_after(&edited(prefix, &[edit]), &support), Support(0), Preserved, NotIdentical);
    }
}

#[test]
fn a_fact_does_not_outlive_a_change_of_its_variables() {
    for (prefix, before) in [("x := 0; y := ber(1/2)", 2), ("proc g() { y := 1 } proc f() { g() } x := 0; f()", 10)] {
        let support = format!("support -x at {before} TICK\nby sum");
        accepted(&free_after(prefix, &support));
        rejected(&free_after(&prefix.replace('y', "x"), &support), Support(0), ProofCount(2));
    }
}

#[test]
fn a_body_assumes_only_what_every_call_gives_it() {
    let (prefix, support) =
        ("proc f() { skip } x := 0; f(); x := -0; f()", "support -x at 6 10 2 0 3 TICK\nby sum\nby sum");
    accepted(&free_after(prefix, support));
    let second_call_unproved = "support -x at 6 2 0 3 TICK\nby sum";
    rejected(&free_after(&prefix.replace("-0", "1"), second_call_unproved), Support(0), ProofCount(2));
}

#[test]
fn what_a_callee_knows_of_its_locals_does_not_return() {
    let prefix = "proc f() { var a; { a := -1; f(); x := a } <> { x := 0 }; a := 0 } f()";
    let of_x = "support -x at 14 17 TICK\nby sum";
    accepted(&free_after(prefix, &format!("support -f.a at 4 6\nby sum 1\n{of_x}")));
    let forged = free_after(&prefix.replace("-1", "1"), &format!("support -f.a at 17 6\nby sum\n{of_x}"));
    rejected(&forged, Support(0), ProofCount(2));
}
