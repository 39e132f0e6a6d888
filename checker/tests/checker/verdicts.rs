//! Infinite costs, termination and divergence, and the known ways to get them wrong.

use crate::notation::{accepted, edited, rejected, unproved};
use tickproof_certificate::Rule::{Loop, Rounds, Zero};
use tickproof_checker::Obligation::{Descent, InvariantSign, Iteration, NearOne, Positive, WitnessSign};
use tickproof_checker::Reason::*;
use tickproof_checker::Site::{Claim, Ending, Step};

const PAYS_FOR_EVER: &str = "
    program while (true) { tick(1) }
    infinite
    {1 + @depth} tick@0 {@depth} lower
    {⟨@size⟩} rounds@1 {0} lower from 0 with @size
      by sum
      by sum
      by sum
    {⟨@size⟩} sequence@2 {0} lower from 1
    positive
      by sum";

#[test]
fn an_infinite_cost_is_a_family_of_lower_bounds() {
    assert!(accepted(PAYS_FOR_EVER).upper().is_none());
    let free = edited(PAYS_FOR_EVER, &[("tick(1)", "skip"), ("{1 + @depth} tick", "{@depth} skip")]);
    unproved(&free, Step(1, Rounds), Iteration, NotIdentical);
    let bounded = edited(PAYS_FOR_EVER, &[("with @size", "with 5"), ("⟨@size⟩", "5")]);
    unproved(&bounded, Claim, Positive, NotIdentical);
    let capped = edited(PAYS_FOR_EVER, &[("with @size", "with [@size > 0]"), ("⟨@size⟩", "⟨[@size > 0]⟩")]);
    rejected(&capped, Claim, Family);
    rejected(&edited(PAYS_FOR_EVER, &[("infinite", "infinite\nbound 1")]), Claim, Fields);
    rejected(&format!("{PAYS_FOR_EVER}\nending body@1"), Claim, Fields);
}

#[test]
fn a_lower_invariant_without_a_witness_proves_no_infinity() {
    let spinning = "
        program while (true) { skip }
        infinite
        {⟨@size⟩} skip@0 {⟨@size⟩} lower
        {⟨@size⟩} loop@1 {0} lower from 0
        {⟨@size⟩} sequence@2 {0} lower from 1
        positive
          by sum";
    rejected(spinning, Step(1, Loop), PremiseCount(2));
}

#[test]
fn some_store_satisfies_the_condition() {
    let limited = |lines: &str| edited(PAYS_FOR_EVER, &[("infinite", &format!("infinite\n{lines}"))]);
    accepted(&limited("where x > 0\nexample x=1"));
    for lines in
        ["where x > 0", "example x=1", "where x > 0 && x < 1\nexample x=1", "where x > 0 && x < 1\nexample x=1/2"]
    {
        rejected(&limited(lines), Claim, NoExample);
    }
}

#[test]
fn a_bound_may_be_about_the_stores_of_a_condition() {
    let zero = "program halt\nwhere x > 0\nexample x=1\nbound 0\n{0} zero@2 {0}";
    assert!(accepted(zero).scope().is_some());
    rejected(&edited(zero, &[("x=1", "x=0")]), Claim, NoExample);
}

/// The fuelled program is `while (true) { if (@size <= 0) { tick(1); halt } else { @size -= 1 }; skip }`.
const SPINS: &str = "
    program while (true) { skip }
    diverges
    {1} table@6 {1} lower
      by
      by split @size - 1; sum; sum
    {⟨@size⟩} table@6 {⟨@size⟩ + 1} value
      by
      by split @size - 1; sum; sum ⟨@size⟩
    {1} loop@7 {0} lower from 0 1
      by sum 1
      by sum
      by sum
      by sum ⟨@size⟩ | 1
      by sum
    {1} sequence@8 {0} lower from 2
    positive
      by sum";

#[test]
fn divergence_is_a_bound_that_holds_for_any_fuel() {
    accepted(SPINS);
    let while_it_lasts = "
        program while (true) { skip }
        diverges
        {0} zero@8 {0} lower
        {-⟨@size⟩} weaken@8 {0} lower from 0
          by sum
          by sum ⟨@size⟩
        positive
          by sum";
    rejected(while_it_lasts, Claim, Family);
    unproved("program skip\ndiverges\n{0} zero@1 {0} lower\npositive\nby sum", Claim, Positive, NotIdentical);
    rejected("program x := any()\ndiverges\npositive\nby sum", Claim, OpenPick);
}

