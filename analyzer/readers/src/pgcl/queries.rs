//! The questions with which a `.pgcl` file may end.

use crate::error::{Cause, Read};
use crate::term::Term;
use crate::text::{Syntax, Token};
use tickproof_certificate::syntax::Span;

/// `?Ex[e]` or `?Pr[c]`, as the term whose expectation is asked for; or another question.
pub struct Query {
    pub span: Span,
    pub value: Option<Term>,
}

pub fn starts_query(token: Token) -> bool {
    matches!(token, Token::Stray('?') | Token::Symbol("!"))
}

/// Reads to the end of the text. `!Print` and `!Plot` ask nothing, and are left out.
pub fn queries<'t>(parser: &mut impl Syntax<'t>, is_boolean: &dyn Fn(&str) -> bool) -> Read<Vec<Query>> {
    let mut queries = Vec::new();
    while parser.cursor().peek() != Token::End {
        let (start, mark) = (parser.cursor().start(), parser.cursor().peek());
        if !starts_query(mark) {
            return parser.cursor().expected("a query, such as `?Ex[x]`; statements come before the queries");
        }
        parser.cursor().advance();
        let value = match (mark, parser.cursor().name()?) {
            (Token::Symbol(_), "Print" | "Plot") => {
                skip_operands(parser)?;
                continue;
            }
            (Token::Stray(_), "Opt") => skip_operands(parser).map(|()| None)?,
            (Token::Stray(_), word @ ("Ex" | "Pr")) => {
                parser.cursor().expect("[")?;
                let term = parser.term_until("]")?;
                let is_event = term.is_condition() || matches!(&term, Term::Name(name) if is_boolean(name));
                // `?Pr` of a number asks for its whole distribution.
                (is_event || word == "Ex").then(|| value(term))
            }
            _ => return parser.cursor().fail(start, Cause::expected("`?Ex`, `?Pr`, `?Opt`, `!Print` or `!Plot`")),
        };
        queries.push(Query { span: parser.cursor().since(start), value });
    }
    Ok(queries)
}

pub fn skip_operands<'t>(parser: &mut impl Syntax<'t>) -> Read<()> {
    let mut depth = usize::from(parser.cursor().eat("["));
    while depth > 0 {
        match parser.cursor().peek() {
            Token::End => return parser.cursor().expected("`]`"),
            Token::Symbol("[") => depth += 1,
            Token::Symbol("]") => depth -= 1,
            _ => {}
        }
        parser.cursor().advance();
    }
    Ok(())
}

/// The term as a cost expression of `.pw`. Subtraction in a query is ordinary.
fn value(term: Term) -> Term {
    match term {
        Term::Bracket(inner) => Term::Bracket(condition(*inner).into()),
        test if test.is_condition() => Term::Bracket(condition(test).into()),
        other => with_parts(other, value),
    }
}

fn condition(term: Term) -> Term {
    match term {
        Term::Name(name) => Term::is_set(&name),
        Term::Compare(..) => with_parts(term, value),
        _ => with_parts(term, condition),
    }
}

fn with_parts(mut term: Term, change: fn(Term) -> Term) -> Term {
    term.parts_mut().into_iter().for_each(|part| *part = change(std::mem::replace(part, Term::Arbitrary)));
    term
}
