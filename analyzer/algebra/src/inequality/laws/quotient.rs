//! The laws of `div`.

use super::case::{Case, Progress, pairs};
use crate::terms::{Applied, Poly, Q, Test};
use std::rc::Rc;
use tickproof_certificate::Law;

/// A quotient by 0 is 0. Any other needs its divisor's sign.
pub fn rewrite(case: &mut Case, atom: &Rc<Applied>) -> Progress {
    let divisor = &atom.arguments[1];
    if case.can_prove(&divisor.shift(-1)) || case.can_prove(&(-divisor).shift(-1)) {
        return Progress::Unchanged;
    }
    match case.rewrite_by(Law::QuotientZero, &atom.arguments, atom, &Poly::zero()) {
        true => Progress::Changed,
        false => case.split_for(atom, [Test::positive(divisor), Test::new(divisor)]),
    }
}

/// The range of each remainder and, as that is not linear, the sign of the quotient.
pub fn add_facts(case: &mut Case, atoms: &[Rc<Applied>]) {
    for atom in atoms {
        let (dividend, divisor, quotient) = (&atom.arguments[0], &atom.arguments[1], Poly::from(atom.clone()));
        if !case.add_law(Law::Quotient, &atom.arguments) {
            case.add_law(Law::QuotientNegative, &atom.arguments);
        } else if divisor.as_constant().is_none() {
            if case.entails(&(dividend - divisor)) {
                add_multiple(case, divisor, &quotient.shift(-1));
            } else if case.entails(dividend) {
                add_multiple(case, divisor, &quotient);
            }
            if case.entails(&(divisor - dividend).shift(-1)) {
                add_multiple(case, divisor, &-&quotient);
            } else if case.entails(&(&divisor.scale(&Q::from(2)) - dividend).shift(-1)) {
                add_multiple(case, divisor, &(-&quotient).shift(1));
            }
        } else {
            add_rounded_range(case, &quotient);
        }
    }
    for (a, b) in pairs(atoms).filter(|(a, b)| a.arguments[1] == b.arguments[1]) {
        add_difference(case, a, b);
    }
    pairs(atoms).filter(|(a, b)| a.key < b.key).for_each(|(a, b)| add_rounded_sum(case, a, b));
    for (a, b) in pairs(atoms).filter(|(a, b)| a.arguments[0] == b.arguments[0]) {
        add_ratio(case, a, b);
    }
}

/// Dividing by k times as much is dividing the quotient by k.
fn add_ratio(case: &mut Case, a: &Applied, b: &Applied) {
    let [(small, form), (large, other)] = [a, b].map(|applied| applied.arguments[1].primitive());
    let ratio = &large / &small;
    if form == other && form.as_constant().is_none() && ratio == ratio.floor() {
        let remainder = &a.function.of(&a.arguments) - &b.function.of(&b.arguments).scale(&ratio);
        case.add_lemma(&remainder);
        case.add_lemma(&(&Poly::from(ratio) - &remainder).shift(-1));
    }
}

/// Two quotients of one divisor may add up to nearly a polynomial, as `n div 2` and `(n + 1) div 2` do.
/// The remainders' ranges show that only after rounding, which a linear program does not do.
fn add_rounded_sum(case: &mut Case, a: &Applied, b: &Applied) {
    let divisor = a.arguments[1].as_constant().filter(|divisor| divisor.is_positive());
    let Some(divisor) = divisor.filter(|_| a.arguments[1] == b.arguments[1]) else { return };
    let exact = (&a.arguments[0] + &b.arguments[0]).scale(&divisor.recip());
    let constant = exact.split_constant().0;
    let whole = &exact - &constant.clone().into();
    if whole.is_integer() {
        let excess = &(&a.function.of(&a.arguments) + &b.function.of(&b.arguments)) - &whole;
        let most_lost = &(&Q::ONE - &divisor.recip()) * &Q::from(2);
        case.add_lemma(&(&Poly::from(constant.floor()) - &excess));
        case.add_lemma(&(&excess - &(&constant - &most_lost).ceil().into()));
    }
}

/// Adds a bound on a quotient, and its product with the divisor, which bounds the remainder.
fn add_multiple(case: &mut Case, divisor: &Poly, margin: &Poly) {
    if case.add_lemma(margin) {
        case.add_lemma(&(divisor * margin));
    }
}

/// Adds the range of an integer term where rounding narrows it, since a linear program does not round.
fn add_rounded_range(case: &mut Case, term: &Poly) {
    let (low, high) = case.region.range(term);
    let margins = [low.map(|low| term - &low.into()), high.map(|high| &Poly::from(high) - term)];
    for margin in margins.iter().flatten() {
        if !case.region.implies_rationally(&Test::new(margin)) {
            case.add_lemma(margin);
        }
    }
}

/// Of two quotients by one divisor, the one exceeds the other by each divisor that fits between the dividends.
fn add_difference(case: &mut Case, a: &Applied, b: &Applied) {
    /// The multiples that are looked for, the strongest first.
    const MULTIPLES: [i64; 5] = [2, 1, 0, -1, -2];
    let (divisor, gap) = (&a.arguments[1], &a.arguments[0] - &b.arguments[0]);
    let difference = &a.function.of(&a.arguments) - &b.function.of(&b.arguments);
    if divisor.as_constant().is_some() {
        if a < b {
            add_rounded_range(case, &difference);
        }
    } else if let Some(k) = MULTIPLES.into_iter().find(|&k| case.entails(&(&gap - &divisor.scale(&Q::from(k))))) {
        case.add_lemma(&difference.shift(-k));
    }
}
