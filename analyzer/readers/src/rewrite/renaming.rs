//! Renaming variables and procedures.

use crate::term::Term;
use crate::tree::{self, Block, Kind, Tree};
use crate::warning::Warning;
use std::collections::BTreeMap;
use tickproof_certificate::syntax::{Expr, Program};

/// Old names and their replacements.
pub type Renaming = BTreeMap<String, String>;

fn rename(name: &mut String, renaming: &Renaming) {
    if let Some(new) = renaming.get(name) {
        name.clone_from(new);
    }
}

fn rename_in_term(term: &mut Term, renaming: &Renaming) {
    term.rewrite(&mut |part| {
        if let Term::Name(name) = part {
            rename(name, renaming);
        }
    });
}

pub fn rename_variables(block: &mut Block, renaming: &Renaming) {
    tree::rewrite(block, &mut |statement| {
        if let Some(target) = statement.kind.target_mut() {
            rename(target, renaming);
        }
        statement.kind.terms_mut().into_iter().for_each(|term| rename_in_term(term, renaming));
        Vec::new()
    });
}

/// Adds `_` to each name that is a keyword of `.pw`.
pub fn avoid_keywords(tree: &mut Tree) {
    let is_keyword = |name: &&String| !matches!(Expr::parse(name), Ok(Expr::Variable(_)));
    let keywords: Vec<String> = tree.names.written().iter().filter(is_keyword).cloned().collect();
    let with_replacement = |keyword: String| (keyword.clone(), tree.names.fresh(&format!("{keyword}_")));
    let renaming: Renaming = keywords.into_iter().map(with_replacement).collect();

    rename_variables(&mut tree.main, &renaming);
    tree.ranges.iter_mut().chain(&mut tree.query).for_each(|term| rename_in_term(term, &renaming));
    for procedure in &mut tree.procedures {
        procedure.arguments.iter_mut().chain(&mut procedure.locals).for_each(|local| rename(local, &renaming));
        rename_variables(&mut procedure.body, &renaming);
    }
    rename_procedures(tree, &renaming);
    for (from, to) in renaming {
        for names in [&mut tree.without_final_value, &mut tree.parameters, &mut tree.reals] {
            if names.remove(&from) {
                names.insert(to.clone());
            }
        }
        if tree.inputs.remove(&from) {
            tree.inputs.insert(to.clone());
            tree.warnings.push(Warning::Renamed { from, to });
        }
    }
}

/// Adds `_` to the name of each procedure that a function or a draw of `.pw` would hide.
pub fn avoid_built_ins(tree: &mut Tree) {
    let is_built_in = |name: &&String| *name == "observe" || Program::parse(&format!("proc {name}(a) {{}}")).is_err();
    let names: Vec<_> = tree.procedures.iter().map(|procedure| &procedure.name).filter(is_built_in).cloned().collect();
    let renaming = names.into_iter().map(|name| (name.clone(), tree.names.fresh(&format!("{name}_")))).collect();
    rename_procedures(tree, &renaming);
}

fn rename_procedures(tree: &mut Tree, renaming: &Renaming) {
    tree.procedures.iter_mut().for_each(|procedure| rename(&mut procedure.name, renaming));
    tree.rewrite(|statement, _| {
        if let Kind::Call(call) = &mut statement.kind {
            rename(&mut call.callee, renaming);
        }
        Vec::new()
    });
}
