use crate::notation::{accepted, edited, rejected, unproved};
use tickproof_certificate::{Rule, limits};
use tickproof_checker::Obligation::{self, Entry, InRange, InvariantSign, Iteration, Summable, WitnessSign};
use tickproof_checker::{Reason, Reason::*, Site};

const TABLE: Site = Site::Step(0, Rule::Table);

/// Flips until two heads in a row.
const TWO_HEADS: &str = "
    program x := 0; while (x < 2) { tick(1); { x += 1 } [1/2] { x := 0 } }
    bound 6
    {6} table@7 {0}
      by table 6 x | 0 = 6 | 1 = 4 | 2 = 0";

const FROM_BELOW: &str = "
    lower 6
    {6} table@7 {0} lower
      by table 6 x | 0 = 6 ~ 32 | 1 = 4 ~ 20 | 2 = 0 ~ 0";

/// A goal that is not evident takes a proof. This one is wrong for any goal but 0.
#[track_caller]
fn false_goal(text: &str, site: Site, obligation: Obligation, goals: usize) {
    unproved(&format!("{text}{}", "\nby sum".repeat(goals)), site, obligation, NotIdentical);
}

#[test]
fn a_table_bounds_from_both_sides() {
    assert!(accepted(&[TWO_HEADS, FROM_BELOW, "\nexact\nby sum"].concat()).is_exact());
}

#[test]
fn each_row_is_kept_by_its_round() {
    let less = edited(TWO_HEADS, &[("1 = 4", "1 = 3")]);
    rejected(&less, TABLE, ProofCount(1));
    false_goal(&less, TABLE, Iteration, 1);
    false_goal(&edited(TWO_HEADS, &[("{6}", "{5}"), ("bound 6", "bound 5")]), TABLE, Entry, 1);
    let more = edited(FROM_BELOW, &[("2 = 0 ~ 0", "2 = 1 ~ 1"), ("~ 32", "~ 64"), ("~ 20", "~ 40")]);
    false_goal(&[TWO_HEADS, &more].concat(), Site::Step(1, Rule::Table), Iteration, 1);
}

#[test]
fn a_row_is_not_negative() {
    let forged = "program while (true) { skip }\nbound -1\n{-1} table@2 {0}\nby table 1 | = -1";
    accepted(&edited(forged, &[("-1", "0")]));
    false_goal(forged, TABLE, InvariantSign, 1);
}

#[test]
fn a_lower_row_needs_its_witness() {
    let spinning = "
        program while (true) { skip }
        bound 0
        lower 1
        {0} zero@2 {0}
        {1} table@2 {0} lower
          by table 1 | = 1 ~ 9";
    let site = Site::Step(1, Rule::Table);
    false_goal(spinning, site, Summable, 1);
    rejected(&edited(spinning, &[(" ~ 9", "")]), site, RowShape);
    // This one claims nothing false. A negative witness that falls for ever would pay for any bound.
    let negative = edited(spinning, &[("1 ~ 9", "0 ~ -1"), ("{1}", "{0}"), ("lower 1", "lower 0")]);
    false_goal(&negative, site, WitnessSign, 1);
}

#[test]
fn the_tables_are_complete_and_unambiguous() {
    let forge = |old, new, reason: Reason| rejected(&edited(TWO_HEADS, &[(old, new)]), TABLE, reason);
    forge(" | 1 = 4", "", MissingRow(6));
    forge("x := 0;", "y := 0;", MissingRow(6));
    forge("| 2 = 0", "| 2 = 0 | 2 = 0", Repeated);
    forge("6 x |", "6 x x |", Repeated);
    forge("| 2 = 0", "| 2 2 = 0", RowShape);
    forge("2 = 0", "2 = 0 ~ 0", RowShape);
    forge("table 6", "table 5", OtherLoops);
    forge("by table 6 x | 0 = 6 | 1 = 4 | 2 = 0", "by", OtherLoops);
    forge("2 = 0", "2 = 0; table 6 x", OtherLoops);
    forge("2 = 0", "2 = 0; range x 0 0", MisplacedNode);
    forge("by table", "by sum; table", MisplacedNode);
    forge("by table 6 x | 0 = 6 | 1 = 4 | 2 = 0", "", ProofCount(1));
}

