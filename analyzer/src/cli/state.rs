//! The initial stores that `--at` names.

use super::diagnostic::{Diagnostic, Fault};
use super::status::Status;
use tickproof_certificate::syntax::{Program, Store, parse_store};

/// Reads a store whose variables all belong to the program in the file `name`.
pub fn store(text: &str, name: &str, program: &Program) -> Result<Store, Fault> {
    let store = parse_store(text).map_err(|error| Fault::syntax("--at", text, &error))?;
    let inputs = program.inputs();
    match store.keys().find(|variable| !inputs.contains(variable)) {
        Some(unknown) => Err(unknown_variable(name, unknown.name(), program)),
        None => Ok(store),
    }
}

pub fn unknown_variable(name: &str, unknown: &str, program: &Program) -> Fault {
    const LISTED: usize = 20;
    let inputs = program.inputs();
    let names = inputs.iter().take(LISTED).map(|variable| variable.name());
    let names: Vec<_> = names.chain((inputs.len() > LISTED).then_some("…")).collect();
    let known = if names.is_empty() { "it has none".into() } else { format!("it has {}", names.join(", ")) };
    Diagnostic::new(format!("{name}: the program has no variable `{unknown}`")).note(known).exits(Status::BadInput)
}
