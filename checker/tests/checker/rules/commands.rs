use crate::notation::{accepted, edited, rejected, unproved};
use tickproof_certificate::Rule;
use tickproof_checker::Obligation::{Difference, EmptyRange, Mean};
use tickproof_checker::{Reason::*, Site::Step};

/// One command and one rule, for the cost or else for the value of `expect`.
fn single(command: &str, rule: Rule, expect: Option<&str>, bound: &str) -> String {
    let rule = format!("{rule:?}").to_lowercase();
    let (query, rest) =
        expect.map_or((String::new(), "{0}".into()), |e| (format!("expect {e}"), format!("{{⟨{e}⟩}} value")));
    format!(
        "program {command}
         {query}
         bound {bound}
         {{{bound}}} {rule}@0 {rest}
         {{{bound}}} sequence@1 {rest} from 0"
    )
}

#[test]
fn the_pre_expectation_is_the_transformers() {
    for (command, rule, expect, truth, forged) in [
        ("skip", Rule::Skip, Some("x"), "⟨x⟩", "x"),
        ("halt", Rule::Halt, Some("x"), "0", "-1"),
        ("tick(3/2)", Rule::Tick, None, "3/2", "0"),
        ("tick(x)", Rule::Tick, None, "⟨x⟩", "x"),
        ("tick(x)", Rule::Tick, Some("1"), "1", "0"),
        ("assume(x > 0)", Rule::Assume, Some("1"), "[x > 0]", "[x > 1]"),
        ("x := x + y", Rule::Assign, Some("x"), "⟨x + y⟩", "⟨x⟩"),
        // The mean of a norm is not the norm of the mean.
        ("x := unif(-1, 1)", Rule::Draw, Some("x"), "1/3", "0"),
        ("x := unif(2, 2)", Rule::Draw, Some("x"), "2", "0"),
        ("x := unif(5, 1)", Rule::Draw, Some("1"), "0", "-1"),
        ("x := ber(1/10^12)", Rule::Draw, Some("x"), "1/10^12", "0"),
        ("x := bin(4, 1/3)", Rule::Draw, Some("x^2"), "8/3", "16/9"),
        ("x := hyper(10, 4, 3)", Rule::Draw, Some("[x == 2]"), "3/10", "36/125"),
    ] {
        accepted(&single(command, rule, expect, truth));
        rejected(&single(command, rule, expect, forged), Step(0, rule), PreMismatch);
    }
}

#[test]
fn a_rule_applies_to_its_own_command_only() {
    use Rule::*;
    for rule in [Skip, Halt, Assume, Assign, Draw, Sequence, If, Random, Demonic, Loop] {
        rejected(&single("tick(1)", rule, None, "0"), Step(0, rule), WrongCommand);
    }
    rejected(&single("x := x + 1", Tick, Some("x"), "⟨x⟩"), Step(0, Tick), WrongCommand);
    let call = edited(&single("tick(1)", Call, None, "0"), &[("call@0 {0}", "call@0 {0} using 0")]);
    rejected(&call, Step(0, Call), WrongCommand);
}

#[test]
fn only_a_constant_range_is_enumerated() {
    rejected(&single("x := unif(0, n)", Rule::Draw, Some("x"), "0"), Step(0, Rule::Draw), VariableRange);
    rejected(&single("x := unif(n, 0)", Rule::Draw, Some("-x"), "0"), Step(0, Rule::Draw), VariableRange);
}

#[test]
fn a_rule_takes_nothing_that_it_does_not_use() {
    let control = single("skip", Rule::Skip, None, "0");
    accepted(&control);
    for surplus in ["skip@0 {0} with 1", "skip@0 {0} using 0"] {
        rejected(&edited(&control, &[("skip@0 {0}", surplus)]), Step(0, Rule::Skip), Operand);
    }
    rejected(&(control + "\n{0} skip@0 {0} from 0 1"), Step(2, Rule::Skip), PremiseCount(0));
}

const SEQUENCE: &str = "
    program x := x + 1; tick(x)
    bound ⟨x + 1⟩
    {⟨x⟩} tick@1 {0}
    {⟨x + 1⟩} assign@0 {⟨x⟩}
    {⟨x + 1⟩} sequence@2 {0} from 1 0";

#[test]
fn a_sequence_chains_all_its_parts_in_order() {
    accepted(SEQUENCE);
    let forge = |edits, reason| rejected(&edited(SEQUENCE, edits), Step(2, Rule::Sequence), reason);
    forge(&[("⟨x + 1⟩", "0"), ("assign@0 {⟨x⟩}", "assign@0 {0}")], PostMismatch);
    forge(&[("⟨x + 1⟩", "⟨x⟩"), ("{⟨x⟩} assign@0 {⟨x⟩}", "{0} assign@0 {0}"), ("from 1 0", "from 0 1")], OtherCommand);
    forge(&[("⟨x + 1⟩", "0"), ("assign@0 {⟨x⟩}", "assign@0 {0}"), ("from 1 0", "from 1")], PremiseCount(2));
    let free = [("⟨x + 1⟩", "0"), ("⟨x⟩", "0"), ("tick@1 {0}", "tick@1 {0} value")];
    forge(&free, OtherMode);
    let from_below = [("⟨x + 1⟩", "0"), ("⟨x⟩", "0"), ("tick@1 {0}", "zero@1 {0} lower")];
    forge(&from_below, OtherSide);
}