#[test]
fn one_row_may_stand_for_all_other_states() {
    let endless = "
        program x := 0; while (x >= 0) { tick(1); { x += 1 } [1/2] { halt } }
        bound 2
        {2} table@7 {0}
          by table 6 x | 0 = 2 | = 2
          by split x; sum; sum 2";
    accepted(endless);
    unproved(&edited(endless, &[("| = 2", "| = 1")]), TABLE, Iteration, NotIdentical);
    rejected(&edited(endless, &[(" | = 2", "")]), TABLE, MissingRow(6));
    rejected(&edited(endless, &[("| = 2", "| = 2 | = 2")]), TABLE, Repeated);
}

const BOXED: &str = "
    program param p; assume(0 <= x && x <= 1); tick(x)
    bound 0
    expect 0
    support x at 2
      by split x; split 1 - x; sum 1 ~ x; sum; sum
    support 1 - x at 2
      by split x; split 1 - x; sum 1 ~ 1 - x; sum; sum
    {1} table@1 {0}
      by range x 0 1
      by sum 1 ~ x
      by sum 1 ~ 1 - x
    {0} zero@2 {0} value";

#[test]
fn the_box_holds_every_first_state() {
    accepted(BOXED);
    // The supporting invariants rule out 2 and more.
    accepted(&edited(BOXED, &[("range x 0 1", "range x 0 9"), ("by sum 1 ~ 1 - x", "by sum 1 ~ 9 - x")]));
    let narrow = edited(BOXED, &[("range x 0 1", "range x 0 0"), ("{1}", "{0}"), ("by sum 1 ~ 1 - x", "by sum")]);
    unproved(&narrow, TABLE, InRange, NotIdentical);
    unproved(&edited(BOXED, &[("range x 0 1", "range x 1 1")]), TABLE, InRange, NotIdentical);
    rejected(&edited(BOXED, &[("range x 0 1", "range p 0 1")]), TABLE, NotInteger);
    unproved(&edited(BOXED, &[("{1}", "{0}"), ("    {0} zero", "by sum\n{0} zero")]), TABLE, Entry, NotIdentical);
}

/// Requires `bound` to be both an upper and a lower bound, and no less to be an upper one.
#[track_caller]
fn exactly(program: &str, bound: &str, tables: &str) {
    let main = tickproof_certificate::syntax::Program::parse(program).unwrap().main().0;
    let upper = |bound: &str| format!("program {program}\nbound {bound}\n{{{bound}}} table@{main} {{0}}\nby {tables}");
    let lower = if tables.is_empty() {
        format!("\nlower {bound}\n{{{bound}}} table@{main} {{0}} lower\nby")
    } else {
        String::new()
    };
    accepted(&(upper(bound) + &lower));
    false_goal(&upper(&format!("{bound} - 1/100")), TABLE, Entry, 1);
}

#[test]
fn a_run_follows_every_command() {
    exactly("x := unif(1, 4); tick(x - 2)", "3/4", "");
    exactly("x := unif(1, 0); tick(1)", "0", "");
    exactly("x := bin(2, 1/2); assume(x > 0); tick(4)", "3", "");
    exactly("tick(1); halt; tick(1)", "1", "");
    exactly("{ tick(1) } <> { tick(3) } <> { tick(2) }", "3", "");
    exactly("x := 3; { tick(6) } [1/x] { tick(3) }", "4", "");
    exactly("x := 0; tick(1); { tick(6) } [1/x] { tick(3) }", "1", "");
    exactly("x := 1; y := z; z := x; tick(y); tick(z)", "⟨z⟩ + 1", "");
    exactly("if (y > 0) { tick(2) } else { tick(1) }", "2*[y > 0] + [y <= 0]", "");
    exactly("if (y > z) { tick(2) } else { tick(1) }", "2*[y > z] + [y <= z]", "");
    exactly("assume(y > 0); tick(1)", "[y > 0]", "");
    exactly("proc f(a) { if (a > 0) { f(a - 1); tick(a) } } f(3)", "6", "");
    exactly("x := any(1, 2); tick(x)", "2", "table 6 @0 @stop | 1 0 = 2 | 1 1 = 1 | 2 0 = 2");
    exactly("for i := 1 to 2 { tick(n) }", "2*⟨n⟩", "table 4 i | 1 = 2*⟨n⟩ | 2 = ⟨n⟩ | 3 = 0");
    // What cannot happen needs no row.
    exactly("x := 0; while (x < 1) { tick(1); x := {1: 1, 0: 7} }", "1", "table 6 x | 0 = 1 | 1 = 0");
    exactly("x := 0; while [x < 1] (true) { tick(1); x := 1 }; tick(9)", "1", "table 4 x | 0 = 1 | 1 = 0");
}

