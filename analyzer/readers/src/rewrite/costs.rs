//! Costs that are not written as `tick`: a counter's increments, and loop iterations.

use crate::error::{Cause, Read, ReadError};
use crate::term::{Arithmetic, Sign, Term};
use crate::tree::{self, Kind, Statement, Tree};
use num_traits::Signed;
use std::collections::BTreeSet;
use tickproof_certificate::syntax::Span;

pub fn charge_iterations(tree: &mut Tree) {
    tree.rewrite(|statement, _| {
        if let Kind::While { body, .. } | Kind::For { body, .. } = &mut statement.kind {
            body.insert(0, Kind::Tick(Term::integer(1)).at(&statement.span));
        }
        Vec::new()
    });
}

/// Turns each `counter := counter + e` into `tick(e)`. Any other use of the counter is an error, as
/// the program would change with it, except for setting it to 0 before it has counted anything.
/// Gives the places of the new ticks.
pub fn charge_variable(tree: &mut Tree, counter: &str, arithmetic: Arithmetic) -> Read<Vec<Span>> {
    let is_local = tree.procedures.iter().any(|procedure| procedure.own().any(|local| local == counter));
    if !tree.inputs.contains(counter) && !is_local {
        return Err(ReadError::new(0..0, Cause::UnknownCostVariable(counter.into())));
    }
    if let Some(taker) = tree.procedures.iter().find(|procedure| procedure.arguments.iter().any(|it| it == counter)) {
        let name = taker.span.start..taker.span.start + taker.name.len();
        return Err(ReadError::new(name, Cause::CostVariableAssigned(counter.into())));
    }
    let resets = initial_resets(tree);
    tree.main.retain(|statement| statement.kind.target() != Some(counter) || !resets.contains(&key(&statement.span)));

    let (mut first_error, mut steps) = (None, Vec::new());
    tree.rewrite(|statement, _| {
        match increment(&statement.kind, counter, arithmetic) {
            Ok(Some(amount)) => {
                statement.kind = Kind::Tick(amount);
                steps.push(statement.span.clone());
            }
            Ok(None) => {}
            Err(cause) => _ = first_error.get_or_insert(ReadError::new(statement.span.clone(), cause)),
        }
        Vec::new()
    });
    tree.procedures.iter_mut().for_each(|procedure| procedure.locals.retain(|local| local != counter));
    tree.without_final_value.insert(counter.into());
    first_error.map_or(Ok(steps), Err)
}

/// The variables that are incremented somewhere, and that [`charge_variable`] would accept.
pub fn counters(tree: &Tree, arithmetic: Arithmetic) -> BTreeSet<String> {
    let resets = initial_resets(tree);
    let (mut incremented, mut used_otherwise) = (BTreeSet::new(), BTreeSet::new());
    used_otherwise.extend(tree.procedures.iter().flat_map(|procedure| &procedure.arguments).map(String::as_str));
    for Statement { kind, span } in tree.statements() {
        used_otherwise.extend(kind.reads().filter(|name| Some(*name) != kind.target()));
        match kind.target().map(|target| (target, increment(kind, target, arithmetic))) {
            Some((target, Ok(_))) => incremented.insert(target),
            Some((target, Err(_))) if !resets.contains(&key(span)) => used_otherwise.insert(target),
            _ => false,
        };
    }
    incremented.difference(&used_otherwise).map(|name| name.to_string()).collect()
}

fn key(span: &Span) -> (usize, usize) {
    (span.start, span.end)
}

/// The main program's own statements `x := 0` that come before any call or other assignment of `x`.
fn initial_resets(tree: &Tree) -> BTreeSet<(usize, usize)> {
    let (mut resets, mut assigned) = (BTreeSet::new(), BTreeSet::new());
    for statement in &tree.main {
        if let Kind::Assign(target, value) = &statement.kind
            && *value == Term::integer(0)
            && !assigned.contains(target.as_str())
        {
            resets.insert(key(&statement.span));
            continue;
        }
        for inner in tree::statements(std::slice::from_ref(statement)) {
            if matches!(inner.kind, Kind::Call(_)) {
                return resets;
            }
            assigned.extend(inner.kind.target());
        }
    }
    resets
}

/// What the statement itself adds to the counter, if it assigns it.
fn increment(kind: &Kind, counter: &str, arithmetic: Arithmetic) -> Result<Option<Term>, Cause> {
    let value = match kind {
        Kind::Assign(target, value) if target == counter => value,
        _ if kind.target() == Some(counter) => return Err(Cause::CostVariableAssigned(counter.into())),
        _ if kind.reads().any(|name| name == counter) => return Err(Cause::CostVariableRead(counter.into())),
        _ => return Ok(None),
    };
    let mut rest = other_summands(value, counter).ok_or_else(|| Cause::CostVariableAssigned(counter.into()))?;
    let subtracts = rest.iter().any(|(sign, _)| *sign == Sign::Minus);
    let amount = match &rest[..] {
        [] => Term::integer(0),
        [(Sign::Plus, _)] => rest.remove(0).1,
        _ => Term::Sum(rest),
    };
    if amount.mentions(counter) {
        return Err(Cause::CostVariableRead(counter.into()));
    }
    // Where subtraction stops at 0, its effect depends on the counter's value.
    let truncates = subtracts && arithmetic == Arithmetic::Natural;
    if truncates || amount.constant(arithmetic).is_ok_and(|amount| amount.is_negative()) {
        return Err(Cause::CostVariableDecreased(counter.into()));
    }
    Ok(Some(amount))
}

/// The summands beside the counter, if it is one of the term's.
fn other_summands(term: &Term, counter: &str) -> Option<Vec<(Sign, Term)>> {
    match term {
        Term::Name(name) if name == counter => Some(Vec::new()),
        Term::Sum(parts) => parts.iter().enumerate().find_map(|(index, (sign, part))| {
            let inner = other_summands(part, counter).filter(|_| *sign == Sign::Plus)?;
            Some([&parts[..index], &inner, &parts[index + 1..]].concat())
        }),
        _ => None,
    }
}
