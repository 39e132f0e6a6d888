//! Making a main program of the entry procedure, whose locals are inputs.

use super::differences;
use super::parser::File;
use super::unwritten::first_read_unwritten;
use crate::input::error::{Read, ReadError};
use crate::input::rewrite::{Renaming, rename_variables};
use crate::input::tree::{Call, Kind, Tree};
use crate::input::warning::Warning;
use std::collections::BTreeSet;
use tickproof_certificate::syntax::Problem;

pub fn program(file: File, text: &str, cost_var: Option<&str>) -> Read<Tree> {
    let File { globals, procedures, names } = file;
    let entry = procedures.iter().find(|procedure| procedure.name == "start").unwrap_or(&procedures[0]).clone();
    let is_guessed = procedures.len() > 1 && entry.name != "start";
    let mut tree = Tree { procedures, main: entry.body.clone(), names, ..Default::default() };
    tree.warnings.extend(is_guessed.then(|| Warning::GuessedEntry(entry.name.clone())));
    tree.drop_uncalled_procedures(Some(&entry.name));
    check_calls(&tree)?;
    let is_global = |name: &str| globals.contains(name) || Some(name) == cost_var;
    tree.warnings.extend(differences::from_absynth(&tree, &entry, &is_global, text));

    let is_recursive = tree.procedures.iter().any(|procedure| procedure.name == entry.name);
    let shared: BTreeSet<String> = tree.procedures.iter().flat_map(|callee| callee.globals()).map(Into::into).collect();
    let locals = entry.locals.iter().map(String::as_str);
    if is_recursive && first_read_unwritten(&entry.body, locals).is_none() {
        tree.main = vec![Kind::call(&entry.name).at(&entry.span)];
        tree.without_final_value = entry.locals.iter().filter(|local| !shared.contains(*local)).cloned().collect();
    } else {
        // Without recursion, a name that a callee does not declare is the entry's local of that name.
        let hides_global = |local: &&String| shared.contains(*local) && (is_recursive || globals.contains(*local));
        let apart = |local: &String| (local.clone(), tree.names.fresh(&format!("{}_{local}", entry.name)));
        let renaming: Renaming = entry.locals.iter().filter(hides_global).map(apart).collect();
        rename_variables(&mut tree.main, &renaming);
        tree.inputs.extend(renaming.values().cloned());
        tree.warnings.extend(renaming.into_iter().map(|(from, to)| Warning::Renamed { from, to }));
    }

    let mentioned = entry.globals().map(String::from).chain(shared).filter(|name| !tree.names.is_made(name));
    tree.inputs.extend(mentioned.chain(globals).chain(entry.locals.iter().cloned()));
    Ok(tree)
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
