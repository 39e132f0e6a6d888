//! Joining continued lines, and dropping those that are only hints to Absynth.

use crate::input::error::{Cause, Read, ReadError};
use crate::input::text::Token;
use tickproof_certificate::syntax::Span;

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
                if !is_hint(&line) {
                    lines.append(&mut line);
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

fn is_hint(line: &[(Token, Span)]) -> bool {
    let token = |index: usize| line.get(index).map(|(token, _)| *token);
    let is_assignment = matches!(token(2), Some(Token::Symbol("=" | ":=" | "+=" | "-=")));
    let is_call = token(2) == Some(Token::Symbol("(")) && token(3) == Some(Token::Symbol(")"));
    matches!(token(1), Some(Token::Name("focus" | "weaken"))) && !is_assignment && !is_call
}
