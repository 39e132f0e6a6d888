//! Conditions and expressions as people type them in options.

use std::convert::Infallible;

/// The text with a lone `&` or `|`, as kipro2 and Caesar write them, doubled.
pub fn expression(text: &str) -> Result<String, Infallible> {
    let doubled = |text: &str, pair: &str| {
        let parts: Vec<_> = text.split(pair).map(|part| part.replace(&pair[..1], pair)).collect();
        parts.join(pair)
    };
    Ok(doubled(&doubled(text, "&&"), "||"))
}

/// The same, and a list such as `x=1,y=2` is a conjunction, as it is in a state.
pub fn condition(text: &str) -> Result<String, Infallible> {
    let mut depth = 0;
    let is_separator = |character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        character == ',' && depth == 0
    };
    let text = expression(text)?;
    let parts: Vec<_> = text.split(is_separator).map(str::trim).collect();
    let needs_parentheses = parts.len() > 1 && ["||", "or", "∨"].iter().any(|or| text.contains(or));
    Ok(if needs_parentheses { format!("({})", parts.join(") && (")) } else { parts.join(" && ") })
}
