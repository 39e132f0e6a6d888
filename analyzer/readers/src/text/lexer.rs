//! Cutting text into tokens.

use crate::error::{Read, ReadError};
use tickproof_certificate::limits::{Limit, TEXT_BYTES};
use tickproof_certificate::syntax::{Problem, Span};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'t> {
    /// Comes before a line's first token, with that token's column. Its span is the previous line's end.
    Line(usize),
    Number(&'t str),
    /// A name or keyword: which words are keywords depends on the language and the position.
    Name(&'t str),
    /// An operator or punctuation, in its standard spelling.
    Symbol(&'static str),
    /// A character that starts no token. It is an error only in a line that is not skipped.
    Stray(char),
    End,
}

impl Token<'_> {
    pub fn is_comparison(self) -> bool {
        matches!(self, Token::Symbol("<" | "<=" | "=" | "==" | "!=" | ">=" | ">"))
    }
}

const COMMENT: Token = Token::Symbol("/*");

const TAB_COLUMNS: usize = 4;

/// Editors disagree on whether these end a line, and with it a comment, so they are refused.
const DOUBTFUL_LINE_ENDS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];

/// Longer symbols come before their prefixes.
const SYMBOLS: &[&str] = &[
    ":=", "+=", "-=", "<=", ">=", "==", "!=", "<>", "&&", "||", "=", "<", ">", "!", "+", "-", "*", "/", "^", "%", "(",
    ")", "[", "]", "{", "}", ",", ";", ":", "\\", "∞",
];

/// Other spellings, as typed or as pasted from a PDF.
#[rustfmt::skip]
const SYNONYMS: &[(&str, &str)] = &[
    ("and", "&&"), ("&", "&&"), ("∧", "&&"), ("or", "||"), ("|", "||"), ("∨", "||"), ("not", "!"), ("¬", "!"),
    ("≠", "!="), ("≤", "<="), ("⩽", "<="), ("≥", ">="), ("⩾", ">="), ("≔", ":="), ("□", "<>"),
    ("−", "-"), ("–", "-"), ("·", "*"), ("⋅", "*"), ("×", "*"), ("∗", "*"),
];

/// The longest start of the text whose characters all belong.
pub fn prefix(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !belongs(c)).unwrap_or(text.len())]
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

/// The number at the start of `rest`, such as `12`, `.5` or `1e-9`.
fn number(rest: &str) -> &str {
    let mantissa = prefix(rest, |c| c.is_ascii_digit() || c == '.');
    let exponent = rest[mantissa.len()..].strip_prefix(['e', 'E']);
    match exponent.map(|exponent| exponent.strip_prefix(['+', '-']).unwrap_or(exponent)) {
        Some(digits) if starts_with_digit(digits) => {
            &rest[..rest.len() - digits.len() + prefix(digits, |c| c.is_ascii_digit()).len()]
        }
        _ => mantissa,
    }
}

/// The token that `rest` starts with, and its length.
fn token(rest: &str, first: char) -> (Token<'_>, usize) {
    if starts_with_digit(rest.strip_prefix('.').unwrap_or(rest)) {
        let digits = number(rest);
        return (Token::Number(digits), digits.len());
    }
    if first.is_alphabetic() || first == '_' {
        let word = prefix(rest, |c| c.is_alphabetic() || c.is_ascii_digit() || c == '_');
        let synonym = SYNONYMS.iter().find(|(written, _)| *written == word);
        return (synonym.map_or(Token::Name(word), |(_, symbol)| Token::Symbol(symbol)), word.len());
    }
    let mut spellings = SYMBOLS.iter().map(|symbol| (*symbol, *symbol)).chain(SYNONYMS.iter().copied());
    match spellings.find(|(written, _)| rest.starts_with(written)) {
        Some((written, symbol)) => (Token::Symbol(symbol), written.len()),
        None => (Token::Stray(first), first.len_utf8()),
    }
}

/// The columns that a blank character takes, if it is one.
fn blank_width(character: char) -> Option<usize> {
    match character {
        '\t' => Some(TAB_COLUMNS),
        '\u{c}' | '\u{200b}' | '\u{2060}' | '\u{feff}' => Some(0),
        _ => character.is_whitespace().then_some(1),
    }
}

/// The text's tokens, ending with [`Token::End`]. Blank lines and comments leave none.
pub fn tokens(text: &str) -> Read<Vec<(Token<'_>, Span)>> {
    tokens_by(text, |_| None)
}

/// The same for `.pw`, which alone has `/* … */`.
pub fn pw_tokens(text: &str) -> Read<Vec<(Token<'_>, Span)>> {
    let mut tokens = tokens_by(text, |rest| Some((COMMENT, rest.strip_prefix("/*")?.find("*/")? + "/**/".len())))?;
    tokens.retain(|(token, _)| *token != COMMENT);
    Ok(tokens)
}

/// The same, for a language with tokens of its own: `own` gives the one that a text starts with, and its length.
pub fn tokens_by(text: &str, own: fn(&str) -> Option<(Token<'_>, usize)>) -> Read<Vec<(Token<'_>, Span)>> {
    if text.len() > TEXT_BYTES {
        return Err(ReadError::new(0..0, Limit::TextSize));
    }
    if let Some((at, found)) = text.char_indices().find(|(_, character)| DOUBTFUL_LINE_ENDS.contains(character)) {
        return Err(ReadError::new(at..at + found.len_utf8(), Problem::Character(found)));
    }
    let (mut tokens, mut start, mut end) = (Vec::new(), 0, 0);
    let mut indentation = Some(0);
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        if let Some(width) = blank_width(first) {
            indentation = if matches!(first, '\n' | '\r') { Some(0) } else { indentation.map(|so_far| so_far + width) };
            start += first.len_utf8();
        } else if first == '#' || rest.starts_with("//") {
            start += prefix(rest, |c| c != '\n' && c != '\r').len();
        } else {
            tokens.extend(indentation.take().map(|column| (Token::Line(column), end..end)));
            let (token, length) = own(rest).unwrap_or_else(|| token(rest, first));
            end = start + length;
            tokens.push((token, start..end));
            start = end;
        }
    }
    tokens.push((Token::End, end..end));
    Ok(tokens)
}
