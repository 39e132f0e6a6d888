//! Splitting a guard into when the rule applies and which temporaries the adversary may then pick.

use crate::koat::system::{Pick, Rule};
use crate::logic::Vocabulary;
use crate::term::{Function, Term};
use tickproof_algebra::terms::{Poly, Q};
use tickproof_certificate::syntax::Comparison;

/// With more pairs of a lower and an upper bound than this, the guard does not say that they are in order.
const MOST_PAIRS: usize = 16;
/// A guard is not made longer than this.
const LONGEST_GUARD: usize = 64;

/// `factor·t ≥ end`, or `factor·t ≤ end`, with a positive factor.
struct Bound {
    factor: Q,
    end: Poly,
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
    let vocabulary = &Vocabulary::default();
    let temporary = vocabulary.var(&name);
    let split = |gap: Poly| {
        let factor = gap.slope(temporary);
        let rest = &gap - &Poly::from(temporary).scale(&factor);
        (!rest.mentions(temporary)).then_some((factor, rest))
    };
    let (mut lows, mut highs, mut assumed) = (Vec::new(), Vec::new(), Vec::new());
    for condition in conditions {
        let linear: Vec<_> = vocabulary.margins(&condition).into_iter().filter_map(split).collect();
        if linear.is_empty() {
            assumed.push(condition);
        }
        for (factor, rest) in linear {
            if factor.is_zero() {
                guard.push(at_least_zero(&rest, vocabulary));
            } else if factor.is_positive() {
                lows.push(Bound { factor, end: -&rest });
            } else {
                highs.push(Bound { factor: -&factor, end: rest });
            }
        }
    }
    let pairs = lows.len() * highs.len();
    let is_small = pairs <= MOST_PAIRS && guard.len() + pairs <= LONGEST_GUARD;
    let mut may_fail = !assumed.is_empty() || !is_small;
    for (low, high) in lows.iter().flat_map(|low| highs.iter().map(move |high| (low, high))).filter(|_| is_small) {
        let room = &high.end.scale(&low.factor) - &low.end.scale(&high.factor);
        // With this much room an integer lies between the ends, wherever they fall.
        let enough = &(&low.factor - &Q::ONE) * &(&high.factor - &Q::ONE);
        let is_ample = room.as_constant().is_some_and(|room| room >= enough);
        may_fail |= !enough.is_zero() && !is_ample;
        guard.extend((!is_ample).then(|| at_least_zero(&room, vocabulary)));
    }
    let rounded_up =
        |low: &Bound| quotient(&(&low.end + &low.factor.clone().into()).shift(-1), &low.factor, vocabulary);
    let rounded_down = |high: &Bound| quotient(&high.end, &high.factor, vocabulary);
    let (lows, highs) = (lows.iter().map(rounded_up).collect(), highs.iter().map(rounded_down).collect());
    Pick { name, lows, highs, assumed, may_fail }
}

fn quotient(dividend: &Poly, divisor: &Q, vocabulary: &Vocabulary) -> Term {
    match dividend.as_constant() {
        Some(number) => Term::Number((&number / divisor).floor().to_big_rational()),
        None if divisor.is_one() => vocabulary.term(dividend),
        None => {
            Term::Apply(Function::Quotient, vec![vocabulary.term(dividend), Term::Number(divisor.to_big_rational())])
        }
    }
}

fn at_least_zero(gap: &Poly, vocabulary: &Vocabulary) -> Term {
    let gains: Poly = gap.terms().iter().filter(|(_, coefficient)| coefficient.is_positive()).cloned().collect();
    vocabulary.term(&gains).compare(Comparison::AtLeast, vocabulary.term(&(&gains - gap)))
}
