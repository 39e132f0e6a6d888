//! The initial stores that `--at` names.

use super::diagnostic::{Diagnostic, Fault};
use super::status::Status;
use std::collections::BTreeSet;
use tickproof_certificate::syntax::{Program, Store, Valuation, Variable, parse_store, parse_valuation};

/// Reads a store whose variables are all among those known of the program in `file`.
fn store(text: &str, file: &str, known: &BTreeSet<Variable>) -> Result<Store, Fault> {
    let store = parse_store(text).map_err(|error| Fault::syntax("--at", text, &error))?;
    require_known(store.keys(), file, known).and(Ok(store))
}

/// Reads a store as [`store`] does, but lets the program's parameters be fractions.
pub fn valuation(text: &str, file: &str, known: &BTreeSet<Variable>, program: &Program) -> Result<Valuation, Fault> {
    let parameters = &program.tree().parameters;
    if parameters.is_empty() {
        return store(text, file, known).map(|store| tickproof::evaluation::valuation(&store));
    }
    let valuation = parse_valuation(text).map_err(|error| Fault::syntax("--at", text, &error))?;
    require_known(valuation.keys(), file, known)?;
    let misfit = valuation.iter().find(|(variable, value)| !value.is_integer() && !parameters.contains(variable));
    let Some((variable, value)) = misfit else { return Ok(valuation) };
    let message = format!("{file}: --at gives `{}` the value {value}, but it holds integers", variable.name());
    Err(Diagnostic::new(message).note("only a name declared with `param` holds a fraction").exits(Status::BadInput))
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
