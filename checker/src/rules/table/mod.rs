//! The rule `table`: an invariant for each loop, state by state. Section 9 of the specification.

mod run;
mod state;
mod tables;
mod value;

use super::Inference;
use crate::algebra::Id;
use crate::context::Goal;
use crate::error::{Checked, Obligation, Reason};
use run::Run;
use state::State;
use std::ops::RangeInclusive;
use tables::{Column, Entries, Tables};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Condition, Place};
use tickproof_certificate::{Mode, Proof};
use value::{Sum, Value};

/// Moves to the next point of the box, with the last value changing fastest. False if there is none.
fn advance(point: &mut [i64], ranges: &[RangeInclusive<i64>]) -> bool {
    for (value, range) in point.iter_mut().zip(ranges).rev() {
        if *value < *range.end() {
            *value += 1;
            return true;
        }
        *value = *range.start();
    }
    false
}

impl Inference<'_, '_> {
    /// Park's rule for all loops of the command at once, and from below the rule with a witness.
    pub fn table(&mut self) -> Checked<Id> {
        let (Proof(listed), further) = self.proofs.split_first().ok_or(Reason::ProofCount(1))?;
        self.proofs = further;
        let tables = Tables::read(self.context, self.claim.place, self.claim.side, listed)?;
        let values = Run {
            program: self.context.program,
            flow: self.context.flow,
            tables: &tables,
            column: Column::Value,
            mode: self.claim.mode,
            end: (self.after(), Value::of(&self.context.terms, self.claim.post)),
        };
        let end = (self.after(), Value::ZERO);
        let witnesses = Run { column: Column::Witness, mode: Mode::Value, end, ..values.clone() };
        self.starts_in_box(&tables)?;
        self.bounded_from_box(&tables, &values)?;
        for (&place, table) in &tables.loops {
            for (at, entries) in &table.rows {
                self.context.terms.budget().spend(2 * at.len())?;
                self.row(place, &State::new(&table.variables, at), entries, [&values, &witnesses])?;
            }
        }
        Ok(self.claim.pre)
    }

    fn starts_in_box(&mut self, tables: &Tables) -> Checked {
        for (variable, range) in tables.boxed.iter().zip(&tables.ranges) {
            let variable = Value::Term(self.context.terms.variable(variable)?);
            let [low, high] = [range.start(), range.end()].map(|&end| Value::integer(end));
            for sides in [[&low, &variable], [&variable, &high]] {
                self.require_in(&State::default(), Obligation::InRange, self.before(), sides)?;
            }
        }
        Ok(())
    }

    fn bounded_from_box<'r>(&mut self, tables: &'r Tables, values: &Run<'r>) -> Checked {
        let mut point: Vec<i64> = tables.ranges.iter().map(|range| *range.start()).collect();
        let mut more = !tables.ranges.iter().any(RangeInclusive::is_empty);
        let pre = Value::of(&self.context.terms, self.claim.pre);
        while more {
            self.context.terms.budget().spend(64 + 2 * point.len())?;
            let state = State::new(&tables.boxed, &point);
            let facts = self.facts_in(&state, self.before())?;
            let is_false = |&fact: &Id| self.context.terms.as_constant(fact).is_some_and(|value| value.is_negative());
            if !facts.iter().any(is_false) {
                let start = self.before();
                let run = values.from(&mut self.context.terms, start, &state)?;
                let bound = state.put_into(&mut self.context.terms, &pre)?;
                self.require_in(&state, Obligation::Entry, start, self.ordered(&run, &bound).into())?;
            }
            more = advance(&mut point, &tables.ranges);
        }
        Ok(())
    }

    fn row<'r>(
        &mut self,
        place: Place,
        state: &State<'r>,
        entries: &Entries,
        [values, witnesses]: [&Run<'r>; 2],
    ) -> Checked {
        let head = Point::head(place);
        let terms = &mut self.context.terms;
        let value = state.put_into(terms, &entries.value)?;
        let round = values.round(terms, place, state)?;
        self.require_in(state, Obligation::InvariantSign, head, [&Value::ZERO, &value])?;
        self.require_in(state, Obligation::Iteration, head, self.ordered(&round, &value).into())?;
        if let Some(witness) = &entries.witness {
            let terms = &mut self.context.terms;
            let witness = state.put_into(terms, witness)?;
            let later = witnesses.round(terms, place, state)?;
            let spent = Sum::of(terms, &Value::ONE, &value, &later)?;
            self.require_in(state, Obligation::WitnessSign, head, [&Value::ZERO, &witness])?;
            self.require_in(state, Obligation::Summable, head, [&spent, &witness])?;
        }
        Ok(())
    }

    /// Γ(`point`), with the state put in.
    fn facts_in(&mut self, state: &State, point: Point) -> Checked<Vec<Id>> {
        let (facts, terms) = (&self.context.support[point.0], &mut self.context.terms);
        terms.budget().spend(facts.len())?;
        facts.iter().map(|&fact| state.put_into(terms, &Value::of(terms, fact))?.term(terms)).collect()
    }

    /// Requires `low ≤ high` in a state. It needs no proof if it is evident.
    fn require_in(&mut self, state: &State, obligation: Obligation, point: Point, [low, high]: [&Value; 2]) -> Checked {
        if let (Value::Number(low), Value::Number(high)) = (low, high)
            && low.order(high).is_le()
        {
            return Ok(());
        }
        let (low, high) = (low.term(&mut self.context.terms)?, high.term(&mut self.context.terms)?);
        if !self.context.is_evident(obligation, low, high)? {
            let facts = self.facts_in(state, point)?.into();
            self.goals.push(Goal { obligation, facts, given: Condition::Constant(true), low, high });
        }
        Ok(())
    }
}
