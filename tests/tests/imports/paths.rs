//! The paths in a file of Rust, in `use` or elsewhere.

use std::iter::Peekable;

pub type Path = Vec<String>;

fn is_word(token: &str) -> bool {
    token.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// Words, `::` and single symbols, without comments.
fn tokens(code: &str) -> Vec<String> {
    let lines: Vec<_> = code.lines().map(|line| line.split("//").next().unwrap()).collect();
    let spaced = lines.join(" ").replace("::", "∷");
    let mut tokens: Vec<String> = Vec::new();
    for symbol in spaced.chars().map(String::from) {
        match tokens.last_mut() {
            Some(last) if is_word(last) && is_word(&symbol) => *last += &symbol,
            _ => tokens.push(symbol),
        }
    }
    tokens.retain(|token| token != " ");
    tokens
}

/// Reads what follows `prefix`: a name, a longer path, or a group of those in braces.
fn tree(tokens: &mut Peekable<impl Iterator<Item = String>>, mut prefix: Path, found: &mut Vec<Path>) {
    if !prefix.is_empty() && tokens.next_if_eq("{").is_some() {
        while tokens.next_if_eq("}").is_none() && tokens.peek().is_some() {
            tree(tokens, prefix.clone(), found);
            while tokens.next_if(|token| token != "," && token != "}").is_some() {}
            tokens.next_if_eq(",");
        }
        return;
    }
    prefix.extend(tokens.next());
    if tokens.next_if_eq("∷").is_some() {
        tree(tokens, prefix, found);
    } else if prefix.len() > 1 {
        found.push(prefix);
    }
}

/// Every path of at least two names.
pub fn paths(code: &str) -> Vec<Path> {
    let (mut tokens, mut found) = (tokens(code).into_iter().peekable(), Vec::new());
    while tokens.peek().is_some() {
        tree(&mut tokens, Path::new(), &mut found);
    }
    found
}
