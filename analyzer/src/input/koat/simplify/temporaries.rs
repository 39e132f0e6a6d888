//! Splitting a guard into when the rule applies and which temporaries the adversary may then pick.

use crate::input::koat::logic::{Constraint, Polynomial};
use crate::input::koat::system::{Pick, Rule};
use crate::input::term::{Function, Term};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use tickproof_certificate::syntax::Comparison;

/// With more pairs of a lower and an upper bound than this, the guard does not say that they are in order.
const MOST_PAIRS: usize = 16;
/// A guard is not made longer than this.
const LONGEST_GUARD: usize = 64;

/// `factor·t ≥ end`, or `factor·t ≤ end`, with a positive factor.
struct Bound {
    factor: BigRational,
    end: Polynomial,
}

/// Eliminates the temporaries one by one. They are picked in the opposite order.
pub fn move_to_picks(rule: &mut Rule) {
    for name in std::mem::take(&mut rule.temporaries) {
        let conditions = rule.guard.extract_if(.., |comparison| comparison.mentions(&name)).collect();
        let pick = pick(name, conditions, &mut rule.guard);
        rule.action.picks.push(pick);
    }
    rule.action.picks.reverse();
}

/// Adds to the guard what must hold for some value to meet the conditions.
fn pick(name: String, conditions: Vec<Term>, guard: &mut Vec<Term>) -> Pick {
    let (mut lows, mut highs, mut assumed) = (Vec::new(), Vec::new(), Vec::new());
    for condition in conditions {
        let inequalities = Constraint::of(&condition).map(Constraint::inequalities).unwrap_or_default();
        let linear: Vec<_> = inequalities.iter().filter_map(|gap| gap.split(&name)).collect();
        if linear.is_empty() {
            assumed.push(condition);
        }
        for (factor, rest) in linear {
            if factor.is_zero() {
                guard.push(at_least_zero(&rest));
            } else if factor.is_positive() {
                lows.push(Bound { factor, end: rest.negated() });
            } else {
                highs.push(Bound { factor: -factor, end: rest });
            }
        }
    }
    let pairs = lows.len() * highs.len();
    let is_small = pairs <= MOST_PAIRS && guard.len() + pairs <= LONGEST_GUARD;
    let mut may_fail = !assumed.is_empty() || !is_small;
    for (low, high) in lows.iter().flat_map(|low| highs.iter().map(move |high| (low, high))).filter(|_| is_small) {
        let room = high.end.scaled(&low.factor).plus(&-&high.factor, &low.end);
        // With this much room an integer lies between the ends, wherever they fall.
        let enough = (&low.factor - BigRational::one()) * (&high.factor - BigRational::one());
        let is_ample = room.as_constant().is_some_and(|room| room >= enough);
        may_fail |= !enough.is_zero() && !is_ample;
        guard.extend((!is_ample).then(|| at_least_zero(&room)));
    }
    let rounded_up = |low: &Bound| quotient(low.end.clone().shifted(&low.factor - BigRational::one()), &low.factor);
    let rounded_down = |high: &Bound| quotient(high.end.clone(), &high.factor);
    let (lows, highs) = (lows.iter().map(rounded_up).collect(), highs.iter().map(rounded_down).collect());
    Pick { name, lows, highs, assumed, may_fail }
}

fn quotient(dividend: Polynomial, divisor: &BigRational) -> Term {
    match dividend.as_constant() {
        Some(number) => Term::Number((number / divisor).floor()),
        None if divisor.is_one() => dividend.term(),
        None => Term::Apply(Function::Quotient, vec![dividend.term(), Term::Number(divisor.clone())]),
    }
}

fn at_least_zero(gap: &Polynomial) -> Term {
    gap.positive_part().term().compare(Comparison::AtLeast, gap.negated().positive_part().term())
}
