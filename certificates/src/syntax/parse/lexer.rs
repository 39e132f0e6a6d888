//! Cutting a text into tokens.

use crate::limits::{DIGITS, Limit, TEXT_BYTES};
use crate::syntax::{Problem, Span, SyntaxError, lines};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'t> {
    /// Digits, perhaps with a decimal point and an exponent.
    Number(&'t str),
    /// A variable, a procedure or a function such as `max`.
    Name(&'t str),
    /// A keyword or punctuation, in its standard spelling.
    Symbol(&'static str),
    End,
}

const KEYWORDS: &[&str] =
    &["skip", "halt", "tick", "assume", "if", "else", "while", "invariant", "proc", "var", "true", "false"];

/// Longer symbols come before their prefixes.
const SYMBOLS: &[&str] = &[
    "$", "*", "+=", "-=", "+", "-", "%", "(", ")", "[", "]", "/", "^", ",", ";", "{", "}", ":=", ":", "<>", "<=", ">=",
    "==", "!=", "&&", "||", "<", ">", "!", "⟨", "⟩", "..",
];

/// Other spellings, as typed or as pasted from a PDF.
#[rustfmt::skip]
const SYNONYMS: &[(&str, &str)] = &[
    ("and", "&&"), ("∧", "&&"), ("or", "||"), ("∨", "||"), ("not", "!"), ("¬", "!"),
    ("=", "=="), ("≠", "!="), ("≤", "<="), ("⩽", "<="), ("≥", ">="), ("⩾", ">="), ("≔", ":="),
    ("−=", "-="), ("–=", "-="), ("−", "-"), ("–", "-"), ("·", "*"), ("⋅", "*"), ("×", "*"), ("∗", "*"),
    ("\u{2329}", "⟨"), ("\u{3008}", "⟨"), ("\u{232a}", "⟩"), ("\u{3009}", "⟩"),
];

/// Some editors end a line, and so a comment, at these and others do not. They are errors.
const DOUBTFUL_LINE_ENDS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];

fn prefix(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !belongs(c)).unwrap_or(text.len())]
}

/// The same, up to a `..` that separates the ends of a range.
fn word(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    let ends = |&(at, c): &(usize, char)| !belongs(c) || text[at..].starts_with("..");
    &text[..text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)]
}

/// The length of the `e-4` with which `text` starts, or 0.
fn exponent(text: &str) -> usize {
    let Some(signed) = text.strip_prefix(['e', 'E']) else { return 0 };
    let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    let digits = prefix(unsigned, |c| c.is_ascii_digit()).len();
    if digits == 0 { 0 } else { text.len() - unsigned.len() + digits }
}

/// The token that `rest` starts with, and its length.
fn token(rest: &str, first: char) -> Result<(Token<'_>, usize), Problem> {
    if first.is_ascii_digit() {
        let mantissa = word(rest, |c| c.is_ascii_digit() || c == '.').len();
        let digits = &rest[..mantissa + exponent(&rest[mantissa..])];
        if digits.len() > DIGITS {
            return Err(Limit::Digits.into());
        }
        return Ok((Token::Number(digits), digits.len()));
    }
    if first.is_alphabetic() || matches!(first, '_' | '@') {
        let word = word(rest, |c| c.is_alphabetic() || matches!(c, '0'..='9' | '_' | '.' | '@'));
        let keyword = KEYWORDS.iter().find(|keyword| **keyword == word);
        let synonym = SYNONYMS.iter().find(|pair| pair.0 == word).map(|pair| &pair.1);
        let symbol = keyword.or(synonym).map(|symbol| Token::Symbol(symbol));
        return Ok((symbol.unwrap_or(Token::Name(word)), word.len()));
    }
    let spellings = SYMBOLS.iter().map(|symbol| (*symbol, *symbol));
    let found = spellings.chain(SYNONYMS.iter().copied()).find(|pair| rest.starts_with(pair.0));
    let (written, symbol) = found.ok_or(Problem::Character(first))?;
    Ok((Token::Symbol(symbol), written.len()))
}

/// The length of the `/* … */` that starts at `start`.
fn block_comment(text: &str, start: usize) -> Result<usize, SyntaxError> {
    let inside = start + "/*".len();
    let length = text[inside..].find("*/").ok_or(Problem::OpenComment.at(start..inside))?;
    let mut characters = text[inside..inside + length].char_indices();
    match characters.find(|(_, c)| DOUBTFUL_LINE_ENDS.contains(c)) {
        Some((offset, c)) => Err(Problem::Character(c).at(inside + offset..inside + offset + c.len_utf8())),
        None => Ok("/**/".len() + length),
    }
}

/// Whether a text may have comments.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Comments {
    Allowed,
    Refused,
}

/// The tokens, which end with [`Token::End`].
pub(super) fn lex(text: &str, comments: Comments) -> Result<Vec<(Token<'_>, Span)>, SyntaxError> {
    if text.len() > TEXT_BYTES {
        return Err(Problem::Limit(Limit::TextSize).at(0..0));
    }
    let mut tokens = Vec::new();
    let mut start = 0;
    let mut end = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        if first.is_whitespace() && !DOUBTFUL_LINE_ENDS.contains(&first) {
            start += first.len_utf8();
        } else if comments == Comments::Allowed && (first == '#' || rest.starts_with("//")) {
            start += prefix(rest, |c| !"\n\r".contains(c) && !DOUBTFUL_LINE_ENDS.contains(&c)).len();
        } else if comments == Comments::Allowed && rest.starts_with("/*") {
            start += block_comment(text, start)?;
        } else {
            let here = start..start + first.len_utf8();
            let (token, length) = token(rest, first).map_err(|problem| problem.at(here))?;
            end = start + length;
            tokens.push((token, start..end));
            start = end;
        }
    }
    tokens.push((Token::End, end..end));
    Ok(tokens)
}

/// A program's text with a space for each comment. Every token stays on its line.
pub fn without_comments(text: &str) -> Result<String, SyntaxError> {
    let mut code = String::new();
    let mut end = 0;
    for (_, span) in lex(text, Comments::Allowed)? {
        let gap = lines(&text[end..span.start]).map(|line| if line.trim().is_empty() { line } else { " " });
        code += &gap.collect::<Vec<_>>().join("\n");
        end = span.end;
        code += &text[span];
    }
    Ok(code)
}
