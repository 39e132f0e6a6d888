//! A recurrence without a counter, as for an absorbing Markov chain: Gauss–Jordan elimination over rational functions.

use super::closure::{Recurrence, weight};
use super::coordinates::Coordinates;
use tickproof_algebra::terms::Poly;

/// The coefficients c with c = added + resting·c, if they are unique.
pub(super) fn solve(coordinates: &Coordinates, recurrence: &Recurrence) -> Option<Vec<Poly>> {
    let count = recurrence.moments.len();
    let row = |to: usize| -> Vec<Poly> {
        let entry = |from: usize| (-&weight(&recurrence.resting, from, to)).shift((from == to).into());
        (0..count).map(entry).chain([recurrence.added[to].clone()]).collect()
    };
    let mut rows: Vec<_> = (0..count).map(row).collect();
    for column in 0..count {
        // The shortest pivot is the least likely to vanish for some parameters.
        let candidates = (column..count).filter(|&row| !rows[row][column].is_zero());
        let shortest = candidates.min_by_key(|&row| rows[row][column].size())?;
        rows.swap(column, shortest);
        let pivot: Vec<Poly> = rows[column]
            .iter()
            .map(|entry| coordinates.quotient(entry, &rows[column][column]))
            .collect::<Option<_>>()?;
        for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
            let factor = row[column].clone();
            *row =
                row.iter().zip(&pivot).map(|(own, other)| coordinates.reduced(&(own - &(&factor * other)))).collect();
        }
        rows[column] = pivot;
    }
    rows.into_iter().map(|mut row| row.pop()).collect()
}
