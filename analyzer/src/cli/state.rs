//! The initial stores that `--at` names.

use super::diagnostic::{Diagnostic, Fault};
use super::program::Loaded;
use super::status::Status;
use std::collections::BTreeSet;
use tickproof_certificate::syntax::{Store, Variable, parse_store};

/// Reads a store whose variables all belong to the program.
pub fn store(text: &str, program: &Loaded) -> Result<Store, Fault> {
    let store = parse_store(text).map_err(|error| Fault::syntax("--at", text, &error))?;
    let known = program.source.variables();
    match store.keys().find(|variable| !known.contains(variable)) {
        Some(unknown) => Err(unknown_variable(&program.name, unknown.name(), known)),
        None => Ok(store),
    }
}

pub fn unknown_variable(file: &str, unknown: &str, known: &BTreeSet<Variable>) -> Fault {
    const LISTED: usize = 20;
    let names = known.iter().take(LISTED).map(Variable::name);
    let names: Vec<_> = names.chain((known.len() > LISTED).then_some("…")).collect();
    let listed = if names.is_empty() { "it has none".into() } else { format!("it has {}", names.join(", ")) };
    Diagnostic::new(format!("{file}: the program has no variable `{unknown}`")).note(listed).exits(Status::BadInput)
}
