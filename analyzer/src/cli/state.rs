//! The initial stores that `--at` names.

use super::diagnostic::{Diagnostic, Fault};
use super::status::Status;
use std::collections::BTreeSet;
use tickproof_certificate::syntax::{Store, Variable, parse_store};

/// Reads a store whose variables are all among those known of the program in `file`.
pub fn store(text: &str, file: &str, known: &BTreeSet<Variable>) -> Result<Store, Fault> {
    let store = parse_store(text).map_err(|error| Fault::syntax("--at", text, &error))?;
    require_known(store.keys(), file, known).and(Ok(store))
}

pub fn require_known<'v>(
    named: impl IntoIterator<Item = &'v Variable>,
    file: &str,
    known: &BTreeSet<Variable>,
) -> Result<(), Fault> {
    let unknown = named.into_iter().find(|variable| !known.contains(variable));
    unknown.map_or(Ok(()), |unknown| Err(unknown_variable(file, unknown.name(), known)))
}

pub fn unknown_variable(file: &str, unknown: &str, known: &BTreeSet<Variable>) -> Fault {
    const LISTED: usize = 20;
    let names = known.iter().take(LISTED).map(Variable::name);
    let names: Vec<_> = names.chain((known.len() > LISTED).then_some("…")).collect();
    let listed = if names.is_empty() { "it has none".into() } else { format!("it has {}", names.join(", ")) };
    Diagnostic::new(format!("{file}: the program has no variable `{unknown}`")).note(listed).exits(Status::BadInput)
}
