//! Cutting `.koat` text into tokens.

use crate::error::Read;
use crate::text::{Token, prefix, tokens_by};
use tickproof_certificate::syntax::Span;

/// The spellings that the other languages lack, or read otherwise.
const SYMBOLS: [(&str, &str); 5] = [(":+:", ":+:"), (":|:", ":|:"), ("->", "->"), ("/\\", "&&"), ("**", "**")];

/// The text's tokens, without its lines. A fraction such as `[2/7]` is one number.
pub fn tokens(text: &str) -> Read<Vec<(Token<'_>, Span)>> {
    let mut tokens = tokens_by(text, own_token)?;
    tokens.retain(|(token, _)| !matches!(token, Token::Line(_)));
    Ok(tokens)
}

fn own_token(rest: &str) -> Option<(Token<'_>, usize)> {
    if let Some((written, symbol)) = SYMBOLS.iter().find(|(written, _)| rest.starts_with(written)) {
        return Some((Token::Symbol(symbol), written.len()));
    }
    let token = |text, kind: fn(_) -> _| (kind(text), str::len(text));
    fraction(rest).map(|digits| token(digits, Token::Number)).or_else(|| Some(token(name(rest)?, Token::Name)))
}

fn fraction(rest: &str) -> Option<&str> {
    let inside = prefix(rest.strip_prefix('[')?, |c| c.is_ascii_digit() || c == '/');
    let whole = rest.get(..inside.len() + "[]".len())?;
    (inside.contains('/') && whole.ends_with(']')).then_some(whole)
}

fn name(rest: &str) -> Option<&str> {
    let starts_name = |text: &str| text.starts_with(|c: char| c.is_alphabetic() || c == '_');
    if !starts_name(rest.strip_prefix('!').unwrap_or(rest)) {
        return None;
    }
    let word = prefix(rest, |c| c.is_alphabetic() || c.is_ascii_digit() || "_.'!".contains(c));
    // `a!=b` is an inequality, so no name ends in `!`.
    Some(word.trim_end_matches('!'))
}
