//! Signed and conditional expectations, and the ways to combine their parts wrongly.

use crate::notation::{accepted, edited, rejected, unproved};
use tickproof_certificate::Side;
use tickproof_certificate::syntax::{Query, Valuation};
use tickproof_checker::Obligation::{Combined, Exact, Passing, Splitting};
use tickproof_checker::Reason::*;
use tickproof_checker::Site::Claim;

/// A part about a program whose one core command has this rule, with the same bound from both sides.
fn part(program: &str, query: &str, (rule, mode): (&str, &str), [post, pre]: [&str; 2]) -> String {
    format!(
        "=== program {program}\n{query}\nbound {pre}\nlower {pre}
         {{{pre}}} {rule}@0 {{{post}}} {mode}\n{{{pre}}} sequence@1 {{{post}}} {mode} from 0
         {{{pre}}} {rule}@0 {{{post}}} {mode} lower\n{{{pre}}} sequence@1 {{{post}}} {mode} lower from 2\n"
    )
}

fn reward() -> String {
    let paid = |query, amount| part("charge(-2)", query, ("tick", ""), ["0", amount]);
    let claim = "program charge(-2)\nnet_cost\nbound -2\nlower -2\ncombination 0 1\nby sum\nby sum\nexact\nby sum\n";
    [claim, &paid("debits", "0"), &paid("credits", "2")].concat()
}

#[test]
fn a_net_cost_is_the_debits_less_the_credits() {
    let theorem = accepted(&reward());
    let best = theorem.best_at(&Query::NetCost, &Valuation::new(), Side::Upper).unwrap();
    assert!(theorem.is_exact() && best.value(&Valuation::new()).unwrap().to_string() == "-2");
    unproved(&edited(&reward(), &[("bound -2", "bound -3")]), Claim, Combined, NotIdentical);
    unproved(&edited(&reward(), &[("lower -2", "lower -1")]), Claim, Combined, NotIdentical);
    unproved(
        &edited(&reward(), &[("lower -2", "lower -3"), ("by sum\nexact", "by sum 1\nexact")]),
        Claim,
        Exact,
        NotIdentical,
    );
    rejected(&edited(&reward(), &[("lower -2\n", "")]), Claim, LowerUnpaired);
}

#[test]
fn the_parts_are_the_right_ones() {
    rejected(&edited(&reward(), &[("combination 0 1", "combination 1 0")]), Claim, OtherQuantity);
    rejected(&edited(&reward(), &[("combination 0 1", "combination 0 1 1")]), Claim, OtherQuantity);
    rejected(&edited(&reward(), &[("combination 0 1", "combination 0 2")]), Claim, UnknownPart(2));
    rejected(&edited(&reward(), &[("combination 0 1", "support 1 at 3\nby sum 1\ncombination 0 1")]), Claim, Fields);
    rejected("program charge(-2)\nnet_cost\nbound 0\n{0} zero@1 {0}", Claim, Fields);
}

#[test]
fn a_part_speaks_of_every_store_of_the_claim() {
    let credits = "=== program charge(x)\ncredits\nat x=1\nbound 0
        {⟨-x⟩} tick@1 {0}\n{0} assign@0 {⟨-x⟩}\n{0} sequence@2 {0} from 1 0";
    let claim = "program charge(x)\nnet_cost\nat x=1\nbound ⟨x⟩\nlower ⟨x⟩\ncombination 0 1\nby sum\nby sum\n";
    let at_one = [claim, &part("charge(x)", "debits", ("tick", ""), ["0", "⟨x⟩"]), credits].concat();
    accepted(&at_one);
    rejected(&edited(&at_one, &[("net_cost\nat x=1", "net_cost\nat x=-1")]), Claim, OtherStores);
    rejected(&edited(&at_one, &[("net_cost\nat x=1", "net_cost")]), Claim, OtherStores);
}

#[test]
fn a_charge_leaves_no_plain_cost_and_an_observation_no_cost_at_all() {
    let free = "program tick(0)\nbound 0\n{0} tick@0 {0}\n{0} sequence@1 {0} from 0";
    accepted(free);
    rejected(&edited(free, &[("tick(0)", "charge(-1)")]), Claim, Unsuited);
    rejected(&edited(free, &[("tick(0)", "observe(true)"), ("tick@", "assume@")]), Claim, Unsuited);
}

