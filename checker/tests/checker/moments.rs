//! Moments, whose proofs are about the metered program, and tails.

use crate::notation::{accepted, edited, rejected, unproved};
use tickproof_certificate::Rule::{Assign, Markov, Sequence, Tick};
use tickproof_certificate::limits::{self, PARTS};
use tickproof_certificate::syntax::Query;
use tickproof_checker::Site::{Claim, Program, Step};
use tickproof_checker::{Obligation, Reason::*};

/// The cost is 2 and the run halts, or it is 0. The mean is 1, and the second moment 2.
pub const SQUARE: &str = "
    program { tick(2); halt } [1/2] { skip }
    moment 2
    bound 2
    term ⟨4*@cost + 4⟩
    {0} halt@5 {0}
    {0} assign@3 {0}
    {$0} tick@2 {0}
    {$0} sequence@4 {0} from 2 1
    {$0} sequence@6 {0} from 3 0
    {0} skip@7 {0}
    {$0/2} random@8 {0} from 4 5
    {$0/2} tick@1 {$0/2}
    {2} assign@0 {$0/2}
    {2} sequence@9 {0} from 8 7 6";

#[test]
fn a_moment_is_the_cost_of_the_metered_program() {
    let theorem = accepted(SQUARE);
    assert_eq!(theorem.query(), &Query::Moment(2));
    assert_eq!(theorem.program().places().len(), 6);
}

#[test]
fn the_square_of_the_mean_is_no_second_moment() {
    let squared = edited(SQUARE, &[("bound 2", "bound 1"), ("{2}", "{1}"), ("⟨4*@cost + 4⟩", "2")]);
    rejected(&squared, Step(2, Tick), PreMismatch);
    rejected(&edited(SQUARE, &[("bound 2", "bound 1")]), Claim, OtherBound);
}

#[test]
fn a_run_that_halts_counts() {
    let dropped = edited(SQUARE, &[("{$0} sequence@6", "{0} sequence@6")]);
    rejected(&dropped, Step(4, Sequence), PreMismatch);
}

#[test]
fn the_counter_starts_at_zero() {
    let from_minus_one = edited(SQUARE, &[("bound 2", "bound 0"), ("{2}", "{0}")]);
    rejected(&from_minus_one, Step(8, Assign), PreMismatch);
    let unset = edited(SQUARE, &[("from 8 7 6", "from 7 6")]);
    rejected(&unset, Step(9, Sequence), PremiseCount(3));
}

#[test]
fn the_counter_is_none_of_the_program_s_variables() {
    let own_cost = edited(SQUARE, &[("skip }", "cost := 0 }"), ("skip@7", "assign@7")]);
    accepted(&own_cost);
    rejected(&edited(&own_cost, &[("@cost", "cost")]), Step(2, Tick), PreMismatch);
    let error = crate::notation::error(&edited(&own_cost, &[("cost := 0", "@cost := 0")]));
    assert!(matches!(error.reason, Syntax { .. }), "{error}");
}

#[test]
fn a_counter_of_fractions_is_not_rounded() {
    let rounding = "
        program tick(1)
        moment 1
        bound 1
        {1} table@5 {0}
          by
        {0} zero@3 {0}
        {[@cost > 0] * (@cost - 1)} weaken@3 {0} from 1
          by sum
          by split @cost - 1; sum 1 ~ @cost - 1; sum";
    accepted(rounding);
    let halves = edited(rounding, &[("tick(1)", "tick(1/2)")]);
    unproved(&halves, Step(2, tickproof_certificate::Rule::Weaken), Obligation::WeakerPre, NotIdentical);
}

pub const EXPONENTIAL: &str = "
    program { tick(2); halt } [1/2] { skip }
    exponential 3 1
    bound 5
    {5} table@9 {0}
      by";

