//! Making a main program of the entry procedure, whose locals are inputs.

use super::parser::File;
use crate::input::error::Read;
use crate::input::names::{Renaming, rename_variables};
use crate::input::tree::{self, Kind, Statement, Tree};
use crate::input::{ReadError, Warning};
use std::collections::BTreeSet;
use tickproof_certificate::syntax::Problem;

pub fn program(file: File) -> Read<Tree> {
    let File { globals, procedures, names } = file;
    let entry = procedures.iter().find(|procedure| procedure.name == "start").unwrap_or(&procedures[0]).clone();
    let mut tree = Tree { procedures, main: entry.body.clone(), names, ..Default::default() };
    tree.drop_uncalled_procedures();
    check_calls(&tree)?;

    let is_recursive = tree.procedures.iter().any(|procedure| procedure.name == entry.name);
    let shared: BTreeSet<String> = tree.procedures.iter().flat_map(|callee| callee.globals()).map(Into::into).collect();
    let mut unwritten = entry.locals.iter().map(String::as_str).collect();
    if is_recursive && !reads_unwritten(&entry.body, &mut unwritten) {
        tree.main = vec![Kind::Call(entry.name.clone()).at(&entry.span)];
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
        Kind::Call(callee) if !defined.contains(callee) => {
            Err(ReadError::new(statement.span.clone(), Problem::UnknownProcedure(callee.clone())))
        }
        _ => Ok(()),
    })
}

/// Whether the block may read a variable of `unwritten` before it assigns it. If not, those that it
/// surely assigns are taken out.
fn reads_unwritten<'b>(block: &'b [Statement], unwritten: &mut BTreeSet<&'b str>) -> bool {
    for Statement { kind, .. } in block {
        if kind.reads().any(|name| unwritten.contains(name)) {
            return true;
        }
        if let Some(target) = kind.target() {
            unwritten.remove(target);
        }
        // Each branch starts from the same set; a variable is written after them if each wrote it.
        let mut written_by_all: Option<BTreeSet<&str>> = None;
        for branch in kind.blocks() {
            let targets = tree::statements(branch).filter_map(|statement| statement.kind.target());
            let candidates: BTreeSet<_> = targets.filter(|target| unwritten.contains(target)).collect();
            if reads_unwritten(branch, unwritten) {
                return true;
            }
            let written: BTreeSet<_> = candidates.into_iter().filter(|target| unwritten.insert(target)).collect();
            written_by_all = Some(written_by_all.map_or_else(|| written.clone(), |so_far| &so_far & &written));
        }
        if !matches!(kind, Kind::While { .. }) {
            written_by_all.into_iter().flatten().for_each(|target| _ = unwritten.remove(target));
        }
    }
    false
}
