//! The laws of `isqrt`.

use super::case::{Case, Progress, pairs};
use crate::algebra::{Applied, Factor, Poly, Q, Test};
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

/// Each argument lies between two squares, so a root grows with it and bounds what is squared below it.
pub fn add_facts(case: &mut Case, atoms: &[Rc<Applied>]) {
    for atom in atoms {
        let squared = squared_terms(case);
        if case.add_law(Law::Root, &atom.arguments) {
            let root = Poly::from(atom.clone());
            for gap in squared.iter().map(|term| &root - term) {
                _ = case.add_lemma(&gap) || case.add_lemma(&(-&gap).shift(-1));
            }
        }
    }
    for (a, b) in pairs(atoms) {
        if case.entails(&(&b.arguments[0] - &a.arguments[0])) {
            case.add_lemma(&(&b.arguments[0].root() - &a.arguments[0].root()));
        }
    }
}

/// Each x + k whose square a fact of the case compares with something.
fn squared_terms(case: &Case) -> Vec<Poly> {
    let mut terms = Vec::new();
    for form in case.region.intervals().iter().map(|interval| &interval.form).filter(|form| form.is_plain()) {
        for (monomial, coefficient) in form.terms() {
            if let [Factor::Var(x), Factor::Var(y)] = monomial[..]
                && x == y
            {
                let shift = &form.slope(x) / &(coefficient * &Q::from(2));
                terms.push(&Poly::from(x) + &shift.floor().into());
            }
        }
    }
    terms
}
