//! The laws of `bits`.

use super::case::{Case, Progress, pairs};
use crate::algebra::{Applied, Poly};
use std::rc::Rc;
use tickproof_certificate::Law;

/// bits(n) is 0 below 1.
pub fn rewrite(case: &mut Case, atom: &Rc<Applied>) -> Progress {
    (case.entails(&-&atom.arguments[0]) && case.rewrite_by(Law::BitsZero, &atom.arguments, atom, &Poly::zero())).into()
}

/// `bits` grows, by 1 where its argument doubles.
pub fn add_facts(case: &mut Case, atoms: &[Rc<Applied>]) {
    for atom in atoms {
        case.add_law(Law::BitsMonotone, &[Poly::one(), atom.arguments[0].clone()]);
    }
    for (a, b) in pairs(atoms) {
        let arguments = [a.arguments[0].clone(), b.arguments[0].clone()];
        if !case.add_law(Law::BitsHalf, &arguments) && !case.add_law(Law::BitsMonotone, &arguments) {
            case.add_law(Law::BitsDouble, &arguments);
        }
    }
}
