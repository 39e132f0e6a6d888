//! Linear programs, solved exactly by the simplex method on a sparse dictionary.

use super::Affine;
use crate::budget::work;
use crate::terms::{Q, Unknown};
use rustc_hash::FxHashSet;

/// After this many pivots in a row that gain nothing, Bland's rule takes over, which cannot cycle.
const PATIENCE: usize = 40;

/// Constraints on unknowns.
#[derive(Default)]
pub struct LinearProgram {
    /// For each unknown, whether it may be negative.
    free: Vec<bool>,
    equations: Vec<Affine>,
    inequalities: Vec<Affine>,
    seen: FxHashSet<(bool, Affine)>,
    /// Set when a constraint has no unknowns and is false.
    contradictory: bool,
}

impl LinearProgram {
    /// A program whose first `count` unknowns may have any sign.
    pub fn with_free_unknowns(count: usize) -> Self {
        LinearProgram { free: vec![true; count], ..Default::default() }
    }

    /// A new unknown that is at least 0.
    pub fn non_negative_unknown(&mut self) -> Unknown {
        self.free.push(false);
        Unknown(self.free.len() as u32 - 1)
    }

    /// Whether a constraint has already shown that there is no solution.
    pub fn is_contradictory(&self) -> bool {
        self.contradictory
    }

    /// Adds the constraint `row = 0`.
    pub fn require_zero(&mut self, row: Affine) {
        self.contradictory |= row.terms.is_empty() && !row.constant.is_zero();
        if self.seen.insert((true, row.clone())) {
            self.equations.push(row);
        }
    }

    /// Adds the constraint `row ≥ 0`.
    pub fn require_non_negative(&mut self, row: Affine) {
        if row.terms.is_empty() {
            self.contradictory |= row.constant.is_negative();
        } else if self.seen.insert((false, row.clone())) {
            self.inequalities.push(row);
        }
    }

    /// The unknowns' values at a minimum of the objective. There are none if the constraints are
    /// contradictory, the objective has no minimum, or the work runs out.
    pub fn minimise(self, objective: Affine) -> Option<Vec<Q>> {
        let (count, mut free) = (self.free.len(), self.free);
        let rows: Vec<_> = (count as u32..).map(Unknown).zip(self.inequalities).collect();
        free.resize(count + rows.len(), false);
        let mut dictionary = Dictionary { free, rows, objectives: vec![objective], defined: Vec::new() };
        (!self.contradictory).then_some(())?;
        dictionary.eliminate_equations(self.equations)?;
        dictionary.eliminate_free_unknowns()?;
        dictionary.make_feasible()?;
        dictionary.optimise()?;
        let mut values = dictionary.values();
        values.truncate(count);
        Some(values)
    }
}

struct Dictionary {
    free: Vec<bool>,
    /// Each basic unknown, which must not be negative, in terms of the non-basic ones.
    rows: Vec<(Unknown, Affine)>,
    /// The objective and, while a feasible basis is sought, a stand-in for it.
    objectives: Vec<Affine>,
    /// Free unknowns that have been solved for, each in terms of unknowns that outlasted it.
    defined: Vec<(Unknown, Affine)>,
}

impl Dictionary {
    fn is_free(&self, unknown: Unknown) -> bool {
        self.free[unknown.0 as usize]
    }

    /// Replaces the unknown throughout by its value.
    fn enter(&mut self, unknown: Unknown, value: Affine) -> Option<()> {
        work::spend(self.rows.len() / 4);
        for row in self.rows.iter_mut().map(|row| &mut row.1).chain(&mut self.objectives) {
            row.substitute(unknown, &value);
            work::checkpoint();
        }
        if self.is_free(unknown) { &mut self.defined } else { &mut self.rows }.push((unknown, value));
        work::check().ok()
    }

    fn pivot(&mut self, row: usize, entering: Unknown) -> Option<()> {
        let (leaving, mut zero) = self.rows.swap_remove(row);
        let position = zero.terms.partition_point(|term| term.0 < leaving);
        zero.terms.insert(position, (leaving, Q::from(-1)));
        self.enter(entering, zero.solved_for(entering))
    }

    fn eliminate_equations(&mut self, mut equations: Vec<Affine>) -> Option<()> {
        while let Some(shortest) = (0..equations.len()).min_by_key(|&index| equations[index].terms.len()) {
            work::spend(equations.len() / 4);
            let equation = equations.swap_remove(shortest);
            // A multiplier occurs in few rows, so solving for it fills in the least.
            match equation.terms.last().map(|term| term.0) {
                Some(unknown) => {
                    let value = equation.solved_for(unknown);
                    equations.iter_mut().for_each(|other| other.substitute(unknown, &value));
                    self.enter(unknown, value)?;
                }
                None => equation.constant.is_zero().then_some(())?,
            }
        }
        Some(())
    }

