//! Holds each law against the values of the applications.

use num_rational::BigRational;
use tickproof_certificate::limits::{BASE_WORK, Budget};
use tickproof_certificate::syntax::{Comparison, Expr, Valuation};
use tickproof_certificate::{Law, LawStatement};

/// The expression with these numbers for its placeholders.
fn filled(expression: &Expr, arguments: &[BigRational]) -> Expr {
    let fill = |part: &Expr| filled(part, arguments);
    match expression {
        Expr::Reference(index) => Expr::Number(arguments[*index].clone()),
        Expr::Number(_) => expression.clone(),
        Expr::Sum(parts) => Expr::Sum(parts.iter().map(fill).collect()),
        Expr::Product(parts) => Expr::Product(parts.iter().map(fill).collect()),
        Expr::Power(base, exponent) => Expr::Power(fill(base).into(), *exponent),
        Expr::Apply(application) => application.try_map(|part| Ok::<_, ()>(fill(part))).unwrap().into(),
        Expr::Variable(_) | Expr::Max(..) | Expr::Min(..) | Expr::Bracket(_) => panic!("a law has {expression:?}"),
    }
}

fn holds((left, comparison, right): &(Expr, Comparison, Expr), arguments: &[BigRational]) -> bool {
    let condition = filled(left, arguments).is(*comparison, filled(right, arguments));
    condition.evaluate(&Valuation::new(), &mut Budget(BASE_WORK)).unwrap()
}

fn grid(law: &LawStatement) -> Vec<Vec<BigRational>> {
    law.integers.iter().fold(vec![Vec::new()], |grid, &integer| {
        let values = (-9..=9).map(|top| BigRational::new(top.into(), if integer { 1 } else { 3 }.into()));
        values
            .flat_map(|value| grid.iter().map(move |earlier| [&earlier[..], std::slice::from_ref(&value)].concat()))
            .collect()
    })
}

#[test]
fn each_law_is_true_and_needs_each_of_its_conditions() {
    for law in Law::ALL {
        let statement = law.statement();
        let mut applied = false;
        let mut needed = vec![false; statement.conditions.len()];
        for arguments in grid(&statement) {
            let failed: Vec<_> = (0..needed.len()).filter(|&k| !holds(&statement.conditions[k], &arguments)).collect();
            let follows = statement.conclusions.iter().all(|conclusion| holds(conclusion, &arguments));
            match failed[..] {
                [] => {
                    assert!(follows, "{law:?} at {arguments:?}");
                    applied = true;
                }
                [only] => needed[only] |= !follows,
                _ => {}
            }
        }
        assert!(applied && !needed.contains(&false), "{law:?}: {needed:?}");
    }
}
