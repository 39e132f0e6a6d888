//! Parsing initial stores, as `--at` gives them.

use super::cursor::{Grammar, Parser};
use super::lexer::Token;
use crate::syntax::{Problem, SyntaxError, Valuation, Variable};

/// Parses `name=number` pairs between commas. The empty text is the store in which all is 0.
///
/// ```
/// use tickproof_certificate::syntax::{Expr, parse_valuation};
///
/// let store = parse_valuation("x=-3, n=10, p=1/2")?;
/// assert_eq!(Expr::parse("max(0, n - x)*p")?.value(&store)?.to_string(), "13/2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn parse_valuation(text: &str) -> Result<Valuation, SyntaxError> {
    let mut parser = Parser::new(text, Grammar::Rational)?;
    let mut pairs = Valuation::new();
    while parser.peek() != Token::End {
        let start = parser.start();
        let name = parser.name()?;
        if !parser.eat("==") {
            return parser.expected("`=` and a value, as in `x=1,n=100`");
        }
        if pairs.insert(Variable::new(name), parser.constant()?).is_some() {
            return parser.fail(start, Problem::Duplicate(name.into()));
        }
        if parser.peek() != Token::End {
            parser.expect(",")?;
        }
    }
    Ok(pairs)
}
