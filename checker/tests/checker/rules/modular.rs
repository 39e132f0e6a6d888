use crate::notation::{accepted, edited, rejected, unproved};
use tickproof_certificate::Rule::{Concave, Frame, Split, Weaken, Zero};
use tickproof_checker::Obligation::{FactorSign, PostSign, WeakerPost, WeakerPre};
use tickproof_checker::{Reason::*, Site::Step};

const WEAKEN: &str = "
    program skip
    expect 2
    bound 4
    lower 0
    {3} skip@0 {3} value
    {4} weaken@0 {2} value from 0
      by sum 1
      by sum 1
    {4} sequence@1 {2} value from 1
    {1} skip@0 {1} value lower
    {0} weaken@0 {2} value lower from 3
      by sum 1
      by sum 1
    {0} sequence@1 {2} value lower from 4";

#[test]
fn weakening_goes_one_way_on_each_side() {
    accepted(WEAKEN);
    let forge = |edits: &[_], step, goal| unproved(&edited(WEAKEN, edits), Step(step, Weaken), goal, NotIdentical);
    forge(&[("{3}", "{0}"), ("{4}", "{1}"), ("bound 4", "bound 1")], 1, WeakerPost);
    forge(&[("{4}", "{1}"), ("bound 4", "bound 1")], 1, WeakerPre);
    forge(&[("{1}", "{5}"), ("{0}", "{4}"), ("lower 0", "lower 4")], 4, WeakerPost);
    forge(&[("{0}", "{3}"), ("lower 0", "lower 3")], 4, WeakerPre);
}

#[test]
fn weakening_keeps_the_command_the_mode_and_the_side() {
    let claim = |premise: &str, bound: &str| {
        format!(
            "program skip; tick(1)
             bound {bound}
             {premise}
             {{{bound}}} weaken@2 {{0}} from 0
               by sum
               by sum"
        )
    };
    rejected(&claim("{0} skip@0 {0}", "0"), Step(1, Weaken), OtherCommand);
    rejected(&claim("{0} zero@2 {0} value", "0"), Step(1, Weaken), OtherMode);
    rejected(&claim("{0} zero@2 {0} lower", "0"), Step(1, Weaken), OtherSide);
}

#[test]
fn zero_bounds_only_what_is_free() {
    let free = |program: &str, main: usize| format!("program {program}\nbound 0\n{{0}} zero@{main} {{0}}");
    accepted(&free("while (true) { skip }", 2));
    accepted(&free("proc f() { tick(1) } skip", 3));
    rejected(&free("while (true) { tick(1) }", 2), Step(0, Zero), Ticks);
    rejected(&free("proc f() { tick(1) } proc g() { f() } g()", 5), Step(0, Zero), Ticks);
    accepted("program tick(1)\nexpect 0\nbound 0\n{0} zero@1 {0} value");
    rejected("program skip\nexpect 1\nbound 0\n{0} zero@1 {1} value", Step(0, Zero), PostMismatch);
    rejected(&(free("skip", 1) + "\nlower 1\n{1} zero@1 {0} lower"), Step(1, Zero), PreMismatch);
}

const SPLIT: &str = "
    program tick(1); tick(x)
    bound 1 + ⟨x⟩
    {⟨x⟩} tick@1 {0}
    {1} tick@0 {0}
    {⟨x⟩} tick@0 {⟨x⟩} value
    {1 + ⟨x⟩} split@0 {⟨x⟩} from 1 2
    {1 + ⟨x⟩} sequence@2 {0} from 3 0";

#[test]
fn split_adds_the_cost_and_the_value_of_this_very_command() {
    accepted(SPLIT);
    let forge = |edits: &[_], reason| rejected(&edited(SPLIT, edits), Step(3, Split), reason);
    let (cost, value) = ("{1} tick@0 {0}", "{⟨x⟩} tick@0 {⟨x⟩} value");
    forge(&[("1 + ⟨x⟩", "⟨x⟩")], PreMismatch);
    forge(&[("1 + ⟨x⟩", "⟨x⟩"), (cost, "{0} tick@0 {0} value")], OtherMode);
    forge(&[("1 + ⟨x⟩", "⟨x⟩"), (cost, "{0} tick@0 {-1}")], PostMismatch);
    forge(&[("1 + ⟨x⟩", "2*⟨x⟩"), ("from 1 2", "from 0 2")], OtherCommand);
    forge(&[("1 + ⟨x⟩", "1"), (value, "{0} tick@0 {0} value")], PostMismatch);
    forge(&[("1 + ⟨x⟩", "1"), (value, "{0} zero@0 {⟨x⟩} value lower")], OtherSide);
    // This one would be true, but is not the rule.
    forge(&[("split@0 {⟨x⟩}", "split@0 {⟨x⟩} value")], WrongMode);
}

