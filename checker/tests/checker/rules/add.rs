use crate::notation::{accepted, edited, rejected, unproved};
use tickproof_certificate::Rule::{Add, Frame};
use tickproof_checker::Obligation::{FactorSign, PostSign};
use tickproof_checker::Reason::*;
use tickproof_checker::Site::Step;

/// The concluding step is trivial. What is tested is the judgement of the last one.
const HEAD: &str = "
    program { tick(1); x := 0 } [1/2] { x := 1 }
    expect 0
    bound 0
    {0} zero@5 {0} value";

const FROM_BELOW: &str = "
    {1/2} table@4 {0} lower
      by
    {1/2} table@4 {⟨x⟩} value lower
      by
    {1} add@4 {⟨x⟩} lower from 1 2
      by sum
      by sum ⟨x⟩";

/// The certificate's lower steps are not about the whole program, so it has no lower conclusion.
fn without_conclusion(steps: &str) -> String {
    format!("{HEAD}{steps}\nlower 0\n{{0}} zero@5 {{0}} value lower")
}

#[test]
fn lower_bounds_add_without_a_demon() {
    let control = without_conclusion(FROM_BELOW);
    accepted(&control);
    let demonic = edited(&control, &[("[1/2]", "<>"), ("{1} add", "{2} add"), ("{1/2}", "{1}")]);
    rejected(&demonic, Step(3, Add), Demonic);
    accepted(&edited(&demonic, &[("} lower", "}"), ("⟩} value lower", "⟩} value")]));
}

#[test]
fn the_summands_are_those_of_the_premises() {
    let forge = |edits: &[_], reason| rejected(&edited(&without_conclusion(FROM_BELOW), edits), Step(3, Add), reason);
    forge(&[("{1} add", "{2} add")], PreMismatch);
    forge(&[("add@4 {⟨x⟩}", "add@4 {0}")], PostMismatch);
    // The cost counts once.
    forge(&[("{1/2} table@4 {⟨x⟩} value", "{1} table@4 {⟨x⟩}"), ("{1} add", "{3/2} add")], OtherMode);
    forge(&[("add@4 {⟨x⟩} lower", "add@4 {⟨x⟩} value lower")], OtherMode);
    forge(&[("{1/2} table@4 {0} lower", "{9} table@4 {0}"), ("{1} add", "{19/2} add")], OtherSide);
}

#[test]
fn no_summand_is_negative() {
    let cancelling = "
        {1} table@4 {1} value lower
          by
        {0} zero@4 {-1} value lower
        {1} add@4 {0} value lower from 1 2
          by sum 1
          by sum";
    unproved(&without_conclusion(cancelling), Step(3, Add), PostSign, NotIdentical);
    let swapped = edited(cancelling, &[("from 1 2", "from 2 1"), ("by sum 1", "by sum")]);
    unproved(&without_conclusion(&swapped), Step(3, Add), PostSign, NotIdentical);
}

const FRAMED: &str = "
    {1/2} table@4 {⟨x⟩} value lower
      by
    {⟨y⟩/2} frame@4 {⟨y⟩*⟨x⟩} value lower from 1 with ⟨y⟩
      by sum ⟨y⟩
      by sum ⟨x⟩";

#[test]
fn a_factor_is_framed_from_below_with_a_premise() {
    let control = without_conclusion(FRAMED);
    accepted(&control);
    rejected(&edited(&control, &[("⟨y⟩", "⟨x + 9⟩")]), Step(2, Frame), FactorAssigned);
    unproved(&edited(&control, &[("⟨y⟩", "y")]), Step(2, Frame), FactorSign, NegativeWeight);
    // Without a premise it would say that the command ends.
    let bare = "\n{1} frame@4 {1} value lower with 1\nby sum 1";
    rejected(&edited(&without_conclusion(bare), &[("x := 1", "halt")]), Step(1, Frame), UpperOnly);
}