#[test]
fn a_value_is_the_difference_of_its_parts() {
    let value = |text: &str| {
        let norm = &format!("⟨{text}⟩");
        part("skip", &format!("expect {text}"), ("skip", "value"), [norm, norm])
    };
    let claim = "program skip\nmean x\nbound ⟨x⟩ - ⟨-x⟩\ncombination 0 1
        by split x; split -x; sum 1 ~ x; sum; sum
        by split x; split -x; sum 1 ~ -x; sum; sum
        by sum\n";
    let mean = [claim, &value("x"), &value("-x")].concat();
    accepted(&mean);
    // The positive part alone is not the value.
    unproved(&[claim, &value("x"), &value("0")].concat(), Claim, Splitting, NotIdentical);
    unproved(&edited(&mean, &[("mean x", "mean x - 1")]), Claim, Splitting, NotIdentical);
}

#[test]
fn the_worst_adversary_may_take_no_reward() {
    let text = "program { charge(-2) } <> { skip }
        net_cost\nbound 0\ncombination 0 1\nby sum
        === program { charge(-2) } <> { skip }\ndebits\nbound 0
        {0} tick@0 {0}\n{0} skip@1 {0}\n{0} demonic@2 {0} from 0 1\n{0} sequence@3 {0} from 2
        === program { charge(-2) } <> { skip }\ncredits\nbound 2\nlower 2
        {2} tick@0 {0}\n{0} skip@1 {0}\n{2} demonic@2 {0} from 0 1\n{2} sequence@3 {0} from 2
        {2} tick@0 {0} lower\n{0} skip@1 {0} lower\n{2} demonic@2 {0} lower from 4 5\n{2} sequence@3 {0} lower from 6";
    accepted(text);
    unproved(&edited(text, &[("net_cost\nbound 0", "net_cost\nbound -2")]), Claim, Combined, NotIdentical);
}

/// The expectation of 1, given an observation that holds with this value, 1 or 0.
fn observed(holds: u8) -> String {
    let (program, fails) = (format!("observe({})", holds == 1), 1 - holds);
    let value = |text: &str, pre: &str| part(&program, &format!("expect {text}"), ("assume", "value"), [text, pre]);
    let rejections = format!(
        "=== program {program}\nrejections\nbound {fails}
         {{0}} assume@0 {{0}}\n{{{fails}}} tick@1 {{0}}\n{{{fails}}} sequence@2 {{0}} from 1 0\n{{{fails}}} sequence@3 {{0}} from 2"
    );
    let claim =
        format!("program {program}\nmean 1\nbound {holds}\ncombination 0 1 2\nby sum\nby sum\nby sum\nby sum\n");
    [claim, value("1", &holds.to_string()), value("0", "0"), rejections].concat()
}

#[test]
fn a_conditional_expectation_needs_a_run_that_passes() {
    accepted(&observed(1));
    unproved(&observed(0), Claim, Passing, NotIdentical);
    rejected(&edited(&observed(1), &[("combination 0 1 2", "combination 0 1")]), Claim, OtherQuantity);
    rejected(&edited(&observed(1), &[("combination 0 1 2", "combination 0 1 1")]), Claim, OtherQuantity);
    rejected(&observed(1).replacen("observe(true)", "{ observe(true) } <> { skip }", 1), Claim, Unsuited);
}

#[test]
fn the_value_is_split_in_every_final_store_whatever_the_first() {
    let value =
        |text: &str, pre| part("x := 0", &format!("expect {text}"), ("assign", "value"), [&format!("⟨{text}⟩"), pre]);
    let claim = "program x := 0\nmean x\nat x=1\nbound 1\nlower 1\ncombination 0 1
        by split x - 1; split 1 - x; sum 1 ~ 1 - x; sum; sum
        by split x - 1; split 1 - x; sum 1 ~ x - 1; sum; sum
        by sum\nby sum\n";
    unproved(&[claim, &value("1", "1"), &value("0", "0")].concat(), Claim, Splitting, NotIdentical);
}

#[test]
fn a_tick_earns_no_credit() {
    let text = "program tick(x); charge(0)\ncredits\nbound 0\n{0} table@2 {0}\nby";
    accepted(text);
    rejected(
        &edited(text, &[("tick(x)", "charge(x)")]),
        tickproof_checker::Site::Step(0, tickproof_certificate::Rule::Table),
        ProofCount(1),
    );
}
