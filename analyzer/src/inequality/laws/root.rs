//! The laws of `isqrt`.

use super::case::{Case, Progress};
use crate::algebra::{Applied, Poly, Test};
use std::rc::Rc;
use tickproof_certificate::Law;

/// isqrt(n) is 0 below 1, and its law needs an n of at least 0.
pub fn rewrite(case: &mut Case, atom: &Rc<Applied>) -> Progress {
    let n = &atom.arguments[0];
    if case.rewrite_by(Law::RootZero, &atom.arguments, atom, &Poly::zero()) {
        return Progress::Changed;
    }
    if case.can_prove(n) { Progress::Unchanged } else { case.split_for(atom, [Test::new(n)]) }
}

/// Each argument lies between two squares.
pub fn add_facts(case: &mut Case, atoms: &[Rc<Applied>]) {
    for atom in atoms {
        case.add_law(Law::Root, &atom.arguments);
    }
}
