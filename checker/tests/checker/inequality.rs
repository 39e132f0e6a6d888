use crate::notation::{accepted, edited, non_negative, rejected, unproved};
use tickproof_certificate::Rule;
use tickproof_checker::{Obligation, Reason::*, Site};

const WEAKENING: Site = Site::Step(1, Rule::Weaken);

#[test]
fn true_inequalities_are_accepted() {
    for (goal, proof) in [
        ("0", "sum"),
        ("3/2", "sum 1 | 1/2"),
        ("x^2 * y^4 + ⟨z⟩", "sum x^2 * y^4 | ⟨z⟩"),
        ("[x > 2] * (2*x - 3) + [x > 0] * y^2", "sum [x > 2] * (2*x - 3) | [x > 0] * y^2"),
        ("⟨x⟩ - x", "split x; sum; sum 1 ~ -x"),
        ("x * (x - 1)", "split x - 1; sum 1 ~ x ~ x - 1; sum 1 ~ -x ~ 1 - x"),
        ("(x - y)^2", "split x - y; sum 1 ~ x - y ~ x - y; sum 1 ~ y - x ~ y - x"),
        // Rounding.
        ("[2*x >= 1] * (x - 1)", "split x/3 - 1/7; sum 1 ~ x - 1; sum"),
        ("[x < 0] * (-x - 1)", "split x; sum; sum 1 ~ -x - 1"),
        // An empty case.
        ("-[x > 0 && x < 1]", "split x - 1; sum; sum"),
        ("-[x > y && y > x]", "split x - y - 1; split y - x - 1; absurd 1 ~ x - y - 1 | 1 ~ y - x - 1; sum; sum"),
        // A fact that is 0 takes any multiplier.
        ("[x == 0] * x * y", "split x; split -x; sum y ~ x; sum; sum"),
        // A lemma, with its norm left opaque.
        ("⟨y⟩ * (⟨x⟩ - x)", "lemma ⟨x⟩ - x; split x; sum; sum 1 ~ -x; sum ⟨y⟩ ~ ⟨x⟩ - x"),
        // A weaker assumption does not displace a stronger one, and an outer one comes back.
        ("[x >= 5] * (x - 5)", "split x - 5; split x; sum 1 ~ x - 5; sum 1 ~ x - 5; sum"),
        ("[x >= 0] * x", "split x; split x - 5; sum 1 ~ x - 5 | 5; sum 1 ~ x; sum"),
        // Numbers beyond a machine word.
        ("[x > 10^30] * (x - 10^30 - 1)/10^12", "split x - 10^30 - 1; sum 1/10^12 ~ x - 10^30 - 1; sum"),
    ] {
        accepted(&non_negative(goal, proof));
    }
}

#[test]
fn false_inequalities_are_rejected() {
    for (goal, proof, reason) in [
        // No multipliers, or the wrong ones.
        ("-1", "sum", NotIdentical),
        ("x", "split x; sum 1 ~ x; sum 1 ~ -x", NotIdentical),
        ("⟨x⟩ - 1/10^40", "sum ⟨x⟩", NotIdentical),
        // Negative multipliers.
        ("-1", "sum -1", NegativeWeight),
        ("-1/10^40", "sum -1/10^40", NegativeWeight),
        ("x", "split x; sum 1 ~ x; sum -1 ~ -x", NegativeWeight),
        ("x", "sum x", NegativeWeight),
        ("x^3", "sum x^3", NegativeWeight),
        ("x^2 * y", "sum x^2 * y", NegativeWeight),
        ("x^2 - 1", "sum x^2 - 1", NegativeWeight),
        ("[x >= 0] * y", "sum [x >= 0] * y", NegativeWeight),
        ("[x >= 0] * (x - 1)", "sum [x >= 0] * (x - 1)", NegativeWeight),
        ("[x >= 0] * -x", "sum [x >= 0] * -x", NegativeWeight),
        ("[x >= 0 && x <= 1] * x * y", "split x; split 1 - x; sum y ~ x; sum; sum", NegativeWeight),
        // Cases.
        ("-1", "", MissingCase),
        ("x", "split x; sum 1 ~ x", MissingCase),
        ("x", "lemma x", MissingCase),
        // Facts outside their case.
        ("x", "sum 1 ~ x", UnknownFact),
        ("x", "split x; sum 1 ~ x; sum 1 ~ x", UnknownFact),
        ("[x >= 0] * (x - 1)", "split x; sum 1 ~ x - 1; sum", UnknownFact),
        ("[x >= 0] * (x - 5)", "split x; split x - 5; sum 1 ~ x - 5; sum 1 ~ x - 5; sum", UnknownFact),
        ("[x < 0] * (-x - 2)", "split x; sum; sum 1 ~ -x - 2", UnknownFact),
        ("[2*x >= -1] * (x - 1)", "split 2*x + 1; sum 1 ~ x - 1; sum", UnknownFact),
        ("-1", "sum 1 ~ -1", UnknownFact),
        // A guard that the case does not decide.
        ("[x >= 1] - [x >= 0]", "split x; sum; sum", NotIdentical),
        // Lemmas that assume themselves, or leave their case.
        ("x", "lemma x; sum 1 ~ x; sum 1 ~ x", UnknownFact),
        ("x", "lemma x; sum; sum 1 ~ x", NotIdentical),
        ("x^3", "split x; lemma x^3; sum x^2 ~ x; sum 1 ~ x^3; sum 1 ~ x^3", UnknownFact),
        // Cases that are not empty.
        ("-1", "absurd", NotAbsurd),
        ("-1", "absurd -1", NegativeWeight),
        ("-[x == 0]", "split x; split -x; absurd 1 ~ x | 1 ~ -x; sum; sum", NotAbsurd),
        ("-[x >= 1]", "split x - 1; absurd 1 ~ x - 1; sum", NotAbsurd),
    ] {
        unproved(&non_negative(goal, proof), WEAKENING, Obligation::WeakerPre, reason);
    }
}

#[test]
fn a_proof_ends_with_its_last_case() {
    unproved(&non_negative("0", "sum; sum"), WEAKENING, Obligation::WeakerPre, SurplusCase);
}

#[test]
fn each_inequality_needs_one_proof() {
    rejected(&edited(&non_negative("-1", "absurd"), &[("by absurd", "")]), WEAKENING, ProofCount(2));
    rejected(&(non_negative("0", "sum") + "\nby sum"), WEAKENING, ProofCount(2));
}
