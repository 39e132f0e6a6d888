//! Finding a `//` comment that was meant as floor division.

use super::lexer::{Token, pw_tokens, tokens};
use std::collections::BTreeSet;
use tickproof_certificate::Dialect;
use tickproof_certificate::syntax::Span;

/// Words that end a statement or a header, and no expression.
const CLOSING_WORDS: [&str; 9] = ["skip", "halt", "pass", "abort", "break", "else", "true", "false", "weaken"];
const DECLARING_WORDS: [&str; 4] = ["nat", "bool", "nparam", "var"];
/// Words that an expression follows in `.imp`, with or without parentheses.
const IMP_PREFIXES: [&str; 5] = ["tick", "assume", "if", "elif", "while"];
const DRAWS: [&str; 8] = ["unif", "unif_d", "ber", "bernoulli", "bin", "binomial", "hyper", "rand"];

/// Each `//` that follows an operand, and whose comment reads as the rest of the expression.
pub fn division_comments(text: &str, dialect: Dialect) -> Vec<Span> {
    if !text.contains("//") {
        return Vec::new();
    }
    let (code, spans): (Vec<_>, Vec<_>) = pw_tokens(text).unwrap_or_default().into_iter().unzip();
    let name = |token: &Token<'_>| if let Token::Name(name) = token { Some(name.to_string()) } else { None };
    let names: BTreeSet<_> = code.iter().filter_map(name).collect();
    let mut found = Vec::new();
    for (index, line) in code.split_inclusive(|token| matches!(token, Token::Line(_) | Token::End)).scan(0, numbered) {
        let rest = text[spans[index].end..].trim_start_matches([' ', '\t', '\u{a0}']);
        let Some(comment) = rest.strip_prefix("//") else { continue };
        let comment = comment.split(['\n', '\r']).next().unwrap_or_default();
        if ends_with_operand(line, dialect) && continues_expression(comment, &names) {
            let start = text.len() - rest.len();
            found.push(start..start + "//".len());
        }
    }
    found
}

/// A line's tokens without the mark that ends it, and that mark's index. The mark's span is where the code ends.
fn numbered<'l, 't>(seen: &mut usize, line: &'l [Token<'t>]) -> Option<(usize, &'l [Token<'t>])> {
    *seen += line.len();
    Some((*seen - 1, &line[..line.len() - 1]))
}

fn ends_with_operand(line: &[Token], dialect: Dialect) -> bool {
    let statement = line.rsplit(|token| matches!(token, Token::Symbol(";" | "{" | "}"))).next().unwrap_or_default();
    match statement {
        [Token::Name(first), Token::Name(_), ..] if DECLARING_WORDS.contains(first) => false,
        [.., Token::Name(last)] => !CLOSING_WORDS.contains(last),
        [.., Token::Number(_)] => true,
        [.., Token::Symbol(")")] => match word_before_parenthesis(statement) {
            Some(word) => DRAWS.contains(&word) || dialect == Dialect::Imp && IMP_PREFIXES.contains(&word),
            None => true,
        },
        _ => false,
    }
}

/// The name before the `(` that the last token closes.
fn word_before_parenthesis<'t>(statement: &[Token<'t>]) -> Option<&'t str> {
    let mut depth = 0;
    let open = statement.iter().rposition(|token| {
        depth += i32::from(*token == Token::Symbol(")")) - i32::from(*token == Token::Symbol("("));
        depth == 0
    })?;
    if let [.., Token::Name(word)] = statement[..open] { Some(word) } else { None }
}

/// Whether operands and operators alternate up to the end of the statement, as they do not in prose.
fn continues_expression(comment: &str, names: &BTreeSet<String>) -> bool {
    let is_variable = |name: &str| names.contains(name) || name.chars().filter(|c| c.is_alphabetic()).count() == 1;
    let mut needs_operand = true;
    for (token, _) in tokens(comment).unwrap_or_default().into_iter().skip(1) {
        needs_operand = match (needs_operand, token) {
            (true, Token::Symbol("(" | "-")) => true,
            (true, Token::Number(_)) => false,
            (true, Token::Name(name)) if is_variable(name) => false,
            (false, Token::Symbol(")")) => false,
            (false, Token::End | Token::Symbol(";" | "{" | "}" | ":")) => return true,
            (false, Token::Symbol("+" | "-" | "*" | "/" | "%" | "^" | ",")) => true,
            // After a whole statement, `// x > 0` states a fact. It is code only if a block follows.
            (false, Token::Symbol("<" | "<=" | "=" | "==" | "!=" | ">=" | ">" | "&&" | "||")) => {
                return comment.contains('{') || comment.trim_end().ends_with(':');
            }
            _ => return false,
        };
    }
    false
}