    fn eliminate_free_unknowns(&mut self) -> Option<()> {
        loop {
            let first_free =
                |row: &Affine| row.terms.first().map(|term| term.0).filter(|&unknown| self.is_free(unknown));
            let candidates = self
                .rows
                .iter()
                .enumerate()
                .filter_map(|(index, (_, row))| Some((row.terms.len(), index, first_free(row)?)));
            match candidates.min() {
                Some((_, row, unknown)) => self.pivot(row, unknown)?,
                None => return first_free(&self.objectives[0]).is_none().then_some(()),
            }
        }
    }

    /// The dual simplex method, under stand-in costs that make the present basis optimal.
    fn make_feasible(&mut self) -> Option<()> {
        let mut columns: Vec<_> = self.rows.iter().flat_map(|row| &row.1.terms).map(|term| term.0).collect();
        columns.sort_unstable();
        columns.dedup();
        // Unequal costs make ties, and so stalling, rare.
        let terms = columns.into_iter().map(|unknown| (unknown, Q::from(8 + i64::from(unknown.0) * 5 % 13))).collect();
        self.objectives.push(Affine { terms, constant: Q::ZERO });
        let mut stalled = 0;
        loop {
            let violated = self.rows.iter().enumerate().filter(|(_, row)| row.1.constant.is_negative());
            let chosen = match stalled < PATIENCE {
                true => violated.min_by(|a, b| a.1.1.distance().total_cmp(&b.1.1.distance())),
                false => violated.min_by_key(|(_, row)| row.0),
            };
            let Some((index, (_, row))) = chosen else { break };
            let cost = |unknown| self.objectives[1].slope(unknown).unwrap_or(&Q::ZERO);
            let rising = row.terms.iter().filter(|term| term.1.is_positive());
            let (ratio, entering) = rising.map(|(unknown, slope)| (cost(*unknown) / slope, *unknown)).min()?;
            stalled = if ratio.is_zero() { stalled + 1 } else { 0 };
            self.pivot(index, entering)?;
        }
        self.objectives.pop();
        Some(())
    }

    /// The primal simplex method.
    fn optimise(&mut self) -> Option<()> {
        let mut stalled = 0;
        loop {
            let mut improving = self.objectives[0].terms.iter().filter(|term| term.1.is_negative());
            let chosen = if stalled < PATIENCE { improving.min_by_key(|term| &term.1) } else { improving.next() };
            let Some(&(entering, _)) = chosen else { return Some(()) };
            let limits = self.rows.iter().enumerate().filter_map(|(index, (basic, row))| {
                let slope = row.slope(entering).filter(|slope| slope.is_negative())?;
                Some((&row.constant / &-slope, if stalled < PATIENCE { row.terms.len() } else { 0 }, *basic, index))
            });
            let (step, _, _, row) = limits.min()?;
            stalled = if step.is_zero() { stalled + 1 } else { 0 };
            self.pivot(row, entering)?;
        }
    }

    fn values(&self) -> Vec<Q> {
        let mut values = vec![Q::ZERO; self.free.len()];
        for (unknown, row) in self.rows.iter().chain(self.defined.iter().rev()) {
            values[unknown.0 as usize] = row.value(&values);
        }
        values
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn affine(slopes: &[i64], constant: i64) -> Affine {
        let terms = (0..).map(Unknown).zip(slopes.iter().map(|&slope| Q::from(slope))).filter(|term| !term.1.is_zero());
        Affine { terms: terms.collect(), constant: constant.into() }
    }

    fn triangle() -> LinearProgram {
        let mut program = LinearProgram::with_free_unknowns(2);
        for row in [affine(&[3, -1], 1), affine(&[0, 1], 2), affine(&[-2, -1], 4)] {
            program.require_non_negative(row);
        }
        program
    }

    #[test]
    fn finds_the_exact_vertex() {
        assert_eq!(triangle().minimise(affine(&[0, -1], 0)), Some(vec![Q::ratio(3, 5), Q::ratio(14, 5)]));
        assert_eq!(triangle().minimise(affine(&[1, 1], 0)), Some(vec![Q::from(-1), Q::from(-2)]));
    }

    #[test]
    fn respects_equations() {
        let mut program = triangle();
        program.require_zero(affine(&[1, -1], 0));
        assert_eq!(program.minimise(affine(&[-1, 0], 0)), Some(vec![Q::ratio(4, 3); 2]));
    }

    #[test]
    fn has_no_answer_when_infeasible_or_unbounded() {
        let mut program = triangle();
        program.require_non_negative(affine(&[0, 1], -3));
        assert_eq!(program.minimise(affine(&[], 0)), None);
        let mut program = LinearProgram::with_free_unknowns(1);
        program.require_non_negative(affine(&[1], 0));
        assert_eq!(program.minimise(affine(&[-1], 0)), None);
    }
}
