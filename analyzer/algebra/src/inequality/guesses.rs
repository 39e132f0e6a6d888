//! Splits for a goal that has no guards left and no proof yet.

use crate::linear::{Region, Spread};
use crate::terms::{Factor, Poly, Q, Test, Var};

/// A split that may help a plain goal: on the goal itself, which rounds it; on a variable's sign;
/// or between two of a variable's values, which uses that there is no integer between them.
pub fn guessed_test(goal: &Poly, region: &Region) -> Option<Test> {
    let own = Test::new(goal);
    let is_open = !own.form.is_zero() && region.decide(&own).is_none();
    // Samples know nothing of a hole, and may fall into it.
    if is_open && region.has_hole_at(&own.margin().shift(1)) {
        return Some(own);
    }
    let facts = region.about(&goal.variables());
    let spreads = [Spread::Corner, Spread::Large(0), Spread::Mixed(0), Spread::Mixed(1)];
    if facts.samples(&spreads, 1).iter().any(|sample| sample.of(goal).is_negative()) {
        return None;
    }
    if is_open && goal.is_discrete() && region.entails(&own) {
        return Some(own);
    }
    let closure = region.closure();
    let curved =
        closure.intervals().iter().filter(|interval| !interval.form.is_linear()).map(|interval| &interval.form);
    let repeated = |poly: &Poly| -> Vec<Var> {
        poly.terms()
            .iter()
            .filter(|term| term.0.len() > 1)
            .flat_map(|term| &term.0)
            .flat_map(Factor::variables)
            .copied()
            .collect()
    };
    let mut candidates = Vec::new();
    for variable in [goal].into_iter().chain(curved).flat_map(repeated) {
        let x = Poly::from(variable);
        candidates.extend(match facts.range(&x) {
            (None, None) => Some((0, x)),
            (Some(_), _) | (_, Some(_)) if !x.is_discrete() => Some((4, x)),
            (Some(low), Some(high)) => {
                (low < high).then(|| (2, &x - &(&(&(&low + &high) + &Q::ONE) / &Q::from(2)).into()))
            }
            (Some(low), None) => Some((3, &x - &(&low + &Q::ONE).max(Q::ZERO).into())),
            (None, Some(high)) => Some((3, &x - &high.min(Q::ONE).into())),
        });
    }
    candidates.extend(vertex(goal).map(|margin| (-1, margin)));
    candidates.sort_by_key(|(rank, _)| *rank);
    candidates
        .iter()
        .map(|(_, margin)| Test::new(margin))
        .find(|test| !test.form.is_zero() && region.decide(test).is_none())
}

/// For a quadratic with a positive square, the derivative by that variable: the goal is then a
/// multiple of the derivative's square plus a quadratic in the other variables.
fn vertex(goal: &Poly) -> Option<Poly> {
    let (square, _) =
        goal.terms().iter().find(|(m, c)| goal.degree() == 2 && m.len() == 2 && m[0] == m[1] && c.is_positive())?;
    let x = *square[0].variables().first()?;
    Some(&goal.substitute(x, &Poly::from(x).shift(1)) - &goal.substitute(x, &Poly::from(x).shift(-1)))
}
