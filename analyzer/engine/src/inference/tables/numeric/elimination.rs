//! The exact solution under one policy, for as long as its fractions stay short.

use super::equations::{Equations, Operation};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::Q;

/// The numbers on the way to a solution may have this many times its bits.
const GROWTH: u32 = 8;

/// The bits of the longer of its two parts.
pub fn bits(number: &Q) -> u32 {
    match number {
        Q::Small(numerator, denominator) => {
            u64::BITS - numerator.unsigned_abs().max(denominator.unsigned_abs()).leading_zeros()
        }
        Q::Big(value) => value.numer().significant_bits().max(value.denom().significant_bits()),
    }
}

/// An unknown of a component, in terms of later ones.
struct Solved {
    constant: Q,
    terms: BTreeMap<usize, Q>,
}

impl Solved {
    fn add(&mut self, index: usize, weight: Q) {
        work::spend(2);
        self.terms.entry(index).and_modify(|sum| *sum = &*sum + &weight).or_insert(weight);
    }
}

/// Each unknown's value, unless one has more bits than this or is not finite.
pub fn exact(equations: &Equations, policy: &[usize], most_bits: u32) -> Option<Vec<Q>> {
    let mut values = vec![Q::ZERO; equations.all.len()];
    for members in &equations.components {
        let first = &equations.all[members[0]];
        if members.len() == 1 && first.operation == Operation::Maximum {
            values[members[0]] = first.terms.iter().map(|term| &values[term.1]).max()?.clone();
            continue;
        }
        let triangle = eliminated(equations, members, policy, &values, GROWTH * most_bits)?;
        for (&unknown, Solved { constant, terms }) in members.iter().zip(triangle).rev() {
            let value = terms.iter().fold(constant, |sum, (&later, weight)| &sum + &(weight * &values[members[later]]));
            values[unknown] = Some(value).filter(|value| bits(value) <= most_bits)?;
        }
    }
    Some(values)
}

fn eliminated(
    equations: &Equations,
    members: &[usize],
    policy: &[usize],
    values: &[Q],
    most_bits: u32,
) -> Option<Vec<Solved>> {
    let index: FxHashMap<usize, usize> = members.iter().copied().zip(0..).collect();
    let mut triangle: Vec<Solved> = Vec::new();
    for (own, &unknown) in members.iter().enumerate() {
        let equation = &equations.all[unknown];
        let chosen = match equation.operation {
            Operation::Sum => &equation.terms[..],
            Operation::Maximum => equation.terms.get(policy[unknown]..=policy[unknown])?,
        };
        let mut row = Solved { constant: equation.constant.clone(), terms: BTreeMap::new() };
        for (weight, other) in chosen {
            match index.get(other) {
                Some(&inside) => row.add(inside, weight.clone()),
                None => row.constant = &row.constant + &(weight * &values[*other]),
            }
        }
        while let Some(earlier) = row.terms.first_entry().filter(|entry| *entry.key() < own) {
            work::checkpoint();
            let (earlier, weight) = earlier.remove_entry();
            (bits(&weight) <= most_bits).then_some(())?;
            row.constant = &row.constant + &(&weight * &triangle[earlier].constant);
            triangle[earlier].terms.iter().for_each(|(&later, inner)| row.add(later, &weight * inner));
        }
        let leaving = &Q::ONE - &row.terms.remove(&own).unwrap_or(Q::ZERO);
        let visits = Some(leaving).filter(|leaving| leaving.is_positive() && bits(leaving) <= most_bits)?.recip();
        row.terms.values_mut().chain([&mut row.constant]).for_each(|number| *number = &*number * &visits);
        triangle.push(row);
    }
    Some(triangle)
}