/// The demon can have the tick or the larger `x`, but not both.
#[test]
fn split_gives_no_lower_bound() {
    let control = "
        program { tick(1); x := 0 } <> { x := 1 }; tick(x)
        bound 1
        {⟨x⟩} tick@5 {0}
        {0} assign@1 {⟨x⟩}
        {1} tick@0 {0}
        {1} sequence@2 {⟨x⟩} from 2 1
        {1} assign@3 {⟨x⟩}
        {1} demonic@4 {⟨x⟩} from 3 4
        {1} sequence@6 {0} from 5 0";
    let forgery = "
        lower 2
        {0} assign@1 {0} lower
        {1} tick@0 {0} lower
        {1} sequence@2 {0} lower from 8 7
        {1} demonic@4 {0} lower from 9
        {1} assign@3 {⟨x⟩} value lower
        {1} demonic@4 {⟨x⟩} value lower from 11
        {2} split@4 {⟨x⟩} lower from 10 12
        {⟨x⟩} tick@5 {0} lower
        {2} sequence@6 {0} lower from 13 14";
    accepted(control);
    rejected(&[control, forgery].concat(), Step(13, Split), UpperOnly);
}

/// A way to set `x`, with the derivation of the mean of `G`, which is `MEAN`, for its last place.
struct Setting {
    program: &'static str,
    steps: &'static [&'static str],
    /// The means of ⟨x⟩ and ⟨1 − x⟩.
    means: [&'static str; 2],
}

const FIXED: Setting = Setting {
    program: "x := 1",
    steps: &["{ONE} assign@0 {G} value", "{MEAN} sequence@1 {G} value from #0"],
    means: ["1", "0"],
};
const DRAWN: Setting = Setting {
    program: "x := ber(1/2)",
    steps: &["{MEAN} draw@0 {G} value", "{MEAN} sequence@1 {G} value from #0"],
    means: ["1/2"; 2],
};
const TOSSED: Setting = Setting {
    program: "{ x := 0 } [1/2] { x := 1 }",
    steps: &[
        "{1 - ONE} assign@0 {G} value",
        "{ONE} assign@1 {G} value",
        "{MEAN} random@2 {G} value from #0 #1",
        "{MEAN} sequence@3 {G} value from #2",
    ],
    means: ["1/2"; 2],
};
const CHOSEN: Setting = Setting {
    program: "{ x := 0 } <> { x := 1 }",
    steps: &[
        "{1 - ONE} assign@0 {G} value",
        "{ONE} assign@1 {G} value",
        "{MEAN} demonic@2 {G} value from #0 #1",
        "{MEAN} sequence@3 {G} value from #2",
    ],
    means: ["1"; 2],
};
const CALLED: Setting = Setting {
    program: "proc f() { x := ber(1/2) } f()",
    steps: &[
        "{MEAN} draw@0 {G} value",
        "{MEAN} sequence@1 {G} value from #0\nsummary #1\nby sum G\nby sum MEAN",
        "{MEAN} call@2 {G} value using INDEX",
        "{MEAN} sequence@3 {G} value from #2",
    ],
    means: ["1/2"; 2],
};

impl Setting {
    /// The claim that Jensen's inequality gives for the context, at ⟨x⟩ and ⟨1 − x⟩. `sign` proves
    /// that the filled context is not negative.
    fn jensen(&self, context: &str, sign: &str) -> String {
        let count = self.steps.len();
        let derivation = |index: usize, g: &str, at_one: &str| {
            let text = self.steps.join("\n").replace("MEAN", self.means[index]).replace("INDEX", &index.to_string());
            let text = text.replace('G', g).replace("ONE", at_one);
            (0..count).fold(text, |text, k| text.replace(&format!("#{k}"), &(index * count + k).to_string()))
        };
        let fill =
            |text: &str, [a, b]: [&str; 2]| text.replace("$0", &format!("({a})")).replace("$1", &format!("({b})"));
        let norms = ["⟨x⟩", "⟨1 - x⟩"];
        let (post, pre, sign, main) = (fill(context, norms), fill(context, self.means), fill(sign, norms), count - 1);
        format!(
            "program {}
             expect {post}
             bound {pre}
             {}
             {}
             {{{pre}}} concave@{main} {{{post}}} value from {main} {} with {context}
               by sum ⟨x⟩
               by sum ⟨1 - x⟩
             {{{pre}}} weaken@{main} {{⟨{post}⟩}} value from {}
               by lemma {post}; {sign}; sum
               by sum",
            self.program,
            derivation(0, norms[0], "1"),
            derivation(1, norms[1], "0"),
            main + count,
            2 * count,
        )
    }

