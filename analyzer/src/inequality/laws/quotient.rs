//! The laws of `div`.

use super::case::{Case, Progress};
use crate::algebra::{Applied, Poly, Test};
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
                case.add_lemma(&quotient.shift(-1));
            } else if case.entails(dividend) {
                case.add_lemma(&quotient);
            }
            if case.entails(&(divisor - dividend).shift(-1)) {
                case.add_lemma(&-&quotient);
            }
        }
    }
}
