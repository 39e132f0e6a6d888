//! Applications in the normal form, and terms that are not integers.

use crate::notation::{accepted, edited, non_negative_term, non_negative_with_parameters, rejected, unproved};
use tickproof_certificate::Rule;
use tickproof_checker::{Obligation, Reason::*, Site};

const WEAKENING: Site = Site::Step(1, Rule::Weaken);

#[test]
fn true_inequalities_are_accepted() {
    for (goal, proof) in [
        // Folding.
        ("-1 div 2 + 1", "sum"),
        ("-1 mod 3 - 2 + 7 div 0", "sum"),
        ("H(3) - 11/6 + bits(8) - 4 + isqrt(8) - 2", "sum"),
        ("2^(x - x + 200) - 4^100", "sum"),
        ("p^(x - x - 2) - (1/p)^2", "sum"),
        ("x div 1 - x", "sum"),
        ("x mod y + y*(x div y) - x", "sum"),
        ("abs(x) - max(x, -x)", "sum"),
        ("2/(2*x + 4) - 1/(x + 2)", "sum"),
        ("H(x + y) - H(y + x)", "sum"),
        // Evident weights.
        ("H(x) + bits(x) + isqrt(x) + 2^x + 1/⟨x⟩", "sum H(x) + bits(x) + isqrt(x) + 2^x + 1/⟨x⟩"),
        // Rounding, where the term is discrete.
        ("[x div y > 0] * (x div y - 1)", "split x div y - 1; sum 1 ~ x div y - 1; sum"),
        ("[2*bits(x) >= 1] * (bits(x) - 1)", "split bits(x) - 1; sum 1 ~ bits(x) - 1; sum"),
        ("[[p >= 0]*x > 0] * ([p >= 0]*x - 1)", "split [p >= 0]*x - 1; sum 1 ~ [p >= 0]*x - 1; sum"),
        // No rounding elsewhere.
        ("[p > 0] * p", "split -p; sum; sum 1 ~ p"),
        ("[2*p >= 1] * (p - 1/2)", "split p - 1/2; sum 1 ~ p - 1/2; sum"),
        ("-[p > 0 && p <= -1]", "split -p; sum; split -1 - p; absurd 1 ~ p | 1 ~ -1 - p; sum"),
        // A strict assumption is refuted by a lemma.
        (
            "-[p > 0 && q >= 0 && p + q <= 0]",
            "split -p; sum; split q; split -p - q; lemma -p; sum 1 ~ q | 1 ~ -p - q; absurd 1 ~ -[p <= 0]; sum; sum",
        ),
        // Guards inside arguments are resolved.
        ("[x >= 0] * (H(⟨x⟩) - H(x))", "split x; sum; sum"),
        // Equal arguments.
        ("[x == y] * (H(x) - H(y))", "split x - y; split y - x; replace x ~ y; sum; sum; sum"),
    ] {
        accepted(&non_negative_with_parameters(goal, proof));
    }
}

#[test]
fn false_inequalities_are_rejected() {
    for (goal, proof, reason) in [
        // `div` rounds down.
        ("-1 div 2", "sum", NotIdentical),
        // Nothing cancels.
        ("x * (1/x) - 1", "sum", NotIdentical),
        ("(x*y)/y - x", "sum", NotIdentical),
        ("(x*y) div y - x", "sum", NotIdentical),
        ("p^x * p^(-x) - 1", "sum", NotIdentical),
        ("1/(-x) - 1/x", "sum", NotIdentical),
        // Weights that may be negative.
        ("1/x", "sum 1/x", NegativeWeight),
        ("p^x", "sum p^x", NegativeWeight),
        ("(-2)^x", "sum (-2)^x", NegativeWeight),
        ("x div 2", "sum x div 2", NegativeWeight),
        ("[2*p >= 1] * (p - 1)", "sum [2*p >= 1] * (p - 1)", NegativeWeight),
        // What is not discrete is not rounded.
        ("[1/x > 0] * (1/x - 1)", "split -1/x; sum; sum 1 ~ 1/x - 1", UnknownFact),
        ("[2*p >= 1] * (p - 1)", "split 2*p - 1; sum 1 ~ p - 1; sum", UnknownFact),
        ("[H(x) > 1] * (H(x) - 2)", "split 1 - H(x); sum; sum 1 ~ H(x) - 2", UnknownFact),
        ("[2^x > 0] * (2^x - 1)", "split -2^x; sum; sum 1 ~ 2^x - 1", UnknownFact),
        ("[⟨p⟩ > 0] * (⟨p⟩ - 1)", "split -⟨p⟩; sum; sum 1 ~ ⟨p⟩ - 1", UnknownFact),
        ("-[p > 0 && p < 1]", "split p - 1; sum; sum", NotIdentical),
        // Only an atom is replaced, and only by what is known to equal it.
        ("[x >= y] * (H(y) - H(x))", "split x - y; replace x ~ y; sum; sum", UnknownFact),
        ("[x <= y] * (H(x) - H(y))", "split y - x; replace x ~ y; sum; sum", UnknownFact),
        ("-1", "replace -1 ~ -1; sum", NotAnAtom),
        // The nodes of other rules.
        ("-1", "range x 0 1", MisplacedNode),
        ("-1", "table 0 x", MisplacedNode),
    ] {
        unproved(&non_negative_with_parameters(goal, proof), WEAKENING, Obligation::WeakerPre, reason);
    }
}

#[test]
fn a_constant_that_would_be_long_stays_an_atom() {
    for (term, is_folded) in [("H(x - x + 40)", true), ("H(x - x + 1025)", false), ("3^(x - x + 6000)", false)] {
        // Only a folded one is known to be at least 1.
        let text = non_negative_with_parameters(&format!("{term} - 1"), &format!("sum {term} - 1"));
        if is_folded {
            accepted(&text);
        } else {
            unproved(&text, WEAKENING, Obligation::WeakerPre, NegativeWeight);
        }
    }
}

#[test]
fn only_a_term_may_round_a_parameter() {
    accepted(&non_negative_term("2^p", "sum 2^p"));
    unproved(&non_negative_term("p div 1 - p", "sum"), WEAKENING, Obligation::WeakerPre, NotIdentical);
    accepted(&non_negative_with_parameters("2^x * H([p > 0])", "sum 2^x * H([p > 0])"));
    for bound in ["4^p", "H(p)", "bits(x + p)", "(p div 1)^2"] {
        rejected(&non_negative_with_parameters(bound, &format!("sum {bound}")), Site::Claim, NotInteger);
    }
}

const HALVING: &str = "
    program x := x div 2
    expect H(x)
    bound ⟨H(x div 2)⟩
    {⟨H(x div 2)⟩} assign@0 {⟨H(x)⟩} value
    {⟨H(x div 2)⟩} sequence@1 {⟨H(x)⟩} value from 0";

#[test]
fn substitution_goes_inside_applications() {
    accepted(HALVING);
    let forged = edited(HALVING, &[("x := x div 2", "x := 2*x"), ("x div 2", "x")]);
    rejected(&forged, Site::Step(0, Rule::Assign), PreMismatch);
}

#[test]
fn a_variable_inside_an_application_is_mentioned() {
    let framed = "
        program y := 9
        expect 2^bits(x)
        bound ⟨2^bits(x)⟩
        {⟨2^bits(x)⟩} frame@1 {⟨2^bits(x)⟩} value with ⟨2^bits(x)⟩
          by sum ⟨2^bits(x)⟩";
    accepted(framed);
    rejected(&edited(framed, &[("y := 9", "x := 9")]), Site::Step(0, Rule::Frame), FactorAssigned);
}
