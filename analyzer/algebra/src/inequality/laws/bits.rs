//! The laws of `bits`.

use super::case::{Case, Progress, pairs};
use crate::inequality::node::Product;
use crate::terms::{Applied, Poly, Q};
use std::rc::Rc;
use tickproof_certificate::Law;

/// The longest chain of halvings between two atoms. It covers a division by 1,024.
const MOST_HALVINGS: u32 = 10;

/// bits(n) is 0 below 1.
pub fn rewrite(case: &mut Case, atom: &Rc<Applied>) -> Progress {
    (case.entails(&-&atom.arguments[0]) && case.rewrite_by(Law::BitsZero, &atom.arguments, atom, &Poly::zero())).into()
}

/// `bits` grows, by 1 where its argument doubles.
pub fn add_facts(case: &mut Case, atoms: &[Rc<Applied>]) {
    for n in atoms.iter().map(|atom| &atom.arguments[0]) {
        let (low, high) = case.region.range(n);
        match low.filter(Q::is_positive) {
            Some(low) => case.add_law(Law::BitsMonotone, &[low.into(), n.clone()]),
            None => case.add_law(Law::BitsMonotone, &[Poly::one(), n.clone()]),
        };
        if let Some(high) = high {
            case.add_law(Law::BitsMonotone, &[n.clone(), high.into()]);
        }
    }
    for (a, b) in pairs(atoms) {
        let (small, large) = (&a.arguments[0], &b.arguments[0]);
        let arguments = [small.clone(), large.clone()];
        if add_halvings(case, small, large)
            || case.add_law(Law::BitsHalf, &arguments)
            || case.add_law(Law::BitsMonotone, &arguments)
        {
            add_doublings(case, small, large);
        } else if !case.entails(&(small - large)) {
            case.add_law(Law::BitsDouble, &arguments);
        }
    }
}

fn times_power(term: &Poly, exponent: u32) -> Poly {
    term.scale(&Q::from(1 << exponent))
}

/// Adds bits(small) + k ≤ bits(large) for the greatest k with 2ᵏ·small ≤ large, if that is at least 2.
fn add_halvings(case: &mut Case, small: &Poly, large: &Poly) -> bool {
    let fitting = (2..=MOST_HALVINGS).take_while(|&k| case.entails(&(large - &times_power(small, k))));
    let Some(count) = fitting.last() else { return false };
    let rungs: Vec<_> = (0..count).map(|k| times_power(small, k)).chain([large.clone()]).collect();
    add_chain(case, Law::BitsHalf, &rungs)
}

/// Adds bits(large) ≤ bits(small) + k for the least k with large < 2ᵏ·(small + 1), if there is one.
fn add_doublings(case: &mut Case, small: &Poly, large: &Poly) {
    let filled = |k: u32| times_power(&small.shift(1), k).shift(-1);
    let suffices = |k: &u32| case.entails(&(&filled(*k) - large));
    if suffices(&MOST_HALVINGS)
        && let Some(count) = (1..=MOST_HALVINGS).find(suffices)
    {
        let rungs: Vec<_> = [large.clone()].into_iter().chain((0..count).rev().map(filled)).collect();
        add_chain(case, Law::BitsDouble, &rungs);
    }
}

/// Adds the sum of the law's conclusions for each rung and the next, in which the inner rungs cancel.
fn add_chain(case: &mut Case, law: Law, rungs: &[Poly]) -> bool {
    let Some(links) = rungs.windows(2).map(|pair| case.cite(law, pair)).collect::<Option<Vec<_>>>() else {
        return false;
    };
    let links = links.concat();
    let sum: Poly = links.iter().cloned().sum();
    case.add_sum(&sum, links.into_iter().map(|link| Product::of([link])).collect());
    true
}
