//! Fourier–Motzkin elimination over the integers, with each monomial as an unknown of its own.

use super::polynomial::{Monomial, Polynomial};
use num_integer::Integer;
use num_traits::ToPrimitive;
use std::cell::Cell;
use std::collections::BTreeMap;

/// An elimination that would make more inequalities than this drops them instead.
const MOST_PAIRS: usize = 200;

/// A number and then coefficients, whose sum is at least 0.
type Row = Vec<i64>;

/// Whether the polynomials cannot all be at least 0. Only a yes is certain.
pub fn contradict(polynomials: &[&Polynomial], work_left: &Cell<usize>) -> bool {
    let number = Monomial::new();
    let mut columns = BTreeMap::from([(&number, 0)]);
    for (monomial, _) in polynomials.iter().flat_map(|polynomial| polynomial.summands()) {
        let next = columns.len();
        columns.entry(monomial).or_insert(next);
    }
    let spend = |rows: usize| {
        work_left.set(work_left.get().saturating_sub((rows + 1) * columns.len()));
        work_left.get() > 0
    };
    if !spend(polynomials.len()) {
        return false;
    }
    let mut rows: Vec<_> = polynomials.iter().filter_map(|polynomial| row(polynomial, &columns)).collect();
    let is_square = |monomial: &Monomial| !monomial.is_empty() && monomial.values().all(|exponent| exponent % 2 == 0);
    for (_, square) in columns.iter().filter(|(monomial, _)| is_square(monomial)) {
        rows.push((0..columns.len()).map(|column| i64::from(column == *square)).collect());
    }
    while spend(rows.len()) {
        if rows.iter().any(|row| row[0] < 0 && row[1..].iter().all(|coefficient| *coefficient == 0)) {
            return true;
        }
        let count = |column: usize, sign| rows.iter().filter(|row| row[column].signum() == sign).count();
        let occurring = (1..columns.len()).filter(|column| rows.iter().any(|row| row[*column] != 0));
        let Some(column) = occurring.min_by_key(|column| count(*column, 1) * count(*column, -1)) else { break };
        eliminate(&mut rows, column);
    }
    false
}

fn row(polynomial: &Polynomial, columns: &BTreeMap<&Monomial, usize>) -> Option<Row> {
    let mut row = vec![0; columns.len()];
    for (monomial, coefficient) in polynomial.summands() {
        row[columns[monomial]] = coefficient.is_integer().then(|| coefficient.numer().to_i32())??.into();
    }
    Some(rounded(row))
}

/// Divides by the coefficients' common factor, and rounds the number as integers allow.
fn rounded(row: Row) -> Row {
    let factor = row[1..].iter().fold(0, |factor: i64, coefficient| factor.gcd(coefficient)).max(1);
    row.into_iter().map(|entry| entry.div_euclid(factor)).collect()
}

fn eliminate(rows: &mut Vec<Row>, column: usize) {
    let (lows, highs): (Vec<_>, Vec<_>) = rows.extract_if(.., |row| row[column] != 0).partition(|row| row[column] > 0);
    if lows.len() * highs.len() > MOST_PAIRS {
        return;
    }
    for (low, high) in lows.iter().flat_map(|low| highs.iter().map(move |high| (low, high))) {
        // Entries fit in 32 bits, so this cannot overflow.
        let sum = rounded(low.iter().zip(high).map(|(a, b)| b * low[column] - a * high[column]).collect());
        if sum.iter().all(|entry| i32::try_from(*entry).is_ok_and(|entry| entry > i32::MIN)) {
            rows.push(sum);
        }
    }
    // Of rows with the same coefficients, the one with the least number says most.
    rows.sort_by(|a, b| a[1..].cmp(&b[1..]).then(a[0].cmp(&b[0])));
    rows.dedup_by(|later, earlier| later[1..] == earlier[1..]);
}
