//! Expressions, stores and counts for a terminal or a page.

use super::reserved::in_words;
use super::values::preferred_decimal;
use std::collections::BTreeMap;
use std::fmt::Display;
use tickproof_certificate::syntax::{Comparison, Expr, Variable};
use tickproof_readers::print::SOURCE;

pub use tickproof_readers::print::Notation;

/// Text for terminals and pages. The parser reads back any expression without named terms and reserved variables.
pub const PLAIN: Notation = Notation {
    layout: SOURCE.layout,
    times: "·",
    norm: Some(["⟨", "⟩"]),
    exponent: SOURCE.exponent,
    and: " ∧ ",
    or: " ∨ ",
    not: "¬",
    comparison: |comparison| match comparison {
        Comparison::Less => "<",
        Comparison::AtMost => "≤",
        Comparison::Equal => "=",
        Comparison::Unequal => "≠",
        Comparison::AtLeast => "≥",
        Comparison::Greater => ">",
    },
    number: |number| preferred_decimal(number).unwrap_or_else(|| number.to_string()),
    variable: |name| in_words(name).map_or(name.into(), |words| format!("‹{words}›")),
    function: SOURCE.function,
    keyword: SOURCE.keyword,
    doubtful: None,
    // No variable's name can have a subscript.
    reference: |index| {
        let subscript = |digit: u8| char::from_u32(u32::from('₀') + u32::from(digit - b'0'));
        "T".chars().chain((index + 1).to_string().bytes().filter_map(subscript)).collect()
    },
};

/// An expression in [`PLAIN`] notation.
pub fn plain(expression: &Expr) -> String {
    PLAIN.expression(expression)
}

/// A store, as `--at` reads it.
pub fn state(store: &BTreeMap<Variable, impl Display>) -> String {
    if store.is_empty() {
        return "the zero state".into();
    }
    store.iter().map(|(variable, value)| format!("{}={value}", variable.name())).collect::<Vec<_>>().join(",")
}

/// A count and its noun.
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
