//! One linear system x = c + P·x in floating point.

use super::iterative::stabilised_gradients;
use rsparse::data::Sprs;
use tickproof_algebra::budget::work;

/// The factors of a system have a dense part of about its width, so a wider one is first tried iteratively.
const NARROW: usize = 700;
/// A wider system than this would take too long to factor.
const WIDEST_FACTORED: usize = 2_500;
/// Asks `rsparse` for the minimum degree ordering of A + Aᵀ.
const SYMMETRIC_ORDERING: i8 = 0;
/// The diagonal dominates, so it is the pivot whatever its size.
const PIVOT_TOLERANCE: f64 = 0.0;

#[derive(Default)]
pub struct Linear {
    pub constants: Vec<f64>,
    /// The rows of P, without a diagonal.
    pub terms: Vec<Vec<(f64, usize)>>,
}

impl Linear {
    pub fn solve(&self) -> Option<Vec<f64>> {
        let width = self.width();
        let iterated = (width > NARROW).then(|| stabilised_gradients(&self.terms, &self.constants)).flatten();
        iterated.or_else(|| (width <= WIDEST_FACTORED).then(|| self.factored(width)).flatten())
    }

    /// The most unknowns at one distance from the last, which is the one that was found first.
    fn width(&self) -> usize {
        let mut is_seen = vec![false; self.terms.len()];
        let mut widest = 0;
        for root in (0..self.terms.len()).rev() {
            let mut level = Vec::from_iter((!is_seen[root]).then_some(root));
            while !level.is_empty() {
                widest = widest.max(level.len());
                let next = level.iter().flat_map(|&unknown| &self.terms[unknown]).map(|term| term.1);
                level = next.filter(|&other| !std::mem::replace(&mut is_seen[other], true)).collect();
            }
        }
        widest
    }

    fn factored(&self, width: usize) -> Option<Vec<f64>> {
        let size = self.terms.len();
        work::spend(size + width.pow(3) / 1_000);
        work::checkpoint();
        // The rows of I − P, as the columns of its transpose.
        let mut transposed = Sprs { nzmax: 0, m: size, n: size, p: vec![0], i: Vec::new(), x: Vec::new() };
        for (unknown, terms) in self.terms.iter().enumerate() {
            for (entry, other) in terms.iter().map(|(weight, other)| (-weight, *other)).chain([(1.0, unknown)]) {
                transposed.i.push(other);
                transposed.x.push(entry);
            }
            transposed.p.push(transposed.i.len() as isize);
        }
        transposed.nzmax = transposed.i.len();
        let mut solution = self.constants.clone();
        // The ordering needs a few unknowns to work on.
        let ordering = if size < 16 { -1 } else { SYMMETRIC_ORDERING };
        rsparse::lusol(&rsparse::transpose(&transposed), &mut solution, ordering, PIVOT_TOLERANCE).ok()?;
        Some(solution)
    }
}
