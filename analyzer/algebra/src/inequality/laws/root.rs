//! The laws of `isqrt`.

use super::case::{Case, Progress, pairs};
use crate::inequality::node::{Node, Product};
use crate::terms::{Applied, Factor, Poly, Q, Test};
use std::rc::Rc;
use tickproof_certificate::Law;

/// isqrt(n) is 0 below 1, and its law needs an n of at least 0.
pub fn rewrite(case: &mut Case, atom: &Rc<Applied>) -> Progress {
    let n = &atom.arguments[0];
    if case.rewrite_by(Law::RootZero, &atom.arguments, atom, &Poly::zero()) {
        return Progress::Changed;
    }
    // What is above a square is not negative, which linear reasoning sees once it has the square's sign.
    for x in squared_terms(case).iter().flat_map(Poly::variables) {
        case.add_lemma(&Poly::from(x).power(2));
    }
    if case.can_prove(n) { Progress::Unchanged } else { case.split_for(atom, [Test::new(n)]) }
}

/// Each argument lies between two squares, so a root grows with it and bounds what is squared below it.
pub fn add_facts(case: &mut Case, atoms: &[Rc<Applied>]) {
    for atom in atoms {
        let squared = squared_terms(case);
        if case.add_law(Law::Root, &atom.arguments) {
            squared.iter().for_each(|term| compare_with_root(case, &atom.arguments[0], term));
        }
    }
    for (a, b) in pairs(atoms) {
        if case.entails(&(&b.arguments[0] - &a.arguments[0])) {
            case.add_lemma(&(&b.arguments[0].root() - &a.arguments[0].root()));
        }
    }
}

/// Adds t ≤ isqrt(n) where t² ≤ n, and t > isqrt(n) where t² > n and t ≥ 0. The opposite, squared, is absurd.
fn compare_with_root(case: &mut Case, n: &Poly, t: &Poly) {
    let (root, room) = (n.root(), n - &t.power(2));
    let excess = (-&room).shift(-1);
    let (fact, base, known) = if case.entails(&room) && case.show(&room) {
        (&root - t, root.shift(1), [room, (&root.shift(1).power(2) - n).shift(-1)])
    } else if case.entails(&excess) && case.show(&excess) && case.show(t) {
        ((t - &root).shift(-1), t.clone(), [excess, n - &root.power(2)])
    } else {
        return;
    };
    // (base + opposite)² − base², and the two known terms, sum to −1.
    let opposite = (-&fact).shift(-1);
    let twice = Product { weight: Q::from(2).into(), facts: vec![opposite.clone(), base] };
    let absurd =
        [Product::of([opposite.clone(), opposite]), twice].into_iter().chain(known.map(|term| Product::of([term])));
    case.before.extend([
        Node::Lemma(fact.clone()),
        Node::Split(fact.clone()),
        Node::Sum(vec![Product::of([fact.clone()])]),
        Node::Absurd(absurd.collect()),
    ]);
    case.region.assume(&Test::new(&fact));
}

/// Each ±(x + k) whose square a fact of the case compares with something.
fn squared_terms(case: &Case) -> Vec<Poly> {
    let mut terms = Vec::new();
    for form in case.region.intervals().iter().map(|interval| &interval.form).filter(|form| form.is_plain()) {
        for (monomial, coefficient) in form.terms() {
            if let [Factor::Var(x), Factor::Var(y)] = monomial[..]
                && x == y
            {
                let shift = &form.slope(x) / &(coefficient * &Q::from(2));
                let term = &Poly::from(x) + &shift.floor().into();
                terms.push(if case.entails(&-&term) { -&term } else { term });
            }
        }
    }
    terms
}
