//! The laws of H.

use super::case::{Case, Progress, pairs};
use super::shares::add_share;
use crate::terms::{Applied, Factor, Poly, Q, Test};
use std::rc::Rc;
use tickproof_certificate::Law;

/// Each step adds a denominator, so atoms that lie further apart are related by tangents.
const MOST_STEPS: i64 = 6;

/// H(n) is 0 below 1, and H(n − 1) + 1/n above. Of nearby atoms only the lowest stays.
pub fn rewrite(case: &mut Case, atom: &Rc<Applied>, alike: &[Rc<Applied>]) -> Progress {
    let n = &atom.arguments[0];
    if case.entails(&-n) {
        return case.rewrite_by(Law::HarmonicZero, &atom.arguments, atom, &Poly::zero()).into();
    }
    let is_just_below = |other: &Rc<Applied>| {
        (n - &other.arguments[0]).as_constant().is_some_and(|gap| gap.is_positive() && gap <= Q::from(MOST_STEPS))
    };
    if !n.is_integer() || !alike.iter().any(is_just_below) {
        return Progress::Unchanged;
    }
    let stepped = &n.shift(-1).harmonic() + &n.reciprocal();
    match case.rewrite_by(Law::HarmonicStep, &atom.arguments, atom, &stepped) {
        true => Progress::Changed,
        false => case.split_for(atom, [Test::positive(n)]),
    }
}

/// H lies between its first summand and its argument, grows, and is concave.
pub fn add_facts(case: &mut Case, atoms: &[Rc<Applied>]) {
    for n in atoms.iter().map(|atom| &atom.arguments[0]) {
        if case.add_law(Law::HarmonicMonotone, &[Poly::one(), n.clone()]) {
            case.add_law(Law::HarmonicTangent, &[n.clone(), Poly::one()]);
        } else {
            case.add_law(Law::HarmonicTangent, &[n.clone(), Poly::zero()]);
        }
    }
    // The tangent at n passes above the least value. This shows that 2·(n + 1)·H(n) − 4·n is not negative.
    if let [only] = atoms
        && is_multiplied_by_argument(&case.goal, only)
    {
        let n = &only.arguments[0];
        let least = n.is_linear().then(|| case.region.range(n).0).flatten().unwrap_or(Q::ONE);
        case.add_law(Law::HarmonicTangent, &[least.clamp(Q::ONE, MOST_STEPS.into()).into(), n.clone()]);
    }
    for (a, b) in pairs(atoms) {
        let arguments = [a.arguments[0].clone(), b.arguments[0].clone()];
        case.add_law(Law::HarmonicMonotone, &arguments);
        case.add_law(Law::HarmonicTangent, &arguments);
        add_share(case, &arguments[0], &arguments[1]);
    }
}

fn is_multiplied_by_argument(goal: &Poly, atom: &Rc<Applied>) -> bool {
    let is_argument = |factor: &Factor| matches!(factor, Factor::Var(x) if atom.variables.contains(x));
    let mut monomials = goal.terms().iter().map(|(monomial, _)| monomial);
    monomials.any(|monomial| monomial.contains(&Factor::Applied(atom.clone())) && monomial.iter().any(is_argument))
}
