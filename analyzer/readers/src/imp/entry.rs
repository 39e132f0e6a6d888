//! Making a main program of the entry procedure, whose locals are inputs.

use super::parser::File;
use super::unwritten::first_read_unwritten;
use crate::error::{Cause, Read, ReadError};
use crate::rewrite::{Renaming, rename_variables};
use crate::term::{Function, Term};
use crate::tree::{self, Call, Kind, Procedure, Tree};
use crate::warning::Warning;
use std::collections::BTreeSet;
use tickproof_certificate::syntax::Problem;

/// The position of `start`, of the only procedure, or of the only one that no other calls.
pub fn entry(procedures: &[Procedure]) -> Read<usize> {
    let called_by_others = |caller| callees(caller).filter(move |callee| *callee != caller.name);
    let called: BTreeSet<_> = procedures.iter().flat_map(called_by_others).collect();
    let roots: Vec<_> = (0..procedures.len()).filter(|&index| !called.contains(&*procedures[index].name)).collect();
    match (procedures.iter().position(|procedure| procedure.name == "start"), &roots[..]) {
        (Some(entry), _) | (None, &[entry]) => Ok(entry),
        (None, _) => Err(ReadError::new(procedures[0].span.clone(), Cause::NoEntry)),
    }
}

fn callees(caller: &Procedure) -> impl Iterator<Item = &str> {
    tree::statements(&caller.body).filter_map(|statement| match &statement.kind {
        Kind::Call(call) => Some(call.callee.as_str()),
        _ => None,
    })
}

pub fn program(file: File, entry: usize) -> Read<Tree> {
    let File { globals, mut procedures, names } = file;
    for procedure in &mut procedures {
        let undeclared: BTreeSet<_> =
            procedure.globals().filter(|name| !globals.contains(*name)).map(String::from).collect();
        procedure.locals.extend(undeclared);
    }
    let entry = procedures[entry].clone();
    procedures.iter_mut().for_each(make_unset_locals_arbitrary);
    let mut tree = Tree { procedures, main: entry.body.clone(), names, ..Default::default() };
    tree.drop_uncalled_procedures(Some(&entry.name));
    check_calls(&tree)?;
    let is_recursive = tree.procedures.iter().any(|procedure| procedure.name == entry.name);
    let shared: BTreeSet<String> = tree.procedures.iter().flat_map(|callee| callee.globals()).map(Into::into).collect();
    let locals = entry.locals.iter().map(String::as_str);
    if is_recursive && first_read_unwritten(&entry.body, locals).is_none() {
        tree.main = vec![Kind::call(&entry.name).at(&entry.span)];
        tree.without_final_value = entry.locals.iter().filter(|local| !shared.contains(*local)).cloned().collect();
    } else {
        let apart = |local: &String| (local.clone(), tree.names.fresh(&format!("{}_{local}", entry.name)));
        let renaming: Renaming = entry.locals.iter().filter(|local| shared.contains(*local)).map(apart).collect();
        rename_variables(&mut tree.main, &renaming);
        tree.inputs.extend(renaming.values().cloned());
        tree.warnings.extend(renaming.into_iter().map(|(from, to)| Warning::Renamed { from, to }));
    }
    tree.inputs.extend(globals.into_iter().chain(entry.locals));
    Ok(tree)
}

/// A callee's locals are arbitrary at each call, where those of `.pw` start at 0.
fn make_unset_locals_arbitrary(callee: &mut Procedure) {
    let mut locals: BTreeSet<_> = callee.locals.iter().map(String::as_str).collect();
    let mut picks = Vec::new();
    while let Some(unset) = first_read_unwritten(&callee.body, locals.iter().copied()) {
        locals.remove(unset);
        picks.push(Kind::Assign(unset.into(), Term::Apply(Function::Any, Vec::new())).at(&callee.span));
    }
    callee.body.splice(0..0, picks);
}

fn check_calls(tree: &Tree) -> Read<()> {
    let defined: BTreeSet<_> = tree.procedures.iter().map(|procedure| &procedure.name).collect();
    tree.statements().try_for_each(|statement| match &statement.kind {
        Kind::Call(Call { callee, .. }) if !defined.contains(callee) => {
            Err(ReadError::new(statement.span.clone(), Problem::UnknownProcedure(callee.clone())))
        }
        _ => Ok(()),
    })
}