#[test]
fn an_exponential_moment_is_bounded_from_above_only() {
    accepted(EXPONENTIAL);
    // Each tick is rounded up, so 5 is right for the metered program, and above the truth.
    let rounded = edited(EXPONENTIAL, &[("tick(2)", "tick(3/2)")]);
    accepted(&rounded);
    rejected(&(rounded + "\nlower 5\n{5} table@9 {0} lower\nby"), Claim, UpperOnly);
    let less = edited(EXPONENTIAL, &[("tick(2)", "tick(3/2)"), ("5", "2")]) + "\nby sum";
    unproved(&less, Step(0, tickproof_certificate::Rule::Table), Obligation::Entry, NotIdentical);
}

pub fn tail(threshold: &str, bound: &str, moments: &str) -> String {
    format!(
        "
         program {{ tick(2); halt }} [1/2] {{ skip }}
         tail {threshold}
         bound {bound}
         {{{bound}}} markov@5 {{0}}
           by sum
         === {moments}"
    )
}

#[test]
fn a_tail_is_the_least_of_markov_s_bounds() {
    let both = [SQUARE, EXPONENTIAL].join("\n=== ");
    for (threshold, bound) in [("2", "1/2"), ("4", "5/81"), ("1", "1"), ("0", "1"), ("-2", "1"), ("5/2", "8/25")] {
        accepted(&tail(threshold, bound, &both));
    }
    // At 0 and below, dividing by the threshold's square would give less than the true 1.
    for (threshold, bound) in [("2", "1/4"), ("0", "0"), ("-2", "1/2")] {
        unproved(&tail(threshold, bound, &both), Step(0, Markov), Obligation::Markov, NotIdentical);
    }
}

#[test]
fn a_tail_rests_on_accepted_moments_of_its_own_program() {
    let free = "\nprogram skip\nmoment 1\nbound 0\n{0} table@3 {0}\nby";
    accepted(free);
    rejected(&tail("2", "0", free), Program, ForeignPart);
    let value = edited(
        EXPONENTIAL,
        &[
            ("exponential 3 1", "expect 0"),
            ("bound 5", "bound 0"),
            ("{5} table@9 {0}\n      by", "{0} zero@5 {0} value"),
        ],
    );
    accepted(&tail("2", "1", &value));
    unproved(&tail("2", "0", &value), Step(0, Markov), Obligation::Markov, NotIdentical);
    rejected(&tail("2", "1/4", &edited(SQUARE, &[("bound 2", "bound 1")])), Claim, OtherBound);
    let many = vec![SQUARE; PARTS + 1].join("\n=== ");
    rejected(&tail("2", "1/2", &many), Claim, Limit(limits::Limit::Parts));
}

#[test]
fn a_tail_has_one_markov_step() {
    let control = tail("2", "1/2", SQUARE);
    let forge = |old, new, site, reason| rejected(&edited(&control, &[(old, new)]), site, reason);
    forge("markov@5", "zero@5", Claim, TailShape);
    forge("by sum\n", "by sum\n{0} zero@0 {0} value\n", Claim, TailShape);
    forge("bound 1/2", "bound 1/2\nsummary 0", Claim, TailShape);
    forge("markov@5", "markov@4", Claim, OtherCommand);
    forge("markov@5 {0}", "markov@5 {0} value", Claim, WrongMode);
    forge("markov@5 {0}", "markov@5 {0} with 1", Claim, Operand);
    forge("markov@5 {0}", "markov@5 {0} piece 0 above 0", Claim, Operand);
    forge("markov@5 {0}", "markov@5 {0} from 0", Claim, PremiseCount(0));
    forge("by sum\n", "\n", Step(0, Markov), ProofCount(1));
    forge("bound 1/2", "bound 1/2\nlower 1/2", Claim, UpperOnly);
    forge("by sum\n", "by sum\nexact\nby sum\n", Claim, LowerUnpaired);
    forge("markov@5 {0}", "markov@5 {1}", Step(0, Markov), PostMismatch);
    forge("bound 1/2", "bound 0", Step(0, Markov), OtherBound);
    forge("tail 2", "", Step(0, Markov), TailShape);
}
