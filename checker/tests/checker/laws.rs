//! Each law at constants: accepted where its conditions hold, and rejected where just one fails.

use crate::notation::{accepted, non_negative_term, non_negative_with_parameters, unproved};
use num_rational::BigRational;
use tickproof_certificate::limits::{BASE_WORK, Budget};
use tickproof_certificate::syntax::{Comparison, Expr, Valuation};
use tickproof_certificate::{Law, Rule};
use tickproof_checker::{Obligation, Reason, Reason::*, Site};

fn value(expression: &Expr, arguments: &[BigRational]) -> BigRational {
    let of = |part: &Expr| value(part, arguments);
    let budget = &mut Budget(BASE_WORK);
    match expression {
        Expr::Reference(index) => arguments[*index].clone(),
        Expr::Sum(parts) => parts.iter().map(of).sum(),
        Expr::Product(parts) => parts.iter().map(of).product(),
        Expr::Power(base, exponent) => num_traits::pow(of(base), *exponent),
        Expr::Apply(application) => application.try_map(|part| Ok::<_, ()>(of(part))).unwrap().value(budget).unwrap(),
        constant => constant.evaluate(&Valuation::new(), budget).unwrap(),
    }
}

/// The terms that the comparisons stand for.
fn margins(comparisons: &[(Expr, Comparison, Expr)], arguments: &[BigRational]) -> Vec<BigRational> {
    let complement = |term: BigRational| (-term).ceil() - BigRational::from_integer(1.into());
    let of = |(left, comparison, right): &(Expr, Comparison, Expr)| {
        let gap = value(left, arguments) - value(right, arguments);
        match comparison {
            Comparison::AtLeast => vec![gap],
            Comparison::AtMost => vec![-gap],
            Comparison::Less => vec![complement(gap)],
            Comparison::Greater => vec![complement(-gap)],
            _ => vec![gap.clone(), -gap],
        }
    };
    comparisons.iter().flat_map(of).collect()
}

fn grid(integers: &[bool]) -> Vec<Vec<BigRational>> {
    integers.iter().fold(vec![Vec::new()], |grid, &integer| {
        let values = (-6..=6).map(|top| BigRational::new(top.into(), if integer { 1 } else { 2 }.into()));
        let extended =
            |value: BigRational| grid.iter().map(move |earlier| [&earlier[..], std::slice::from_ref(&value)].concat());
        values.flat_map(extended).collect()
    })
}

fn forged(goal: &str, proof: &str, reason: Reason) {
    unproved(&non_negative_with_parameters(goal, proof), Site::Step(1, Rule::Weaken), Obligation::WeakerPre, reason);
}

#[test]
fn each_condition_of_each_law_is_a_goal() {
    for law in Law::ALL {
        let statement = law.statement();
        let name = serde_json::to_value(law).unwrap();
        let mut control = None;
        let mut forgeries = std::collections::BTreeMap::new();
        for arguments in grid(&statement.integers) {
            let conditions = margins(&statement.conditions, &arguments);
            let weakest = margins(&statement.conclusions, &arguments).into_iter().min().unwrap();
            let written: Vec<_> = arguments.iter().map(ToString::to_string).collect();
            let subtrees: String = conditions.iter().map(|condition| format!("sum {condition}; ")).collect();
            let proof = format!("law {} {}; {subtrees}sum 1 ~ {weakest}", name.as_str().unwrap(), written.join(" ~ "));
            let zero = BigRational::default();
            let failed: Vec<_> = (0..conditions.len()).filter(|&index| conditions[index] < zero).collect();
            match failed[..] {
                [] => control = Some((weakest, proof)),
                [only] if weakest < zero => forgeries.extend([(only, (weakest, proof))]),
                _ => {}
            }
        }
        let (goal, proof) = control.unwrap();
        accepted(&non_negative_with_parameters(&goal.to_string(), &proof));
        assert!(forgeries.len() >= statement.conditions.len(), "{law:?}");
        for (goal, proof) in forgeries.values() {
            forged(&goal.to_string(), proof, NegativeWeight);
        }
    }
}

#[test]
fn a_law_holds_of_any_terms() {
    for (goal, proof) in [
        ("1 - x mod 2", "law quotient x ~ 2; sum 1; sum 1 ~ 1 - x mod 2"),
        (
            "[x > 0] * (H(x) - H(x - 1) - 1/x)",
            "split x - 1; law harmonic_step x; sum 1 ~ x - 1; sum 1 ~ H(x) - H(x - 1) - 1/x; sum",
        ),
        ("[p > 0] * (p/p - 1) * x", "split -p; sum; law reciprocal p; sum; sum x ~ p/p - 1"),
        ("2^(x + 1) - 2*2^x", "law power_shift 2 ~ x ~ 1; sum 1; sum 1 ~ 2^(x + 1) - 2*2^x"),
    ] {
        accepted(&non_negative_with_parameters(goal, proof));
    }
}

#[test]
fn a_law_is_used_as_it_is_stated() {
    // 0 ≤ p is not enough for p·(1/p) = 1.
    forged("[p >= 0] * (p/p - 1)", "split p; law reciprocal p; sum; sum 1 ~ p/p - 1; sum", NotIdentical);
    // The remainder of a fraction can lie above m − 1.
    let fraction = non_negative_term("-(p mod 1)", "law quotient p ~ 1; sum; sum 1 ~ -(p mod 1)");
    unproved(&fraction, Site::Step(1, Rule::Weaken), Obligation::WeakerPre, NotInteger);
    forged("-1/2", "law quotient 1/2 ~ 1; sum; sum 1 ~ -1/2", NotInteger);
    // Its conclusion is not there for its own condition, nor outside its subtree.
    forged("-H(x)", "law harmonic_zero x; sum 1 ~ -H(x); sum 1 ~ -H(x)", UnknownFact);
    forged("-H(x)", "split -x; law harmonic_zero x; sum 1 ~ -x; sum 1 ~ -H(x); sum 1 ~ -H(x)", UnknownFact);
    forged("-H(x)", "law harmonic_zero x; sum 1 ~ -H(x)", UnknownFact);
    forged("-H(x)", "law harmonic_zero x ~ x; sum; sum 1 ~ -H(x)", ArgumentCount(1));
}
