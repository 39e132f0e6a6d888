//! Leaving out the moments that never give the best bound, so that the theorem stays readable.

use crate::survey::Domain;
use num_rational::BigRational;
use std::collections::BTreeSet;
use tickproof_algebra::evaluation::approximate;
use tickproof_certificate::syntax::{Expr, Program, Valuation, Variable};

/// Stores are tried in so many sizes, each about a fifth above the last.
const SIZES: i32 = 80;
const GROWTH: f64 = 1.2;
/// At each size, in so many proportions.
const PROPORTIONS: usize = 12;
const SHARES: [f64; 7] = [1.0, 0.0, 0.3, 0.0, 0.05, 1.0, -0.5];
const FRACTIONS: [(i32, i32); 5] = [(1, 2), (9, 10), (1, 10), (2, 3), (1, 3)];

/// The items whose bound is the least, and below 1, at some store tried. If none is, all of them.
pub fn without_needless<T>(program: &Program, bounded: Vec<(T, Expr)>) -> Vec<T> {
    let variables: BTreeSet<_> = bounded.iter().flat_map(|(_, bound)| bound.variables()).collect();
    let domain = Domain::of(program);
    let winner = |store: Valuation| {
        let values = bounded.iter().map(|(_, bound)| approximate(bound, &store)).enumerate();
        let (index, _) = values.filter(|(_, value)| *value < 1.0).min_by(|a, b| a.1.total_cmp(&b.1))?;
        domain.admits(&store).then_some(index)
    };
    let stores = (-1..SIZES).flat_map(|size| (0..PROPORTIONS).map(move |proportion| (size, proportion)));
    let winners: BTreeSet<_> = stores
        .map(|(size, proportion)| store(program, &variables, GROWTH.powi(size), proportion))
        .filter_map(winner)
        .collect();
    let kept = bounded.into_iter().enumerate().filter(|(index, _)| winners.is_empty() || winners.contains(index));
    kept.map(|(_, (item, _))| item).collect()
}

fn store(program: &Program, variables: &BTreeSet<Variable>, size: f64, proportion: usize) -> Valuation {
    let value = |(index, variable): (usize, &Variable)| {
        let turn = proportion * (index + 1) + index * (proportion / SHARES.len());
        let (above, below) = match program.rational_variables().contains(variable) {
            true => FRACTIONS[turn % FRACTIONS.len()],
            false => ((size * SHARES[turn % SHARES.len()]) as i32, 1),
        };
        (variable.clone(), BigRational::new(above.into(), below.into()))
    };
    variables.iter().enumerate().map(value).collect()
}
