use crate::notation::{accepted, edited, rejected};
use tickproof_certificate::Rule::Recursion;
use tickproof_checker::Reason::*;
use tickproof_checker::Site::{Step, Support};

/// The procedure ends with probability 1, by induction on x.
const ENDS: &str = "
    program proc f() { if (x > 0) { x := x - 1; f() } } f()
    expect 1
    bound 1
    lower 1
    term [x <= @depth]
    summary 6
    {[x >= 0] * [x < @depth]} recursion@1 {1} value lower using 0 with x
    {[x >= 1] * [x <= @depth]} assign@0 {[x >= 0] * [x < @depth]} value lower
    {[x >= 1] * [x <= @depth]} sequence@2 {1} value lower from 1 0
    {1} skip@3 {1} value lower
    {1 + [x > 0] * ([x >= 1] * [x <= @depth] - 1)} if@4 {1} value lower from 2 3
    {$0} weaken@4 {1} value lower from 4
      by sum
      by split x - 1; split @depth - x; sum; sum; split @depth - x; sum; sum 1
    {$0} sequence@5 {1} value lower from 5
    {1} recursion@6 {1} value lower using 0 with x
    {1} sequence@7 {1} value lower from 7
    {1} frame@7 {1} value with 1
      by sum 1";

#[test]
fn a_measure_bounds_a_recursive_call_from_below() {
    accepted(ENDS);
}

/// The procedure never ends, so each forgery's 1 is false.
const SPINS: &str = "
    program proc f() { f() } f()
    expect 1
    bound 1
    lower 1
    summary 1
    {1} recursion@0 {1} value lower using 0 with MEASURE
    {1} sequence@1 {1} value lower from 0
    {1} recursion@2 {1} value lower using 0 with 0
    {1} sequence@3 {1} value lower from 2
    {1} frame@3 {1} value with 1
      by sum 1";

#[test]
fn the_measure_falls_and_is_not_negative() {
    for measure in ["@depth", "@depth - 1", "0"] {
        rejected(&edited(SPINS, &[("MEASURE", measure)]), Step(0, Recursion), PreMismatch);
    }
}

#[test]
fn the_measure_is_an_integer() {
    rejected(&edited(SPINS, &[("MEASURE", "@depth/2")]), Step(0, Recursion), NotInteger);
}

#[test]
fn a_summary_is_settled_only_once_no_recursion_is_open() {
    // g's summary comes before the call in f, but rests on f's.
    let mutual = "
        program proc f() { g() } proc g() { f() } f()
        expect 1
        bound 1
        lower 1
        summary 3
        summary 1
        {[@depth >= 1]} recursion@2 {1} value lower using 0 with 0
        {[@depth >= 1]} sequence@3 {1} value lower from 0
        {1} recursion@0 {1} value lower using 1 with 1
        {1} sequence@1 {1} value lower from 2
        {1} recursion@4 {1} value lower using 0 with 0
        {1} sequence@5 {1} value lower from 4
        {1} frame@5 {1} value with 1
          by sum 1";
    rejected(mutual, Step(2, Recursion), PreMismatch);
}

#[test]
fn neither_the_post_nor_a_supporting_invariant_mentions_the_measure() {
    let post = "
        program proc f() { skip } f()
        bound 0
        lower 0
        summary 1
        {⟨y⟩} skip@0 {⟨y⟩} lower
        {⟨y⟩} sequence@1 {⟨y⟩} lower from 0
        {⟨y⟩} recursion@2 {⟨y⟩} lower using 0 with 9
        {0} zero@3 {0} lower
        {0} zero@3 {0}";
    accepted(post);
    let forged = edited(post, &[("{⟨y⟩} recursion", "{9} recursion"), ("⟨y⟩", "⟨@depth⟩")]);
    rejected(&forged, Step(2, Recursion), DepthMentioned);
    let supported = format!("{post}\nsupport y^2 at 0\nby sum y^2");
    accepted(&supported);
    rejected(&edited(&supported, &[("y^2", "@depth^2")]), Support(0), DepthMentioned);
}

#[test]
fn the_rule_is_for_calls_from_below() {
    let forge = |old, new, reason| rejected(&edited(ENDS, &[(old, new)]), Step(7, Recursion), reason);
    forge("recursion@6 {1} value lower", "recursion@6 {1} value", LowerOnly);
    forge("recursion@6", "recursion@3", WrongCommand);
    forge("recursion@6 {1} value", "recursion@6 {1}", OtherMode);
    forge("recursion@6 {1}", "recursion@6 {0}", PostMismatch);
    forge("recursion@6 {1} value lower using 0 with x", "recursion@6 {1} value lower using 0", Operand);
}
