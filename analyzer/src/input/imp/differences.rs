//! Where Absynth may read a program differently.

use super::unwritten::first_read_unwritten;
use crate::input::term::{Sign, Term};
use crate::input::text::line_at;
use crate::input::tree::{self, Kind, Procedure, Statement, Tree};
use crate::input::warning::{MOST_OF_A_KIND, Warning};
use std::collections::{BTreeMap, BTreeSet};

/// The variable whose increments Absynth counts as cost.
pub const COUNTER: &str = "z";

/// The tree's main program is the entry's body, and its procedures are those that are called.
pub fn from_absynth(tree: &Tree, entry: &Procedure, is_global: &dyn Fn(&str) -> bool, text: &str) -> Vec<Warning> {
    let line = |statement: &Statement| line_at(text, statement.span.start);
    let subtractions = tree.statements().filter(|statement| subtracts_from_draw(&statement.kind));
    let mut warnings: Vec<_> = tree.procedures.iter().filter_map(unset_local).take(MOST_OF_A_KIND).collect();
    warnings.extend(shared_undeclared(tree, entry, is_global));
    warnings.extend(counter_read_after_tick(tree).map(line).map(Warning::CounterRead));
    warnings.extend(subtractions.take(MOST_OF_A_KIND).map(line).map(Warning::SubtractionFromDraw));
    warnings
}

fn unset_local(callee: &Procedure) -> Option<Warning> {
    let name = first_read_unwritten(&callee.body, callee.locals.iter().map(String::as_str))?;
    Some(Warning::UnsetLocal { procedure: callee.name.clone(), name: name.into() })
}

/// A callee's undeclared names through which a value may pass from one call to another.
fn shared_undeclared(tree: &Tree, entry: &Procedure, is_global: &dyn Fn(&str) -> bool) -> Vec<Warning> {
    let mut users = BTreeMap::<&str, BTreeSet<&str>>::new();
    let in_entry = tree::variables(&entry.body).map(|name| (name, entry));
    let in_callees = tree.procedures.iter().flat_map(|callee| callee.globals().map(move |name| (name, callee)));
    for (name, user) in in_entry.chain(in_callees) {
        users.entry(name).or_default().insert(&user.name);
    }
    let is_undeclared = |name: &&str| !is_global(name) && !tree.names.is_made(name) && *name != COUNTER;
    let mut warnings = Vec::new();
    for callee in &tree.procedures {
        let undeclared: BTreeSet<_> = callee.globals().filter(is_undeclared).collect();
        let inherited = first_read_unwritten(&callee.body, undeclared.iter().copied());
        let shared = undeclared.into_iter().filter(|name| users[name].len() > 1 || Some(*name) == inherited);
        warnings
            .extend(shared.map(|name| Warning::SharedUndeclared { procedure: callee.name.clone(), name: name.into() }));
    }
    warnings.truncate(MOST_OF_A_KIND);
    warnings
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

fn subtracts_from_draw(kind: &Kind) -> bool {
    let Kind::Assign(_, Term::Sum(parts)) = kind else { return false };
    matches!(&parts[..], [(Sign::Plus, left), (Sign::Minus, _)] if left.is_draw())
}
