//! Whether `z` is the cost counter, as in the Absynth of 2018, or a variable, as in later tools.

use super::parser::File;
use crate::error::{Cause, Read, ReadError};
use crate::options::{ImpZ, ReadOptions};
use crate::rewrite::counters;
use crate::term::Arithmetic;
use crate::tree::{self, Kind, Procedure, Statement, Tree};

const COUNTER: &str = "z";

/// The variables whose increments are cost.
pub fn cost_variables<'o>(file: &File, entry: &Procedure, options: &'o ReadOptions) -> Read<Vec<&'o str>> {
    let mut tree = Tree { main: entry.body.clone(), procedures: file.procedures.clone(), ..Default::default() };
    tree.drop_uncalled_procedures(None);
    let assignment = tree.statements().find(|statement| statement.kind.target() == Some(COUNTER));
    let is_counter = match (options.imp_z, assignment.or_else(|| counter_read_after_tick(&tree))) {
        (Some(ImpZ::Variable), _) | (_, None) => false,
        (Some(ImpZ::Counter), Some(_)) => true,
        (None, Some(_)) if !options.cost_flags().is_empty() => false,
        // No other tool finds any cost in this text.
        (None, Some(_)) if !tree.pays() && counters(&tree, Arithmetic::Integer).contains(COUNTER) => true,
        (None, Some(use_of_z)) => return Err(ReadError::new(use_of_z.span.clone(), Cause::DisputedCounter)),
    };
    let mut variables = Vec::from_iter(options.cost_var.as_deref().into_iter().chain(is_counter.then_some(COUNTER)));
    variables.dedup();
    Ok(variables)
}

/// The first statement that may read the counter after a tick, other than to step it.
fn counter_read_after_tick(tree: &Tree) -> Option<&Statement> {
    let is_tick = |statement: &Statement| matches!(statement.kind, Kind::Tick(_));
    let may_tick = |statement: &Statement| is_tick(statement) || matches!(statement.kind, Kind::Call(_));
    if !tree.statements().any(is_tick) {
        return None;
    }
    // A loop that ticks anywhere may have done so before its first line.
    let is_before_ticks = |statement: &&Statement| match &statement.kind {
        Kind::While { body, .. } => !tree::statements(body).any(may_tick),
        _ => !may_tick(statement),
    };
    let reads_counter = |Statement { kind, .. }: &&Statement| {
        kind.target() != Some(COUNTER) && kind.reads().any(|name| name == COUNTER)
    };
    let early = tree::statements(&tree.main).take_while(is_before_ticks).count();
    tree.statements().skip(early).find(reads_counter)
}
