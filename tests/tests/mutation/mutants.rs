//! The small changes that can be made to a certificate, as JSON.

use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::ops::Range;
use tickproof_certificate::SCHEMA;

/// Symbols and words, with what each may become.
const SWAPS: &[(&str, &[&str])] = &[
    ("+", &["-"]),
    ("-", &["+"]),
    ("*", &["+"]),
    (">", &["<", ">="]),
    ("<", &[">", "<="]),
    ("=", &[""]),
    ("max", &["min"]),
    ("min", &["max"]),
    ("x", &["y", "n"]),
    ("y", &["x"]),
    ("n", &["x"]),
    ("skip", &["tick(1)", "halt"]),
    ("halt", &["skip"]),
    ("/", &["*"]),
    ("div", &["mod"]),
    ("mod", &["div"]),
    ("H", &["bits"]),
    ("bits", &["H", "isqrt"]),
    ("isqrt", &["bits"]),
    ("p", &["n"]),
    ("cost", &["depth"]),
    ("depth", &["cost"]),
    ("moment", &["tail"]),
    ("tail", &["moment"]),
    ("break", &["skip"]),
];

/// Where each number, word and other character of a text is.
fn tokens(text: &str) -> Vec<Range<usize>> {
    let mut tokens: Vec<Range<usize>> = Vec::new();
    for (start, c) in text.char_indices() {
        match tokens.last_mut() {
            Some(last) if c.is_alphanumeric() && text[last.clone()].ends_with(char::is_alphanumeric) => {
                last.end += c.len_utf8()
            }
            _ => tokens.push(start..start + c.len_utf8()),
        }
    }
    tokens
}

fn neighbours(number: u64) -> impl Iterator<Item = u64> {
    number.checked_sub(1).into_iter().chain(number.checked_add(1))
}

/// What a token may become. The number of a reference `$k` is a number like any other.
fn replacements(token: &str) -> Vec<String> {
    let numbers = token.parse().into_iter().flat_map(neighbours).map(|number| number.to_string());
    let swaps = SWAPS.iter().filter(|swap| swap.0 == token).flat_map(|swap| swap.1);
    numbers.chain(swaps.map(|swap| swap.to_string())).collect()
}

fn of_text(text: &str) -> Vec<Value> {
    let changed = |at: Range<usize>| {
        let (before, after) = (&text[..at.start], &text[at.end..]);
        replacements(&text[at]).into_iter().map(move |new| json!(format!("{before}{new}{after}")))
    };
    tokens(text).into_iter().flat_map(changed).collect()
}

/// The other values of a law's name, or of a step's field whose values are names, or `None` for any other field.
fn other_names(schema: &Value, field: &str, name: &Value) -> Option<Vec<Value>> {
    let kind = if field == "name" { &schema["$defs"]["law"] } else { &schema["$defs"]["step"]["properties"][field] };
    let names = kind["enum"].as_array()?;
    Some(names.iter().filter(|other| *other != name).cloned().collect())
}

/// Calls `visit` with the JSON pointer of each part, and each value that may replace it.
fn changes(schema: &Value, part: &Value, pointer: &str, visit: &mut dyn FnMut(&str, Value)) {
    let field = pointer.rsplit('/').next().unwrap();
    let replacements = match part {
        Value::Number(number) => neighbours(number.as_u64().unwrap()).map(Value::from).collect(),
        Value::String(text) => other_names(schema, field, part).unwrap_or_else(|| of_text(text)),
        Value::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                changes(schema, item, &format!("{pointer}/{index}"), visit);
            }
            (0..items.len()).map(|index| json!([&items[..index], &items[index + 1..]].concat())).collect()
        }
        Value::Object(fields) => {
            fields.iter().for_each(|(name, item)| changes(schema, item, &format!("{pointer}/{name}"), visit));
            (0..fields.len())
                .map(|gone| fields.clone().into_iter().enumerate().filter(|(k, _)| *k != gone).map(|f| f.1).collect())
                .collect()
        }
        _ => Vec::new(),
    };
    replacements.into_iter().for_each(|replacement| visit(pointer, replacement));
}

/// Calls `visit` with each certificate that differs in one place: a number, reference, name or
/// symbol is changed, or an item or field is gone.
pub fn single(certificate: &Value, mut visit: impl FnMut(&str, &Value)) {
    changes(&serde_json::from_str(SCHEMA).unwrap(), certificate, "", &mut |pointer, replacement| {
        let mut mutant = certificate.clone();
        *mutant.pointer_mut(pointer).unwrap() = replacement;
        visit(pointer, &mutant);
    });
}

fn texts(part: &mut Value) -> Vec<&mut String> {
    match part {
        Value::String(text) => vec![text],
        Value::Array(items) => items.iter_mut().flat_map(texts).collect(),
        Value::Object(fields) => fields
            .iter_mut()
            .filter(|field| field.0 != "program" && field.0 != "format")
            .flat_map(|f| texts(f.1))
            .collect(),
        _ => Vec::new(),
    }
}

/// Calls `visit` with each certificate in which one token is changed throughout the claim and the
/// proof. The steps then still fit together, so these reach the inequalities.
pub fn consistent(certificate: &Value, mut visit: impl FnMut(&str, &Value)) {
    let all = certificate.to_string();
    for old in tokens(&all).into_iter().map(|at| &all[at]).collect::<BTreeSet<_>>() {
        for new in replacements(old) {
            let mut mutant = certificate.clone();
            for text in texts(&mut mutant) {
                let is_changed = |at: &Range<usize>| text[at.clone()] == *old && !text[..at.start].ends_with('$');
                *text = tokens(text).into_iter().map(|at| if is_changed(&at) { &new } else { &text[at] }).collect();
            }
            visit(&format!("every `{old}`"), &mutant);
        }
    }
}
