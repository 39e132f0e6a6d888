use crate::notation::{accepted, edited, rejected, unproved};
use tickproof_certificate::Rule::Loop;
use tickproof_checker::Obligation::{Exit, InvariantSign, Iteration, Summable, WitnessSign};
use tickproof_checker::{Reason::*, Site::Step};

pub const COUNTDOWN: &str = "
    program while (x > 0) { tick(1); x := x - 1 }
    bound ⟨x⟩
    {⟨x - 1⟩} assign@1 {⟨x⟩}
    {1 + ⟨x - 1⟩} tick@0 {⟨x - 1⟩}
    {1 + ⟨x - 1⟩} sequence@2 {⟨x⟩} from 1 0
    {⟨x⟩} loop@3 {0} from 2
      by sum ⟨x⟩
      by split x - 1; sum; sum
      by split x - 1; sum; sum ⟨x⟩
    {⟨x⟩} sequence@4 {0} from 3";

/// The lower half of the exact bound on [`COUNTDOWN`].
pub const FROM_BELOW: &str = "
    lower max(0, x)
    {⟨x - 1⟩} assign@1 {⟨x⟩} lower
    {1 + ⟨x - 1⟩} tick@0 {⟨x - 1⟩} lower
    {1 + ⟨x - 1⟩} sequence@2 {⟨x⟩} lower from 6 5
    {⟨x - 1⟩^2} assign@1 {⟨x⟩^2} value
    {⟨x - 1⟩^2} tick@0 {⟨x - 1⟩^2} value
    {⟨x - 1⟩^2} sequence@2 {⟨x⟩^2} value from 9 8
    {⟨x⟩} loop@3 {0} lower from 7 10
      by sum ⟨x⟩
      by split x - 1; sum; sum
      by split x - 1; sum; split x; sum 1 ~ -x; sum
      by sum ⟨x⟩^2
      by split x - 1; sum 1 ~ x - 1; sum
    {⟨x⟩} sequence@4 {0} lower from 11";

#[test]
fn an_iteration_must_keep_the_invariant() {
    accepted(COUNTDOWN);
    let dearer = edited(COUNTDOWN, &[("tick(1)", "tick(2)"), ("{1 + ", "{2 + ")]);
    unproved(&dearer, Step(3, Loop), Iteration, NotIdentical);
    unproved(&edited(&dearer, &[("(x > 0)", "(x > 0) invariant ⟨x⟩")]), Step(3, Loop), Iteration, NotIdentical);
    unproved(&edited(COUNTDOWN, &[("x > 0", "x >= 0")]), Step(3, Loop), Iteration, NotIdentical);
}

#[test]
fn a_negative_invariant_is_rejected() {
    let forged = "
        program while (true) { tick(1); x := x - 1 }
        bound x
        {x - 1} assign@1 {x}
        {x} tick@0 {x - 1}
        {x} sequence@2 {x} from 1 0
        {x} loop@3 {0} from 2
          by sum x
          by sum
          by sum
        {x} sequence@4 {0} from 3";
    unproved(forged, Step(3, Loop), InvariantSign, NegativeWeight);
}

#[test]
fn the_premise_is_about_the_whole_body_and_the_invariant() {
    let half = edited(COUNTDOWN, &[("tick(1)", "tick(2)"), ("{1 + ", "{2 + "), ("{0} from 2", "{0} from 0")]);
    rejected(&half, Step(3, Loop), OtherCommand);
    let once = "
        program while (true) { tick(1) }
        bound 1
        {1} tick@0 {0}
        {1} loop@1 {0} from 0
          by sum 1
          by sum
          by sum
        {1} sequence@2 {0} from 1";
    rejected(once, Step(1, Loop), PostMismatch);
    rejected(&edited(once, &[("tick@0 {0}", "tick@0 {1} value")]), Step(1, Loop), OtherMode);
    rejected(&edited(once, &[(" from 0", "")]), Step(1, Loop), PremiseCount(1));
}

#[test]
fn only_an_assertion_in_the_source_is_assumed() {
    let control = "
        program while [x > 0 && false] (y > 0) { tick(1) }
        expect 1
        bound 0
        {0} tick@0 {0} value
        {0} loop@1 {1} value from 0
          by sum
          by sum
          by sum
        {0} sequence@2 {1} value from 1";
    accepted(control);
    unproved(&edited(control, &[("[x > 0 && false] ", "")]), Step(1, Loop), Exit, NotIdentical);
}

#[test]
fn both_sides_can_be_proved_of_one_loop() {
    let theorem = accepted(&[COUNTDOWN, FROM_BELOW].concat());
    assert_eq!(theorem.lower(), Some(theorem.upper().unwrap()));
}

#[test]
fn a_lower_invariant_is_at_most_one_more_iteration() {
    let slack = edited(COUNTDOWN, &[("sum; sum\n", "sum 1/2; sum\n")]);
    let cheaper = edited(&(slack + FROM_BELOW), &[("tick(1)", "tick(1/2)"), ("{1 + ", "{1/2 + ")]);
    unproved(&cheaper, Step(11, Loop), Iteration, NotIdentical);
}