    fn site(&self) -> tickproof_checker::Site {
        Step(2 * self.steps.len(), Concave)
    }
}

#[test]
fn a_concave_context_passes_any_command() {
    for setting in [FIXED, DRAWN, TOSSED, CHOSEN, CALLED] {
        accepted(&setting.jensen("2 * $0 * 3 + $1/2 + 1", "sum 6 * $0 | $1/2 | 1"));
        accepted(&setting.jensen("min($0, $1)", "split $0 - $1; sum $1; sum $0"));
    }
}

#[test]
fn a_convex_context_passes_only_commands_without_chance() {
    for (context, sign) in [
        ("$0 * $0", "sum $0^2"),
        ("$0^2", "sum $0^2"),
        ("1 + 2 * ($0 + $1 * $1)", "sum 1 | 2 * $0 | 2 * $1^2"),
        ("max($0, $1)", "sum max($0, $1)"),
        ("min($0^2, 1)", "split $0^2 - 1; sum 1; sum $0^2"),
        ("min(1, $0^2)", "split 1 - $0^2; sum $0^2; sum 1"),
    ] {
        for setting in [FIXED, CHOSEN] {
            accepted(&setting.jensen(context, sign));
        }
        for setting in [DRAWN, TOSSED, CALLED] {
            rejected(&setting.jensen(context, sign), setting.site(), NotConcave);
        }
    }
}

#[test]
fn a_context_is_monotone_and_has_no_variables() {
    for context in
        ["1 - $0", "max(0, 1 - $0)", "max(1 - $0, 0)", "(1 - $0)^2", "[$0 < 1]", "⟨x⟩", "x^2 * $0", "-1 + $0"]
    {
        rejected(&CHOSEN.jensen(context, "sum"), CHOSEN.site(), NotMonotone);
    }
}

#[test]
fn a_context_is_filled_with_its_premises() {
    let control = DRAWN.jensen("$0 + $1", "sum $0 | $1");
    accepted(&control);
    let forge = |edits: &[_], reason| rejected(&edited(&control, edits), DRAWN.site(), reason);
    let halved = ("(1/2) + (1/2)", "1/2");
    forge(&[halved], PreMismatch);
    forge(&[halved, ("with $0 + $1", "with $0")], PostMismatch);
    forge(&[("with $0 + $1", "with $0 + $2")], UnknownTerm(2));
    forge(&[("from 1 3", "from 0 3")], OtherCommand);
    forge(&[("value from 1 3", "value lower from 1 3")], UpperOnly);
}

#[test]
fn a_context_counts_no_ticks() {
    let forged = "program tick(1)\nbound 0\n{0} concave@1 {0} with 0";
    rejected(forged, Step(0, Concave), WrongMode);
    accepted(&edited(forged, &[("with", "value with"), ("bound", "expect 0\nbound")]));
}

#[test]
fn a_context_takes_no_negative_argument() {
    let control = "
        program { x := 2 } <> { x := 0 }
        expect x^2
        bound max(2, 0)^2
        support x at 7
          by sum 2
          by sum
        {2} assign@0 {x} value
        {0} assign@1 {x} value
        {max(2, 0)} demonic@2 {x} value from 0 1
        {max(2, 0)^2} concave@2 {x^2} value from 2 with $0^2
          by sum 1 ~ x
        {max(2, 0)^2} weaken@2 {⟨x^2⟩} value from 3
          by lemma x^2; sum x^2; sum
          by sum
        {max(2, 0)^2} sequence@3 {⟨x^2⟩} value from 4";
    accepted(control);
    let support = "support x at 7\n          by sum 2\n          by sum";
    let forged = edited(control, &[(support, ""), (":= 2", ":= -2"), ("{2}", "{-2}"), ("(2,", "(-2,")]);
    unproved(&forged, Step(3, Concave), PostSign, UnknownFact);
}

