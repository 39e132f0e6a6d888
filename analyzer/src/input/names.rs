//! New names, for the translation's own variables and for those that `.pw` reserves.

use super::Warning;
use super::term::Term;
use super::tree::{self, Block, Kind, Tree};
use std::collections::{BTreeMap, BTreeSet};
use tickproof_certificate::syntax::Expr;

/// A supply of names that a program does not use.
#[derive(Debug, Default)]
pub struct Names {
    written: BTreeSet<String>,
    made: BTreeSet<String>,
    /// How many names have been tried for each stem.
    tried: BTreeMap<String, usize>,
}

impl Names {
    pub fn avoiding<'t>(written: impl IntoIterator<Item = &'t str>) -> Self {
        Names { written: written.into_iter().map(Into::into).collect(), ..Default::default() }
    }

    /// The first free one of `stem`, `stem2`, `stem3`, …
    pub fn fresh(&mut self, stem: &str) -> String {
        let tried = self.tried.entry(stem.into()).or_default();
        loop {
            *tried += 1;
            let name = if *tried == 1 { stem.into() } else { format!("{stem}{tried}") };
            if !self.written.contains(&name) && self.made.insert(name.clone()) {
                return name;
            }
        }
    }

    pub fn is_made(&self, name: &str) -> bool {
        self.made.contains(name)
    }
}

/// Old names and their replacements.
pub type Renaming = BTreeMap<String, String>;

fn rename(name: &mut String, renaming: &Renaming) {
    if let Some(new) = renaming.get(name) {
        name.clone_from(new);
    }
}

pub fn rename_variables(block: &mut Block, renaming: &Renaming) {
    tree::rewrite(block, &mut |statement| {
        if let Kind::Assign(target, _) = &mut statement.kind {
            rename(target, renaming);
        }
        for term in statement.kind.terms_mut() {
            term.rewrite(&mut |part| {
                if let Term::Name(name) = part {
                    rename(name, renaming);
                }
            });
        }
        Vec::new()
    });
}

/// Adds `_` to each name that is a keyword of `.pw`.
pub fn avoid_keywords(tree: &mut Tree) {
    let is_keyword = |name: &&String| !matches!(Expr::parse(name), Ok(Expr::Variable(_)));
    let keywords: Vec<String> = tree.names.written.iter().filter(is_keyword).cloned().collect();
    let with_replacement = |keyword: String| (keyword.clone(), tree.names.fresh(&format!("{keyword}_")));
    let renaming: Renaming = keywords.into_iter().map(with_replacement).collect();

    rename_variables(&mut tree.main, &renaming);
    for procedure in &mut tree.procedures {
        rename(&mut procedure.name, &renaming);
        procedure.locals.iter_mut().for_each(|local| rename(local, &renaming));
        rename_variables(&mut procedure.body, &renaming);
    }
    tree.rewrite(|statement, _| {
        if let Kind::Call(callee) = &mut statement.kind {
            rename(callee, &renaming);
        }
        Vec::new()
    });
    for (from, to) in renaming {
        if tree.without_final_value.remove(&from) {
            tree.without_final_value.insert(to.clone());
        }
        if tree.inputs.remove(&from) {
            tree.inputs.insert(to.clone());
            tree.warnings.push(Warning::Renamed { from, to });
        }
    }
}
