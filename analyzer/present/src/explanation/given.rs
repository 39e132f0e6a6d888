//! The conditions under which an inequality is needed, as one plain condition.

use crate::formula::Writer;
use crate::reserved::without_flags;
use tickproof_algebra::terms::{Names, Test};
use tickproof_certificate::syntax::{Comparison, Condition, Expr};

/// That the facts and the guard hold, with nothing said twice.
pub fn combined(facts: &[Test], guard: &Condition, writer: &mut Writer) -> Condition {
    let (mut facts, mut others) = (facts.to_vec(), Vec::new());
    let conjuncts = match tidied(&without_flags(guard), true) {
        Condition::And(parts) => parts,
        single => vec![single],
    };
    for conjunct in conjuncts {
        let stated = match &conjunct {
            Condition::Compare(left, comparison, right) => tests(left, *comparison, right, &writer.names),
            _ => None,
        };
        match stated {
            Some(stated) => facts.extend(stated),
            None => others.push(conjunct),
        }
    }
    others.insert(0, writer.all(&facts));
    tidied(&Condition::And(others), true)
}

/// The tests that all hold exactly where a comparison does. `≠` has none.
fn tests(left: &Expr, comparison: Comparison, right: &Expr, names: &Names) -> Option<Vec<Test>> {
    let gap = &names.poly(left) - &names.poly(right);
    let (at_least, at_most) = (Test::new(&gap), Test::new(&-&gap));
    match comparison {
        Comparison::AtLeast => Some(vec![at_least]),
        Comparison::AtMost => Some(vec![at_most]),
        Comparison::Less => Some(vec![at_least.negated()]),
        Comparison::Greater => Some(vec![at_most.negated()]),
        Comparison::Equal => Some(vec![at_least, at_most]),
        Comparison::Unequal => None,
    }
}

/// The condition, or its negation, with no `¬` and no `true` inside it.
fn tidied(condition: &Condition, value: bool) -> Condition {
    match condition {
        Condition::Constant(truth) => Condition::Constant(*truth == value),
        Condition::Not(inner) => tidied(inner, !value),
        Condition::Compare(left, comparison, right) => {
            Condition::Compare(left.clone(), if value { *comparison } else { comparison.negated() }, right.clone())
        }
        Condition::And(parts) | Condition::Or(parts) => {
            let all = matches!(condition, Condition::And(_)) == value;
            let flattened = parts.iter().flat_map(|part| match (tidied(part, value), all) {
                (Condition::And(inner), true) | (Condition::Or(inner), false) => inner,
                (part, _) => vec![part],
            });
            let mut parts: Vec<_> = flattened.filter(|part| *part != Condition::Constant(all)).collect();
            match parts.len() {
                _ if parts.contains(&Condition::Constant(!all)) => Condition::Constant(!all),
                0 => Condition::Constant(all),
                1 => parts.remove(0),
                _ if all => Condition::And(parts),
                _ => Condition::Or(parts),
            }
        }
    }
}
