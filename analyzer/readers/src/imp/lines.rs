//! Joining continued lines, and dropping those that are only hints to Absynth.

use crate::error::{Cause, Read, ReadError};
use crate::text::Token;
use tickproof_certificate::syntax::Span;

/// Absynth counts a level for each tab, and for each four spaces.
const LEVEL_COLUMNS: usize = 4;

type Tokens<'t> = Vec<(Token<'t>, Span)>;

/// Leaves a [`Token::Line`] only where a line neither follows `\` or `,` nor is inside parentheses.
pub fn logical_lines(tokens: Tokens) -> Read<Tokens> {
    let (mut lines, mut line, mut open) = (Tokens::new(), Tokens::new(), Vec::new());
    for (token, span) in tokens {
        let last = line.last().map(|(token, _)| *token);
        match token {
            Token::Line(_) if last == Some(Token::Symbol("\\")) => drop(line.pop()),
            Token::Line(_) if last == Some(Token::Symbol(",")) || !open.is_empty() => {}
            Token::Line(_) | Token::End => {
                let opens_block = matches!(lines.last(), Some((Token::Symbol(":"), _)));
                if !is_hint(&line) {
                    lines.append(&mut line);
                } else if opens_block && ends_block(&line, token) {
                    lines.extend([line[0].clone(), (Token::Name("pass"), line[1].1.clone())]);
                }
                line = vec![(token, span)];
            }
            _ => {
                match token {
                    Token::Symbol("(") => open.push(span.clone()),
                    Token::Symbol(")") => drop(open.pop()),
                    _ => {}
                }
                line.push((token, span));
            }
        }
    }
    lines.append(&mut line);
    open.into_iter().next().map_or(Ok(lines), |span| Err(ReadError::new(span, Cause::Unclosed)))
}

/// Whether the next line is indented less than this one.
fn ends_block(line: &[(Token, Span)], next: Token) -> bool {
    match (line[0].0, next) {
        (Token::Line(column), Token::Line(next)) => next < column,
        _ => true,
    }
}

/// Rounds each line's indentation down to a whole level.
pub fn by_levels(mut tokens: Tokens) -> Tokens {
    for (token, _) in &mut tokens {
        if let Token::Line(column) = token {
            *column -= *column % LEVEL_COLUMNS;
        }
    }
    tokens
}

fn is_hint(line: &[(Token, Span)]) -> bool {
    let token = |index: usize| line.get(index).map(|(token, _)| *token);
    let is_assignment = matches!(token(2), Some(Token::Symbol("=" | ":=" | "+=" | "-=")));
    let is_call = token(2) == Some(Token::Symbol("(")) && token(3) == Some(Token::Symbol(")"));
    matches!(token(1), Some(Token::Name("focus" | "weaken"))) && !is_assignment && !is_call
}