/// L = 1 is a fixed point of a loop that costs nothing, but not the least.
const IDLE: &str = "
    program while (true) { skip }
    bound 0
    lower 1
    {0} zero@2 {0}
    {1} skip@0 {1} lower
    {1} skip@0 {1} value
    {1} loop@1 {0} lower from 1 2
      by sum 1
      by sum
      by sum
      by sum 1
      by sum
    {1} sequence@2 {0} lower from 3";

#[test]
fn a_lower_invariant_needs_a_true_witness() {
    accepted(&edited(IDLE, &[("{1}", "{0}"), ("lower 1", "lower 0"), ("sum 1", "sum")]));
    unproved(IDLE, Step(3, Loop), Summable, NotIdentical);
    let witness = "{1} skip@0 {1} value";
    let forge = |edit, reason| rejected(&edited(IDLE, &[edit]), Step(3, Loop), reason);
    forge(("from 1 2", "from 1"), PremiseCount(2));
    forge((witness, "{0} zero@0 {1} value lower"), OtherSide);
    forge((witness, "{0} zero@1 {0} value"), OtherCommand);
    forge((witness, "{1} skip@0 {1}"), OtherMode);
    let falling = [("{ skip }", "{ x := x - 1 }"), (witness, "{x - 1} skip@0 {x} value"), ("skip@", "assign@")];
    unproved(&edited(IDLE, &falling), Step(3, Loop), WitnessSign, NotIdentical);
}

#[test]
fn a_lower_invariant_is_zero_where_the_assertion_fails() {
    let control = "
        program while [true] (false) { skip }
        expect 1
        bound 1
        lower 1
        {1} frame@2 {1} value with 1
          by sum 1
        {1} skip@0 {1} value lower
        {0} zero@0 {0} value
        {1} loop@1 {1} value lower from 1 2
          by sum 1
          by sum
          by sum
          by sum
          by sum
        {1} sequence@2 {1} value lower from 3";
    accepted(control);
    unproved(&edited(control, &[("[true]", "[x > 0]")]), Step(3, Loop), Exit, NotIdentical);
}

/// The martingale betting strategy takes two rounds on average. For any `share`, the function
/// `share·b + r + 2` under the guard is a fixed point of its loop.
fn martingale(share: &str) -> String {
    let body = |f: &str, flags: &str, first: usize| {
        let at = |r: &str, b: &str| f.replace('R', r).replace('B', b);
        let mean = |r| format!("({})/2 + ({})/2", at(r, "0"), at(r, "(2*b)"));
        let (post, middle, pre) = (at("r", "b"), mean("r"), mean("(r + 1)"));
        let [won, lost, bet, counted] = [0, 1, 2, 3].map(|offset| first + offset);
        format!(
            "{{{}}} assign@2 {{{post}}} {flags}
             {{{}}} assign@3 {{{post}}} {flags}
             {{{middle}}} random@4 {{{post}}} {flags} from {won} {lost}
             {{{pre}}} assign@1 {{{middle}}} {flags}
             {{{pre}}} sequence@5 {{{post}}} {flags} from {counted} {bet}",
            at("r", "0"),
            at("r", "(2*b)"),
        )
    };
    let (upper, lower) = ("r + [b > 0] * 2", format!("r + [b > 0] * ({share} * b + 2)"));
    format!(
        "program assume(r >= 0); while (b > 0) {{ r := r + 1; {{ b := 0 }} [1/2] {{ b := 2*b }} }}
         expect r
         bound [r >= 0] * ({upper})
         lower [r >= 0] * ({lower})
         support r at 12 13 10 2 8 4 6
           by sum ⟨r⟩
           by sum 1 ~ r | 1
         {}
         {{{upper}}} loop@6 {{⟨r⟩}} value from 4
           by sum 1 ~ r | [b > 0] * 2
           by split b - 1; sum; sum
           by split b - 1; sum; sum
         {{[r >= 0] * ({upper})}} assume@0 {{{upper}}} value
         {{[r >= 0] * ({upper})}} sequence@7 {{⟨r⟩}} value from 6 5
         {}
         {}
         {{{lower}}} loop@6 {{⟨r⟩}} value lower from 12 17
           by split b - 1; sum 1 ~ r | 2 | {share} ~ b; sum 1 ~ r
           by split b - 1; sum; sum
           by split b - 1; sum; sum
           by split b - 1; sum 2 ~ r | 6 | 1 ~ b; sum
           by split b - 1; sum; sum
         {{[r >= 0] * ({lower})}} assume@0 {{{lower}}} value lower
         {{[r >= 0] * ({lower})}} sequence@7 {{⟨r⟩}} value lower from 19 18",
        body("R + [B > 0] * 2", "value", 0),
        body(&format!("R + [B > 0] * ({share} * B + 2)"), "value lower", 8),
        body("[B > 0] * (2*R + 6 + B)", "value", 13),
    )
}

#[test]
fn a_fixed_point_that_grows_with_the_stake_is_no_lower_bound() {
    accepted(&martingale("0"));
    unproved(&martingale("1/4"), Step(18, Loop), Summable, NotIdentical);
}
