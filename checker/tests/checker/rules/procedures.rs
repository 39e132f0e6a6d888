use crate::notation::{accepted, edited, rejected, unproved};
use tickproof_certificate::Rule::{Call, Frame, Weaken};
use tickproof_checker::Obligation::{PostSign, SummarySign, WeakerPre};
use tickproof_checker::Reason::*;
use tickproof_checker::Site::{Step, Summary};

const RECURSION: &str = "
    program proc f() { if (x > 0) { tick(1); x := x - 1; f() } } f()
    bound ⟨x⟩
    summary 7
      by sum
      by sum ⟨x⟩
    {⟨x⟩} call@2 {0} using 0
    {⟨x - 1⟩} assign@1 {⟨x⟩}
    {1 + ⟨x - 1⟩} tick@0 {⟨x - 1⟩}
    {1 + ⟨x - 1⟩} sequence@3 {0} from 2 1 0
    {0} skip@4 {0}
    {[x > 0] * (1 + ⟨x - 1⟩)} if@5 {0} from 3 4
    {⟨x⟩} weaken@5 {0} from 5
      by sum
      by split x - 1; sum; sum ⟨x⟩
    {⟨x⟩} sequence@6 {0} from 6
    {⟨x⟩} call@7 {0} using 0
    {⟨x⟩} sequence@8 {0} from 8";

#[test]
fn a_summary_is_proved_of_the_body() {
    accepted(RECURSION);
    let dearer = edited(RECURSION, &[("tick(1)", "tick(2)"), ("1 + ⟨", "2 + ⟨")]);
    unproved(&dearer, Step(6, Weaken), WeakerPre, NotIdentical);
}

const ONE_CALL: &str = "
    program proc free() { skip } proc dear() { tick(1) } dear()
    bound 1
    summary 1
      by sum
      by sum 1
    {1} tick@2 {0}
    {1} sequence@3 {0} from 0
    {1} call@4 {0} using 0
    {1} sequence@5 {0} from 2";

#[test]
fn a_call_uses_a_summary_of_its_own_callee() {
    accepted(ONE_CALL);
    let free = |proof: &str| {
        let body = "{0} sequence@3 {0} from 0";
        edited(
            ONE_CALL,
            &[("{1}", "{0}"), ("bound 1", "bound 0"), ("sum 1", "sum"), ("tick@2", "skip@0"), (body, proof)],
        )
    };
    rejected(&free("{0} sequence@1 {0} from 0"), Step(2, Call), OtherCommand);
    rejected(&free("{0} zero@3 {0} value"), Step(2, Call), OtherMode);
    rejected(&edited(&free("{0} zero@3 {0} lower"), &[("by sum", "")]), Step(2, Call), OtherSide);
    rejected(&free("{0} call@4 {0} using 0"), Summary(0), NotAProcedure);
    let unsummarised = free("{0} zero@1 {0}");
    rejected(&edited(&unsummarised, &[("using 0", "using 1")]), Step(2, Call), UnknownSummary(1));
    rejected(&edited(&unsummarised, &[("using 0", "")]), Step(2, Call), Operand);
    rejected(&edited(&unsummarised, &[("summary 1", "summary 4")]), Summary(0), UnknownStep(4));
    let other_bound =
        edited(ONE_CALL, &[("{1} call", "{0} call"), ("{1} sequence@5", "{0} sequence@5"), ("bound 1", "bound 0")]);
    rejected(&other_bound, Step(2, Call), PreMismatch);
}

#[test]
fn a_summary_is_not_negative() {
    let forged = "
        program proc f() { tick(1); x := x - 1; f() } f()
        bound x
        summary 3
          by sum
          by sum x
        {x} call@2 {0} using 0
        {x - 1} assign@1 {x}
        {x} tick@0 {x - 1}
        {x} sequence@3 {0} from 2 1 0
        {x} call@4 {0} using 0
        {x} sequence@5 {0} from 4";
    unproved(forged, Summary(0), SummarySign, NegativeWeight);
    let negative_post = edited(ONE_CALL, &[("{0}", "{-1}"), ("{1}", "{0}")]);
    unproved(&negative_post, Summary(0), PostSign, NotIdentical);
}

/// The body ends with `a` at 0, but after the inner call `a` is 1 again.
const LOCAL: &str = "
    program proc f() { var a; { a := 1; f(); x := a } <> { x := 0 }; a := 0 } f()
    expect x
    bound 1
    summary 9
      by sum ⟨x⟩
      by sum 1
    {⟨f.a⟩} assign@3 {⟨x⟩} value
    {⟨f.a⟩} frame@2 {⟨f.a⟩} value with ⟨f.a⟩
      by sum ⟨f.a⟩
    {1} assign@1 {⟨f.a⟩} value
    {1} sequence@4 {⟨x⟩} value from 2 1 0
    {0} assign@5 {⟨x⟩} value
    {1} demonic@6 {⟨x⟩} value from 3 4
    {⟨x⟩} assign@7 {⟨x⟩} value
    {1} assign@0 {1} value
    {0} assign@7 {⟨f.a⟩} value
    {1} sequence@8 {⟨x⟩} value from 7 5 6
    {1} call@9 {⟨x⟩} value using 0
    {1} sequence@10 {⟨x⟩} value from 10";

#[test]
fn a_return_restores_the_locals() {
    accepted(LOCAL);
    let frame = "{⟨f.a⟩} frame@2 {⟨f.a⟩} value with ⟨f.a⟩\n      by sum ⟨f.a⟩";
    let edits = [(frame, "{0} call@2 {⟨f.a⟩} value using 1"), ("assign@1 {⟨f.a⟩}", "assign@1 {0}"), ("{1}", "{0}")];
    let forged = edited(&edited(LOCAL, &edits), &[("bound 1", "bound 0"), ("sum 1", "sum")])
        + "
        summary 13
          by sum ⟨f.a⟩
          by sum
        {0} zero@6 {0} value
        {0} sequence@8 {⟨f.a⟩} value from 7 12 8
        {0} sequence@10 {⟨x⟩} value from 10";
    rejected(&forged, Summary(1), LocalEscapes);
}

#[test]
fn a_local_is_framed_around_calls_but_not_around_its_own_assignments() {
    let around_assignment = edited(LOCAL, &[("frame@2", "frame@4")]);
    rejected(&around_assignment, Step(1, Frame), FactorAssigned);
}

#[test]
fn a_lower_summary_is_proved_before_it_is_used() {
    let from_below = "
        lower 1
        summary 5
        {1} tick@2 {0} lower
        {1} sequence@3 {0} lower from 4
        {1} call@4 {0} lower using 1
        {1} sequence@5 {0} lower from 6";
    accepted(&[ONE_CALL, from_below].concat());
    let forged = "
        program proc f() { f() } f()
        bound 0
        lower 1
        summary 2
        {0} zero@3 {0}
        {1} call@0 {0} lower using 0
        {1} sequence@1 {0} lower from 1
        {1} call@2 {0} lower using 0
        {1} sequence@3 {0} lower from 3";
    rejected(forged, Step(1, Call), NotEarlier(2));
}