#[test]
fn a_run_ends_before_the_next_command() {
    let first = "
        program tick(1); tick(5)
        bound 0
        expect 0
        {1} table@0 {0}
          by
        {0} zero@2 {0} value";
    accepted(first);
    let both = edited(first, &[("{1} table@0 {0}", "{6} table@0 {0} lower"), ("by\n", "by\nby sum\n")]);
    unproved(&both, TABLE, Entry, NotIdentical);
}

#[test]
fn a_witness_does_not_count_the_final_term() {
    // The loop ends at once, so its witness need only pay for the row's value.
    accepted(
        "
         program while (false) { skip }
         expect 1
         bound 1
         lower 1
         {1} table@2 {1} value
           by table 1 | = 1
         {1} table@2 {1} value lower
           by table 1 | = 1 ~ 1",
    );
}

#[test]
fn a_run_that_cannot_be_made_is_rejected() {
    let free = |program: &str| {
        let main = tickproof_certificate::syntax::Program::parse(program).unwrap().main().0;
        format!("program {program}\nbound 0\n{{0}} table@{main} {{0}}\nby")
    };
    rejected(&free("x := unif(0, y); tick(x)"), TABLE, VariableRange);
    accepted(&free("proc f() { var i; while (i < 3) { i += 1 } } f()"));
    rejected(&free("proc f() { while (ber(1/2) == 1) {} } f()"), TABLE, Limit(limits::Limit::TermDepth));
    rejected(&free("proc f() { { f() } [1/2] { tick(1) } } f()"), TABLE, Limit(limits::Limit::TermDepth));
    let wide: String = (0..2_000).map(|k| format!("v{k} := 1;")).collect();
    rejected(&free(&format!("proc f() {{ {{ f() }} [1/2] {{}} }} {wide} f()")), TABLE, Limit(limits::Limit::Work));
    rejected(&format!("{} range {} 0 0", free("skip"), "x".repeat(514)), TABLE, Limit(limits::Limit::Name));
    rejected(&free("proc f() { f() } f()"), TABLE, Limit(limits::Limit::Work));
    rejected(&(free("skip") + " range x 0 1000000000000"), TABLE, Limit(limits::Limit::Work));
}

#[test]
fn a_round_counts_only_where_its_assertion_holds() {
    let halting = "
        program x := 0; while [n > 0] (x < 1) { x := 1; tick(1) }
        bound 1
        lower [n > 0]
        {1} table@5 {0}
          by table 4 x | 0 = 1 | 1 = 0
          by split n - 1; sum; sum 1
        {[n > 0]} table@5 {0} lower
          by table 4 x | 0 = [n > 0] ~ [n > 0] | 1 = 0 ~ 0";
    accepted(halting);
    let always = edited(halting, &[("lower [n > 0]", "lower 1"), ("{[n > 0]}", "{1}"), ("[n > 0] ~ [n > 0]", "1 ~ 1")]);
    false_goal(&always, Site::Step(1, Rule::Table), Iteration, 1);
}

#[test]
fn an_entry_does_not_divide_by_zero() {
    let error = crate::notation::error(&edited(TWO_HEADS, &[("1 = 4", "1 = 4/0")]));
    assert!(matches!(error.reason, Syntax { .. }), "{error}");
}
