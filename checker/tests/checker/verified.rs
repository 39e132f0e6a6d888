use crate::notation::{accepted, certificate, edited, error, rejected, unproved};
use crate::rules::loops::{COUNTDOWN, FROM_BELOW};
use tickproof_certificate::syntax::{Expr, Program, Query};
use tickproof_certificate::{Certificate, Proof, ProofNode, Rule};
use tickproof_checker::{Obligation, Reason::*, Site, check};

const TWO_TICKS: &str = "
    program tick(1); tick(2)
    bound 3
    term 2
    term $0 + 1
    {$0} tick@1 {0}
    {$1} tick@0 {$0}
    {$1} sequence@2 {0} from 1 0";

#[test]
fn the_theorem_is_the_claim() {
    let theorem = accepted(TWO_TICKS);
    assert_eq!(theorem.program(), &Program::parse("tick(1); tick(2)").unwrap());
    assert_eq!((theorem.query(), theorem.upper().unwrap(), theorem.lower()), (&Query::Cost, &Expr::integer(3), None));
    assert!(!theorem.is_exact());
    let value = accepted("program halt\nexpect -1\nbound 0\n{0} zero@1 {0} value");
    assert_eq!(value.query(), &Query::Value(Expr::integer(-1)));
}

#[test]
fn the_conclusion_is_about_the_whole_program_and_this_claim() {
    let forge = |text: &str, reason| rejected(text, Site::Claim, reason);
    forge("program tick(1)\nbound 0", UnknownStep(0));
    forge(&edited(TWO_TICKS, &[("bound 3", "bound 2")]), OtherBound);
    forge("program tick(1); tick(2)\nbound 2\n{2} tick@1 {0}", OtherCommand);
    forge(&edited(TWO_TICKS, &[("tick(1); tick(2)", "{ tick(1); tick(2) }; tick(9)")]), OtherCommand);
    forge("program tick(1)\nbound 0\n{0} zero@1 {0} value", OtherMode);
    forge("program skip\nexpect 1\nbound 0\n{0} zero@1 {0}", OtherMode);
    forge("program tick(1)\nbound 0\n{0} zero@1 {0} lower", OtherSide);
    forge("program tick(1)\nbound 0\n{0} tick@0 {-1}\n{0} sequence@1 {-1} from 0", PostMismatch);
    forge("program skip\nexpect x\nbound x\n{x} skip@0 {x} value\n{x} sequence@1 {x} value from 0", PostMismatch);
}

#[test]
fn a_proof_of_another_program_fails() {
    rejected(&edited(TWO_TICKS, &[("tick(1);", "tick(5);")]), Site::Step(1, Rule::Tick), PreMismatch);
    rejected(&edited(TWO_TICKS, &[("tick(1); tick(2)", "tick(9)")]), Site::Step(2, Rule::Sequence), UnknownPlace(2));
}

#[test]
fn a_step_rests_on_earlier_steps_only() {
    let circle = |premises: &[usize]| {
        let step = |premise| format!("{{0}} weaken@1 {{0}} from {premise}\nby sum\nby sum\n");
        format!("program tick(1)\nbound 0\n{}", premises.iter().map(step).collect::<String>())
    };
    rejected(&circle(&[0]), Site::Step(0, Rule::Weaken), NotEarlier(0));
    rejected(&circle(&[1, 0]), Site::Step(0, Rule::Weaken), NotEarlier(1));
    rejected(&circle(&[usize::MAX]), Site::Step(0, Rule::Weaken), NotEarlier(usize::MAX));
}

#[test]
fn a_term_rests_on_earlier_terms_only() {
    rejected(&edited(TWO_TICKS, &[("term 2", "term $0")]), Site::Term(0), UnknownTerm(0));
    rejected(&edited(TWO_TICKS, &[("term 2", "term $1 - 1")]), Site::Term(0), UnknownTerm(1));
    rejected(&edited(TWO_TICKS, &[("{$0} tick", "{$2} tick")]), Site::Step(0, Rule::Tick), UnknownTerm(2));
}

#[test]
fn a_claim_reads_as_what_it_means() {
    for (bound, message) in [
        ("$1", "the claim: line 1, column 1: expected an expression"),
        ("3 // 100", "the claim: line 1, column 4: expected an expression"),
        ("3 # - 3", "the claim: line 1, column 3: unexpected character '#' (U+0023)"),
        ("3 + f.a - f.a", "the claim: line 1, column 5: expected a name of letters, digits and `_`"),
        ("3/0", "the claim: line 1, column 1: the denominator is zero"),
    ] {
        assert_eq!(error(&edited(TWO_TICKS, &[("bound 3", &format!("bound {bound}"))])).to_string(), message);
    }
}

#[test]
fn a_lower_bound_is_proved_from_below() {
    let both = [COUNTDOWN, FROM_BELOW].concat();
    assert!(!accepted(&both).is_exact());
    rejected(&edited(&both, &[("lower max(0, x)", "lower ⟨x⟩ + 1")]), Site::Claim, OtherBound);
    rejected(&format!("{COUNTDOWN}\nlower 9"), Site::Claim, LowerUnpaired);
    rejected(&edited(&both, &[("lower max(0, x)", "")]), Site::Claim, LowerUnpaired);
    let mut from_above = certificate(&(crate::notation::non_negative("1", "sum 1") + "\nlower 1"));
    from_above.conclusion.lower = from_above.conclusion.upper;
    assert_eq!(check(&from_above).unwrap_err().reason, OtherSide);
}

#[test]
fn exactness_is_proved() {
    assert!(accepted(&[COUNTDOWN, FROM_BELOW, "\nexact\nby sum"].concat()).is_exact());
    let loose = format!("{COUNTDOWN}\nlower 0\n{{0}} zero@4 {{0}} lower");
    accepted(&loose);
    unproved(&(loose + "\nexact\nby sum ⟨x⟩"), Site::Claim, Obligation::Exact, NotIdentical);
    let mut unpaired = certificate(COUNTDOWN);
    unpaired.conclusion.exact = Some(Proof(vec![ProofNode::Sum(Vec::new())]));
    assert_eq!(check(&unpaired).unwrap_err().reason, LowerUnpaired);
}

#[test]
fn a_certificate_built_in_memory_has_a_version_too() {
    let control = certificate(TWO_TICKS);
    for forged in [Certificate { version: 2, ..control.clone() }, Certificate { format: "x".into(), ..control }] {
        assert_eq!(check(&forged).unwrap_err().reason, Version);
    }
}

#[test]
fn a_rejection_shows_the_terms_that_differ() {
    let wrong = error("program tick(x div 2)\nbound 0\n{H(x) - 1/2} tick@0 {0}");
    let expected = "step 0 (tick): the pre-expectation is not the one required: \
                    found `-1/2 + H(x)`, required `max(0, ((x) div (2)))`";
    assert_eq!(wrong.to_string(), expected);
    let long = error("program skip\nbound 0\n{(a + b + c + d)^9} skip@0 {0}").mismatch.unwrap();
    assert!(long.found.ends_with('…') && long.found.chars().count() == 301 && long.required == "0");
}