/// A choice between `tick(1)` and `tick(3)`.
fn choice(command: &str, rule: Rule, bound: &str, premises: &str) -> String {
    let rule = format!("{rule:?}").to_lowercase();
    format!(
        "program {command}
         bound {bound}
         {{1}} tick@0 {{0}}
         {{3}} tick@1 {{0}}
         {{{bound}}} {rule}@2 {{0}} from {premises}
         {{{bound}}} sequence@3 {{0}} from 2"
    )
}

#[test]
fn a_choice_weighs_both_its_branches() {
    for (command, rule, truth, forged) in [
        ("if (x > 0) { tick(1) } else { tick(3) }", Rule::If, "3 + [x > 0] * -2", "1 + [x > 0] * 2"),
        ("{ tick(1) } [1/4] { tick(3) }", Rule::Random, "5/2", "3/2"),
        ("{ tick(1) } <> { tick(3) }", Rule::Demonic, "3", "2"),
    ] {
        accepted(&choice(command, rule, truth, "0 1"));
        rejected(&choice(command, rule, forged, "0 1"), Step(2, rule), PreMismatch);
        rejected(&choice(command, rule, forged, "1 0"), Step(2, rule), OtherCommand);
        rejected(&choice(command, rule, "1", "0 0"), Step(2, rule), OtherCommand);
        rejected(&choice(command, rule, "1", "0"), Step(2, rule), PremiseCount(2));
    }
}

#[test]
fn from_below_the_demon_takes_either_branch() {
    let upper = choice("{ tick(1) } <> { tick(3) }", Rule::Demonic, "3", "0 1");
    let both = |premise: &str, lower: &str| {
        format!(
            "{upper}
             lower {lower}
             {premise}
             {{{lower}}} demonic@2 {{0}} lower from 4
             {{{lower}}} sequence@3 {{0}} lower from 5"
        )
    };
    accepted(&both("{1} tick@0 {0} lower", "1"));
    accepted(&both("{3} tick@1 {0} lower", "3"));
    rejected(&both("{3} tick@1 {0} lower", "4"), Step(5, Rule::Demonic), PreMismatch);
    rejected(&both("{4} tick@1 {1} lower", "4"), Step(5, Rule::Demonic), PostMismatch);
}

const TELESCOPE: &str = "
    program x := unif(1, n)
    expect x
    bound [n >= 1] * (n + 1)/2
    lower [n > 0] * (n + 1)/2
    {[n >= 1] * (n + 1)/2} uniform@0 {⟨x⟩} value with x * (x - 1)/2
      by split x - 1; sum; sum
      by split n - 1; sum; sum
      by split n - 1; sum; sum
    {[n >= 1] * (n + 1)/2} sequence@1 {⟨x⟩} value from 0
    {[n > 0] * (n + 1)/2} uniform@0 {⟨x⟩} value lower with (x^2 - x)/2
      by split x - 1; sum; sum
      by split n - 1; sum; sum
      by split n - 1; sum; sum
    {[n > 0] * (n + 1)/2} sequence@1 {⟨x⟩} value lower from 2
    exact
      by sum";

#[test]
fn telescoping_needs_its_three_inequalities() {
    assert!(accepted(TELESCOPE).is_exact());
    let (upper, lower) = ("[n >= 1] * (n + 1)/2", "[n > 0] * (n + 1)/2");
    let forge = |edits: &[_], step, obligation| {
        unproved(&edited(TELESCOPE, edits), Step(step, Rule::Uniform), obligation, NotIdentical)
    };
    forge(&[(upper, "0"), ("x * (x - 1)/2", "0")], 0, Difference);
    forge(&[(upper, "[n >= 1] * n/2")], 0, Mean);
    forge(&[(upper, "(n + 1)/2")], 0, EmptyRange);
    forge(&[(lower, "[n > 0] * (n + 1)"), ("(x^2 - x)/2", "x^2 - x")], 2, Difference);
    forge(&[(lower, "[n > 0] * (n + 2)/2")], 2, Mean);
    forge(&[(lower, "[n >= 0] * (n + 1)/2")], 2, EmptyRange);
}

#[test]
fn telescoping_is_for_uniform_draws_and_needs_a_witness() {
    rejected(&edited(TELESCOPE, &[("unif(1, n)", "bin(9, 1)")]), Step(0, Rule::Uniform), WrongCommand);
    rejected(&single("x := unif(1, n)", Rule::Uniform, Some("x"), "0"), Step(0, Rule::Uniform), Operand);
}

#[test]
fn both_branches_bound_a_choice_from_below() {
    let both = "
        program { tick(x) } <> { tick(y) }
        bound max(⟨x⟩, ⟨y⟩)
        lower max(⟨x⟩, ⟨y⟩)
        {⟨x⟩} tick@0 {0}
        {⟨y⟩} tick@1 {0}
        {max(⟨x⟩, ⟨y⟩)} demonic@2 {0} from 0 1
        {max(⟨x⟩, ⟨y⟩)} sequence@3 {0} from 2
        {⟨x⟩} tick@0 {0} lower
        {⟨y⟩} tick@1 {0} lower
        {max(⟨x⟩, ⟨y⟩)} demonic@2 {0} lower from 4 5
        {max(⟨x⟩, ⟨y⟩)} sequence@3 {0} lower from 6";
    accepted(both);
    let summed = edited(both, &[("{max(⟨x⟩, ⟨y⟩)} demonic@2 {0} lower", "{⟨x⟩ + ⟨y⟩} demonic@2 {0} lower")]);
    rejected(&summed, Step(6, tickproof_certificate::Rule::Demonic), PreMismatch);
}
