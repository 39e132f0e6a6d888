//! The initial stores that `--at` names.

use crate::terminal::diagnostic::{Diagnostic, Fault};
use crate::terminal::status::Status;
use std::collections::BTreeSet;
use tickproof_certificate::syntax::{Program, StoreError, Valuation, Variable, parse_valuation};
use tickproof_engine::Domain;
use tickproof_present::notation::{PLAIN, state};

/// Reads a store whose variables are all among those known of the program in `file`.
pub fn named(text: &str, file: &str, known: &BTreeSet<Variable>) -> Result<Valuation, Fault> {
    let store = parse_valuation(text).map_err(|error| Fault::syntax("--at", text, &error))?;
    require_known(store.keys(), file, known).and(Ok(store))
}

/// What to say of a store that the program does not admit.
pub fn unfit(file: &str, store: &Valuation, program: &Program, error: StoreError) -> Fault {
    let diagnostic = Diagnostic::new(format!("{file}: {error}"));
    match (error, Domain::of(program).condition()) {
        (StoreError::Limit(_), _) => diagnostic.exits(Status::Limit),
        (StoreError::Excluded, Some(assumed)) => diagnostic
            .note(format!("{} does not satisfy {}", state(store), PLAIN.condition(&assumed)))
            .exits(Status::BadInput),
        _ => diagnostic.exits(Status::BadInput),
    }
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
