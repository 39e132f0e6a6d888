//! The initial stores that `--at` names.

use super::diagnostic::Fault;
use tickproof_certificate::syntax::{Program, Store, Variable};

pub fn store(text: &str, program: &Program) -> Result<Store, Fault> {
    let mut store = Store::new();
    for part in text.split(',').filter(|part| !part.trim().is_empty()) {
        let bad = || Fault::bad_input(format!("in --at: `{part}` is not NAME=INTEGER"));
        let (name, value) = part.split_once('=').ok_or_else(bad)?;
        let variable = Variable::new(name.trim());
        if !program.inputs().contains(&variable) {
            return Err(Fault::bad_input(format!("in --at: the program has no variable `{name}`")));
        }
        store.insert(variable, value.trim().parse().map_err(|_| bad())?);
    }
    Ok(store)
}
