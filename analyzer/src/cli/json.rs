//! What the commands' `--json` lines share.

use serde::Serialize;
use serde_json::value::RawValue;
use std::collections::BTreeMap;
use tickproof_certificate::syntax::Store;

/// A store as a JSON object. Its values are numbers of any length.
pub type State<'a> = BTreeMap<&'a str, Box<RawValue>>;

pub fn state(store: &Store) -> State<'_> {
    let number = |digits| RawValue::from_string(digits).expect("an integer is JSON");
    store.iter().map(|(variable, value)| (variable.name(), number(value.to_string()))).collect()
}

pub fn line(object: &impl Serialize) -> String {
    serde_json::to_string(object).expect("every map key is a string") + "\n"
}