/// The claim that the program leaves ⟨`expect`⟩ as it is.
fn framed(program: &str, main: usize, expect: &str) -> String {
    format!(
        "program {program}
         expect {expect}
         bound ⟨{expect}⟩
         {{⟨{expect}⟩}} frame@{main} {{⟨{expect}⟩}} value with ⟨{expect}⟩
           by sum ⟨{expect}⟩"
    )
}

#[test]
fn a_framed_factor_is_not_assigned() {
    for (program, main) in [
        ("x := x + 1", 1),
        ("x := unif(0, 9)", 1),
        ("while (n > 0) { n := n - 1; if (n > 0) { skip } else { x := 9 } }", 6),
        ("proc f() { g() } proc g() { { f() } [1/2] { x := 9 } } f()", 7),
    ] {
        accepted(&framed(program, main, "y"));
        for factor in ["x", "x * y", "[x > 0] * y", "[y > 0] * x"] {
            rejected(&framed(program, main, factor), Step(0, Frame), FactorAssigned);
        }
    }
    accepted(&framed("proc f() { var x; x := 9 } f()", 4, "x"));
}

#[test]
fn a_frame_is_an_upper_bound_on_a_value() {
    rejected("program tick(1)\nbound 0\n{0} frame@1 {0} with 0\nby sum", Step(0, Frame), WrongMode);
    let from_below = "\nlower 1\n{1} frame@1 {1} value lower with 1\nby sum 1";
    rejected(&(framed("halt", 1, "1") + from_below), Step(1, Frame), UpperOnly);
    let other_post = "program skip\nexpect 2\nbound 1\n{1} frame@1 {2} value with 1\nby sum 1";
    rejected(other_post, Step(0, Frame), PostMismatch);
}

const FRAMED_PRODUCT: &str = "
    program x := ber(1/2)
    expect ⟨x⟩ * ⟨y⟩
    bound ⟨y⟩/2
    {1/2} draw@0 {⟨x⟩} value
    {⟨y⟩/2} frame@0 {⟨x⟩ * ⟨y⟩} value from 0 with ⟨y⟩
      by sum ⟨y⟩
      by sum ⟨x⟩
    {⟨y⟩/2} weaken@0 {⟨⟨x⟩ * ⟨y⟩⟩} value from 1
      by lemma ⟨x⟩ * ⟨y⟩; sum ⟨x⟩ * ⟨y⟩; sum
      by sum
    {⟨y⟩/2} sequence@1 {⟨⟨x⟩ * ⟨y⟩⟩} value from 2";

#[test]
fn a_frame_multiplies_its_premise() {
    accepted(FRAMED_PRODUCT);
    let forge = |edits: &[_], reason| rejected(&edited(FRAMED_PRODUCT, edits), Step(1, Frame), reason);
    forge(&[("⟨y⟩/2", "⟨y⟩/3")], PreMismatch);
    forge(&[("⟨y⟩/2", "0"), ("{1/2} draw@0 {⟨x⟩}", "{0} draw@0 {0}")], PostMismatch);
    forge(&[("⟨y⟩/2", "0"), ("{1/2} draw@0 {⟨x⟩} value", "{0} zero@0 {⟨x⟩} value lower")], OtherSide);
    forge(&[("from 0 with", "from 0 0 with")], PremiseCount(1));
}

#[test]
fn both_factors_of_a_frame_are_not_negative() {
    let control = "
        program skip
        expect 0
        bound ⟨y⟩
        {0} zero@1 {0} value
        {1} weaken@1 {0} value from 0
          by sum
          by sum 1
        {⟨y⟩} frame@1 {0} value from 1 with ⟨y⟩
          by sum ⟨y⟩
          by sum";
    accepted(control);
    unproved(&edited(control, &[("⟨y⟩", "y")]), Step(2, Frame), FactorSign, NegativeWeight);
    // The claim is true here, but a judgement with a negative post-expectation says nothing.
    let vacuous = "
        program skip
        bound 0
        {-1} skip@0 {-1} value
        {0} frame@0 {0} value from 0 with 0
          by sum
          by sum
        {0} zero@1 {0}";
    unproved(vacuous, Step(1, Frame), PostSign, NotIdentical);
}