/// The counting program is `while (x > 0) { tick(1); x := x - 1 }`, with the loop at 3.
const COUNTS_DOWN: &str = "
    program while (x > 0) { x := x - 1 }
    terminates
    {0} zero@2 {0} value
    {⟨x - 1⟩} assign@0 {⟨x⟩} value
    {⟨x - 1⟩} tick@1 {⟨x - 1⟩} value
    {⟨x - 1⟩} sequence@2 {⟨x⟩} value from 2 1
    ending variant@3 from 0 3
      by sum
      by sum
      by sum ⟨x⟩
      by split x - 1; sum; sum";

#[test]
fn a_loop_ends_by_a_supermartingale_and_a_variant() {
    accepted(COUNTS_DOWN);
    rejected("program while (x > 0) { x := x - 1 }\nterminates", Claim, Endless(3));
    // A variant that stays as it is stands for one whose chance of falling fades.
    let stuck = edited(COUNTS_DOWN, &[("x := x - 1", "x := x"), ("⟨x - 1⟩", "⟨x⟩")]);
    unproved(&stuck, Ending(0), Descent, NotIdentical);
    let rising = edited(
        COUNTS_DOWN,
        &[("x := x - 1", "x := x + 1"), ("⟨x - 1⟩", "⟨x + 1⟩"), ("from 0 3\n      by sum\n", "from 3 3\nby sum ⟨x⟩\n")],
    );
    unproved(&rising, Ending(0), Iteration, NotIdentical);
    // A martingale that may be negative can take unbounded steps back.
    let signed = edited(COUNTS_DOWN, &[("⟨x - 1⟩", "x - 1"), ("⟨x⟩", "x")]);
    unproved(&edited(&signed, &[("by sum x", "by sum")]), Ending(0), WitnessSign, NotIdentical);
    unproved(&edited(&signed, &[("from 0 3", "from 3 3")]), Ending(0), InvariantSign, NotIdentical);
    let levelled = edited(COUNTS_DOWN, &[("⟨x - 1⟩", "@depth"), ("⟨x⟩", "@depth"), ("from 0 3", "from 3 3")]);
    rejected(&levelled, Ending(0), DepthMentioned);
    rejected(&edited(COUNTS_DOWN, &[("variant@3", "variant@4")]), Ending(0), WrongCommand);
}

#[test]
fn a_loop_that_runs_for_free_has_no_finite_cost() {
    accepted("program tick(1)\nterminates\n{0} zero@1 {0}\nending finite_cost@1 from 0");
    let free = "program while (true) { skip }\nterminates\n{0} zero@4 {0}\nending finite_cost@4 from 0";
    rejected(free, Step(0, Zero), Ticks);
    rejected(&edited(free, &[("{0}\nending", "{0} value\nending")]), Ending(0), OtherMode);
}

#[test]
fn what_is_inside_ends_too() {
    accepted("program proc f() { skip }; f()\nterminates\nending body@3");
    rejected("program proc f() { f() }; f()\nterminates\nending body@3", Ending(0), Endless(0));
    let nested =
        "program while (false) { while (true) { skip } }\nterminates\n{0} zero@5 {0} value\nending variant@6 from 0 0";
    rejected(nested, Ending(0), Endless(3));
}

#[test]
fn one_adversary_is_not_taken_for_all() {
    let certain =
        "program skip\nterminates\n{1} skip@0 {1} value lower\nending return@0 from 0\nby split @depth; sum 1; sum";
    accepted(certain);
    unproved(&edited(certain, &[("{1} skip", "{0} zero")]), Ending(0), NearOne, NotIdentical);
    let idle = "
        program { skip } <> { while (true) { skip } }
        terminates
        {1} skip@0 {1} value lower
        {1} demonic@5 {1} value lower from 0
        ending return@5 from 1
          by split @depth; sum 1; sum";
    rejected(idle, Ending(0), Demonic);
}
