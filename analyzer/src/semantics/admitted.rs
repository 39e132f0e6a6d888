//! Moving a store into a program's domain, which few stores meet by chance if it has equations.

use crate::domain::Domain;
use num_bigint::BigInt;
use num_traits::Zero;
use tickproof_certificate::syntax::{Comparison, Condition, Expr, Store};

/// Mending one condition may break another, so they are gone over this many times.
const PASSES: usize = 6;

/// A store of the domain that is near this one, if one is found.
pub fn admitted(domain: &Domain, mut store: Store) -> Option<Store> {
    for pass in 0..PASSES {
        if domain.contains(&store) {
            store.retain(|_, value| !value.is_zero());
            return Some(store);
        }
        domain.conjuncts().iter().for_each(|conjunct| mend(conjunct, true, &mut store, pass));
    }
    None
}

/// Tries to give the condition this value. `turn` picks among the variables and the alternatives.
fn mend(condition: &Condition, value: bool, store: &mut Store, turn: usize) {
    if condition.holds(store) != Ok(!value) {
        return;
    }
    match (condition, value) {
        (Condition::Constant(_), _) => {}
        (Condition::Not(inner), _) => mend(inner, !value, store, turn),
        (Condition::And(parts), true) | (Condition::Or(parts), false) => {
            parts.iter().for_each(|part| mend(part, value, store, turn));
        }
        (Condition::And(parts) | Condition::Or(parts), _) => mend(&parts[turn % parts.len()], value, store, turn),
        (Condition::Compare(left, comparison, right), _) => {
            let comparison = if value { *comparison } else { comparison.negated() };
            solve(left, comparison, right, store, turn);
        }
    }
}

/// Moves one variable to the nearest value that meets the comparison, were it linear.
fn solve(left: &Expr, comparison: Comparison, right: &Expr, store: &mut Store, turn: usize) -> Option<()> {
    let variables = &left.variables() | &right.variables();
    let variable = variables.iter().cycle().nth(turn)?;
    let start = store.get(variable).cloned().unwrap_or_default();
    let mut gap_at = |value: &BigInt| {
        store.insert(variable.clone(), value.clone());
        Some(left.value(store).ok()? - right.value(store).ok()?)
    };
    let (next, gap) = (gap_at(&(&start + 1))?, gap_at(&start)?);
    let slope = Some(next - &gap).filter(|slope| !slope.is_zero())?;
    let root = &start - (gap / slope).round().to_integer();
    let meets = |value: &BigInt| gap_at(value).is_some_and(|gap| comparison.holds(gap.numer(), &BigInt::ZERO));
    // The last value tried stays in the store.
    [root.clone(), &root + 1, &root - 1].into_iter().find(meets).map(drop)
}
