//! Fourier–Motzkin elimination, for the few facts of one case. Each distinct monomial counts as a
//! variable of its own, which is sound for polynomial facts.

use crate::budget::work;
use crate::terms::{Monomial, Poly, Q, Sense, Test};
use smallvec::{SmallVec, smallvec};

/// Beyond this many inequalities the rest are forgotten, which only enlarges the polyhedron.
const MOST_ROWS: usize = 64;

/// `Σ slopes[i]·columnᵢ + constant ≥ 0`.
#[derive(Clone)]
pub struct Row {
    pub slopes: SmallVec<[Q; 5]>,
    pub constant: Q,
}

pub struct Polyhedron {
    pub columns: Vec<Monomial>,
    pub rows: Vec<Row>,
}

impl Polyhedron {
    /// The points that pass each test.
    pub fn new(tests: &[Test]) -> Polyhedron {
        let mut polyhedron = Polyhedron { columns: Vec::with_capacity(tests.len()), rows: Vec::new() };
        tests.iter().for_each(|test| polyhedron.add_columns(test.form.terms()));
        let row = |test: &Test| {
            let signed = |value: &Q| if test.sense == Sense::AtLeast { value.clone() } else { -value };
            polyhedron.row(test.form.terms(), signed, -&signed(&test.bound))
        };
        work::spend(tests.len() * (2 + polyhedron.columns.len()));
        polyhedron.rows = tests.iter().map(row).collect();
        polyhedron
    }

    /// Gives each of these monomials a column, which is free if it is new.
    fn add_columns(&mut self, terms: &[(Monomial, Q)]) {
        for (monomial, _) in terms {
            if let Err(position) = self.columns.binary_search(monomial) {
                self.columns.insert(position, monomial.clone());
                self.rows.iter_mut().for_each(|row| row.slopes.insert(position, Q::ZERO));
            }
        }
    }

    /// The row of terms whose monomials all have a column.
    fn row(&self, terms: &[(Monomial, Q)], slope: impl Fn(&Q) -> Q, constant: Q) -> Row {
        let mut slopes = smallvec![Q::ZERO; self.columns.len()];
        for (monomial, coefficient) in terms {
            slopes[self.columns.partition_point(|column| column < monomial)] = slope(coefficient);
        }
        Row { slopes, constant }
    }

    /// Adds a last column that equals the polynomial. A monomial that is no column yet is left free.
    pub fn add_column_for(&mut self, poly: &Poly) {
        let (constant, terms) = poly.split_constant();
        self.add_columns(terms);
        let mut gap = self.row(terms, Q::clone, constant);
        gap.slopes.push(Q::from(-1));
        self.rows.iter_mut().for_each(|row| row.slopes.push(Q::ZERO));
        self.columns.push(Monomial::new());
        let opposite = Row { slopes: gap.slopes.iter().map(|slope| -slope).collect(), constant: -&gap.constant };
        self.rows.extend([opposite, gap]);
    }

    /// Projects a column away, and gives the rows that bounded it.
    pub fn eliminate(&mut self, column: usize) -> Vec<Row> {
        let bounds: Vec<Row> = self.rows.extract_if(.., |row| !row.slopes[column].is_zero()).collect();
        for lower in bounds.iter().filter(|row| row.slopes[column].is_positive()) {
            for upper in bounds.iter().filter(|row| row.slopes[column].is_negative()) {
                work::spend(2 * self.columns.len());
                let weight = -&(&lower.slopes[column] / &upper.slopes[column]);
                let slopes = lower.slopes.iter().zip(&upper.slopes).map(|(a, b)| a + &(&weight * b)).collect();
                self.add(Row { slopes, constant: &lower.constant + &(&weight * &upper.constant) });
            }
        }
        bounds
    }

    fn add(&mut self, mut row: Row) {
        match row.slopes.iter().find(|slope| !slope.is_zero()).map(|slope| slope.abs().recip()) {
            Some(scale) => row.slopes.iter_mut().chain([&mut row.constant]).for_each(|q| *q = &*q * &scale),
            None if row.constant.is_negative() => return self.rows = vec![row],
            None => return,
        }
        match self.rows.iter().position(|other| other.slopes == row.slopes) {
            Some(twin) if row.constant < self.rows[twin].constant => self.rows[twin] = row,
            None if self.rows.len() < MOST_ROWS => self.rows.push(row),
            _ => {}
        }
    }

    /// Projects away all columns but `kept`, the cheapest first.
    pub fn project(&mut self, kept: Option<usize>) {
        let mut columns: SmallVec<[usize; 8]> =
            (0..self.columns.len()).filter(|&column| Some(column) != kept).collect();
        while let Some(cheapest) = (0..columns.len()).min_by_key(|&i| self.combinations(columns[i])) {
            work::checkpoint();
            self.eliminate(columns.swap_remove(cheapest));
        }
    }

    fn combinations(&self, column: usize) -> usize {
        let (mut lower, mut upper) = (0, 0);
        for sign in self.rows.iter().map(|row| row.slopes[column].sign()) {
            lower += usize::from(sign.is_gt());
            upper += usize::from(sign.is_lt());
        }
        work::spend(self.rows.len() / 4);
        lower * upper
    }

    /// Whether some row is a false statement about constants.
    pub fn is_contradictory(&self) -> bool {
        self.rows.iter().any(|row| row.constant.is_negative() && row.slopes.iter().all(Q::is_zero))
    }

    pub fn margins(&self) -> impl Iterator<Item = Poly> {
        self.rows.iter().map(|row| {
            let terms = self.columns.iter().cloned().zip(row.slopes.iter().cloned());
            terms.chain([(Monomial::new(), row.constant.clone())]).collect()
        })
    }
}

/// The tightest bounds that the rows put on a column, given the values of the other columns.
pub fn bounds(rows: &[Row], column: usize, values: &[Q]) -> (Option<Q>, Option<Q>) {
    let limit = |row: &Row| {
        let others = row.slopes.iter().zip(values).enumerate().filter(|(index, _)| *index != column);
        -&(&others.fold(row.constant.clone(), |sum, (_, (slope, value))| &sum + &(slope * value)) / &row.slopes[column])
    };
    let lower = rows.iter().filter(|row| row.slopes[column].is_positive()).map(limit).max();
    (lower, rows.iter().filter(|row| row.slopes[column].is_negative()).map(limit).min())
}
