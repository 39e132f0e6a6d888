//! What the commands' `--json` lines share.

use serde::Serialize;
use serde_json::value::RawValue;
use std::collections::BTreeMap;
use std::fmt::Display;
use tickproof_certificate::syntax::Variable;

/// A store as a JSON object. Its values are integers of any length, or fractions in strings.
pub type State<'a> = BTreeMap<&'a str, Box<RawValue>>;

pub fn state(store: &BTreeMap<Variable, impl Display>) -> State<'_> {
    let number = |text: String| {
        let json = if text.contains('/') { format!("\"{text}\"") } else { text };
        RawValue::from_string(json).expect("an integer is JSON, as is a fraction in quotes")
    };
    store.iter().map(|(variable, value)| (variable.name(), number(value.to_string()))).collect()
}

pub fn line(object: &impl Serialize) -> String {
    serde_json::to_string(object).expect("every map key is a string") + "\n"
}
