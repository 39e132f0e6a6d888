//! What the commands' `--json` lines share.

use serde::Serialize;
use serde_json::value::RawValue;
use std::collections::BTreeMap;

use tickproof_certificate::syntax::Valuation;
use tickproof_checker::command::json_number;

/// A store as a JSON object. Its values are integers of any length, or fractions in strings.
pub type State<'a> = BTreeMap<&'a str, Box<RawValue>>;

pub fn state(store: &Valuation) -> State<'_> {
    store.iter().map(|(variable, value)| (variable.name(), json_number(value))).collect()
}

pub fn line(object: &impl Serialize) -> String {
    serde_json::to_string(object).expect("every map key is a string") + "\n"
}
