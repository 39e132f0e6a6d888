use crate::notation::{accepted, edited, rejected, unproved};
use tickproof_certificate::Rule::Rounds;
use tickproof_checker::Obligation::{Exit, Iteration, NoRounds};
use tickproof_checker::{Reason::*, Site::Step};

/// The loop pays for ever, and so at least 5. Nothing is said of the whole program.
const PAYS: &str = "
    program while (true) { tick(1) }
    expect 0
    bound 0
    lower 0
    {1 + @depth} tick@0 {@depth} lower
    {5} rounds@1 {0} lower from 0 with 5
      by sum
      by sum
      by sum
    {0} zero@2 {0} value lower
    {0} zero@2 {0} value";

#[test]
fn each_round_adds_no_more_than_it_pays() {
    accepted(PAYS);
    let doubled =
        edited(PAYS, &[("{1 + @depth} tick@0 {@depth}", "{1 + 2*@depth} tick@0 {2*@depth}"), ("{5}", "{10}")]);
    unproved(&doubled, Step(1, Rounds), Iteration, NotIdentical);
}

#[test]
fn the_induction_starts_from_nothing() {
    let ahead = edited(PAYS, &[("{1 + @depth} tick@0 {@depth}", "{2 + @depth} tick@0 {1 + @depth}"), ("{5}", "{6}")]);
    unproved(&ahead, Step(1, Rounds), NoRounds, NotIdentical);
}

#[test]
fn a_loop_that_has_ended_gains_nothing() {
    unproved(&edited(PAYS, &[("(true)", "(x > 0)")]), Step(1, Rounds), Exit, NotIdentical);
}

#[test]
fn the_number_of_rounds_is_an_integer_and_counts_only_if_it_is_not_negative() {
    rejected(&edited(PAYS, &[("with 5", "with 11/2")]), Step(1, Rounds), NotInteger);
    accepted(&edited(PAYS, &[("with 5", "with n"), ("{5}", "{⟨n⟩}")]));
    rejected(&edited(PAYS, &[("with 5", "with n"), ("{5}", "{n}")]), Step(1, Rounds), PreMismatch);
}

#[test]
fn the_rule_is_for_loops_from_below() {
    let forge = |old, new, reason| rejected(&edited(PAYS, &[(old, new)]), Step(1, Rounds), reason);
    forge("rounds@1 {0} lower", "rounds@1 {0}", LowerOnly);
    forge("rounds@1", "rounds@0", WrongCommand);
    forge("rounds@1 {0}", "rounds@1 {0} value", OtherMode);
    forge("rounds@1 {0}", "rounds@1 {@depth}", DepthMentioned);
}

#[test]
fn the_premise_lies_in_no_open_induction() {
    let beside = "
        program while (true) { tick(1) }; proc f() { f() }
        expect 0
        bound 0
        lower 0
        summary 3
        {1 + @depth} tick@0 {@depth} lower
        {0} recursion@2 {0} lower using 0 with 0
        {5} rounds@1 {0} lower from 0 with 5
          by sum
          by sum
          by sum
        {0} sequence@3 {0} lower from 1
        {0} zero@4 {0} value lower
        {0} zero@4 {0} value";
    accepted(beside);
    let (round, call) = ("{1 + @depth} tick@0 {@depth} lower", "{0} recursion@2 {0} lower using 0 with 0");
    let swaps =
        [(round, "ROUND"), (call, round), ("ROUND", call), ("from 1", "from 0"), ("from 0 with", "from 1 with")];
    rejected(&edited(beside, &swaps), Step(2, Rounds), Unsettled);
}
