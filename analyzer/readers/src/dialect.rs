//! Telling which language a program is in.

use super::text::{Token, tokens};
use std::path::Path;
use tickproof_algebra::budget::with_stack;
use tickproof_certificate::Dialect;
use tickproof_certificate::syntax::Program;

/// The language that a file's extension names, in upper or lower case.
pub fn dialect_of_path(path: &Path) -> Option<Dialect> {
    match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "pw" => Some(Dialect::Pw),
        "imp" => Some(Dialect::Imp),
        "pgcl" => Some(Dialect::Pgcl),
        "koat" => Some(Dialect::Koat),
        _ => None,
    }
}

/// The language that a text looks like. A valid `.pw` program is never taken for another.
pub fn detect(text: &str) -> Dialect {
    match by_appearance(text) {
        other if other != Dialect::Pw && with_stack(|| Program::parse(text).is_err()) => other,
        _ => Dialect::Pw,
    }
}

fn by_appearance(text: &str) -> Dialect {
    let tokens: Vec<_> = tokens(text).unwrap_or_default().into_iter().map(|(token, _)| token).collect();
    let line_starts_with = |words: &[&str]| {
        tokens.windows(3).any(|start| match start {
            [Token::Line(_), Token::Name(word), Token::Name(_)] => words.contains(word),
            _ => false,
        })
    };
    let has = |symbol| tokens.contains(&Token::Symbol(symbol));
    if matches!(tokens[..], [Token::Line(_), Token::Symbol("("), Token::Name("GOAL"), ..]) {
        Dialect::Koat
    } else if line_starts_with(&["fun", "nat", "bool", "const", "nparam", "real", "rparam"]) {
        Dialect::Pgcl
    } else if line_starts_with(&["def"]) || (has(":") && !has("{") && !has(":=")) {
        Dialect::Imp
    } else {
        Dialect::Pw
    }
}
