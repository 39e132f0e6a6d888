//! The laws of powers.

use super::case::{Case, Progress};
use crate::algebra::{Applied, Poly};
use std::rc::Rc;
use tickproof_certificate::Law;

/// b^(e + k) is b^e·b^k, where b^e occurs too.
pub fn rewrite(case: &mut Case, atom: &Rc<Applied>, alike: &[Rc<Applied>]) -> Progress {
    let (base, exponent) = (&atom.arguments[0], &atom.arguments[1]);
    let mut lower = alike.iter().filter(|other| other.arguments[0] == *base);
    let is_rewritten = lower.any(|other| {
        let gap = exponent - &other.arguments[1];
        let product = &Poly::from(other.clone()) * &base.raised_to(&gap);
        let arguments = [base.clone(), other.arguments[1].clone(), gap.clone()];
        gap.as_constant().is_some_and(|gap| gap.is_positive())
            && [Law::PowerShift, Law::PowerSum].into_iter().any(|law| case.rewrite_by(law, &arguments, atom, &product))
    });
    is_rewritten.into()
}

/// A power has the sign of a base that is not negative.
pub fn add_facts(case: &mut Case, atoms: &[Rc<Applied>]) {
    for atom in atoms.iter().filter(|atom| !atom.evident) {
        case.add_law(Law::PowerSign, &atom.arguments);
    }
}
