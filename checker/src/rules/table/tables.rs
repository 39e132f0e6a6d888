//! Reading the box and the tables of one step.

use super::state::State;
use super::value::Value;
use crate::algebra::Number;
use crate::context::Context;
use crate::error::{Checked, Reason, ensure};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use tickproof_certificate::limits::{Limit, NAME_BYTES};
use tickproof_certificate::syntax::{Command, Place, Variable};
use tickproof_certificate::{ProofNode, Row, Side, Term};

#[derive(Clone, Copy)]
pub enum Column {
    Value,
    Witness,
}

pub struct Entries {
    pub value: Value,
    /// Present exactly in a lower step.
    pub witness: Option<Value>,
}

pub struct Table<'c> {
    pub variables: Vec<Variable>,
    /// In the certificate's order.
    pub rows: Vec<(&'c [i64], Entries)>,
    numbers: FxHashMap<&'c [i64], usize>,
}

#[derive(Default)]
pub struct Tables<'c> {
    /// The variables of the box.
    pub boxed: Vec<Variable>,
    /// The range of each.
    pub ranges: Vec<RangeInclusive<i64>>,
    pub loops: BTreeMap<Place, Table<'c>>,
}

impl<'c> Tables<'c> {
    /// Reads the first proof of a step about the command at `place`.
    pub fn read(context: &mut Context<'c>, place: Place, side: Side, nodes: &'c [ProofNode]) -> Checked<Self> {
        let mut tables = Tables::default();
        let mut boxed = Vec::new();
        let mut places = Vec::new();
        for node in nodes {
            if let ProofNode::Range { variable, low, high } = node
                && places.is_empty()
            {
                boxed.push(variable.clone());
                tables.ranges.push(*low..=*high);
            } else if let ProofNode::Table { place, variables, rows } = node {
                places.push(*place);
                tables.loops.insert(*place, Table::read(context, side, variables, rows)?);
            } else {
                return Err(Reason::MisplacedNode.into());
            }
        }
        tables.boxed = integer_variables(context, &boxed)?;
        ensure(places == loops_inside(context, place)?, Reason::OtherLoops)?;
        Ok(tables)
    }

    /// What the table of the loop at `place` has for this state.
    pub fn entry(&self, place: Place, state: &State, column: Column) -> Checked<&Value> {
        let table = self.loops.get(&place).ok_or(Reason::OtherLoops)?;
        let number = state.key(&table.variables).and_then(|key| table.numbers.get(&key[..]));
        let number = number.or_else(|| table.numbers.get(&[][..]));
        let (_, entries) = &table.rows[*number.ok_or(Reason::MissingRow(place.0))?];
        match column {
            Column::Value => Ok(&entries.value),
            Column::Witness => Ok(entries.witness.as_ref().ok_or(Reason::RowShape)?),
        }
    }
}

impl<'c> Table<'c> {
    fn read(context: &mut Context<'c>, side: Side, variables: &[String], rows: &'c [Row]) -> Checked<Self> {
        let variables = integer_variables(context, variables)?;
        let mut table = Table { variables, rows: Vec::with_capacity(rows.len()), numbers: FxHashMap::default() };
        table.numbers.reserve(rows.len());
        for row in rows {
            ensure(row.at.is_empty() || row.at.len() == table.variables.len(), Reason::RowShape)?;
            ensure(row.witness.is_some() == (side == Side::Lower), Reason::RowShape)?;
            ensure(table.numbers.insert(&row.at, table.rows.len()).is_none(), Reason::Repeated)?;
            let value = entry(context, &row.value)?;
            let witness = row.witness.as_ref().map(|witness| entry(context, witness)).transpose()?;
            table.rows.push((&row.at, Entries { value, witness }));
        }
        Ok(table)
    }
}

/// Most entries are plain fractions, which need no parser.
fn entry<'c>(context: &mut Context<'c>, written: &'c Term) -> Checked<Value> {
    if let Some(number) = Number::of_digits(&written.0) {
        context.terms.budget().earn(&written.0);
        return Ok(Value::Number(number));
    }
    let term = context.term(written)?;
    Ok(Value::of(&context.terms, term))
}

/// Distinct variables, none of which can lie between two integers.
fn integer_variables(context: &Context, names: &[String]) -> Checked<Vec<Variable>> {
    // The longest name in a program is that of a local, `f.a`.
    ensure(names.iter().all(|name| name.len() <= 2 * NAME_BYTES + 1), Limit::Name.into())?;
    ensure(BTreeSet::from_iter(names).len() == names.len(), Reason::Repeated)?;
    let variables: Vec<_> = names.iter().map(|name| Variable::new(name)).collect();
    let rational = context.program.rational_variables();
    ensure(!variables.iter().any(|variable| rational.contains(variable)), Reason::NotInteger)?;
    Ok(variables)
}

/// The loops inside a command, itself included, in the order of their places.
fn loops_inside(context: &mut Context, place: Place) -> Checked<Vec<Place>> {
    let mut loops = Vec::new();
    let mut pending = vec![place];
    while let Some(place) = pending.pop() {
        context.terms.budget().spend(1)?;
        let command = &context.program[place];
        if let Command::While { .. } = command {
            loops.push(place);
        }
        pending.extend(command.parts());
    }
    loops.sort();
    Ok(loops)
}
