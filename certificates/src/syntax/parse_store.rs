//! Parsing initial stores, as `--at` gives them.

use super::lexer::Token;
use super::parser::{Grammar, Parser};
use super::{Problem, Store, SyntaxError, Variable};

/// Parses `name=integer` pairs between commas. The empty text is the store in which all is 0.
///
/// ```
/// use tickproof_certificate::syntax::{Expr, parse_store};
///
/// let store = parse_store("x=-3, n=10")?;
/// assert_eq!(Expr::parse("max(0, n - x) / 2")?.value(&store)?.to_string(), "13/2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn parse_store(text: &str) -> Result<Store, SyntaxError> {
    let (mut parser, mut store) = (Parser::new(text, Grammar::Integer)?, Store::new());
    while parser.peek() != Token::End {
        let (start, name) = (parser.start(), parser.name()?);
        if !parser.eat("==") {
            return parser.expected("`=` and a value, as in `x=1,n=100`");
        }
        let (value_start, value) = (parser.start(), parser.expression()?);
        let value = parser.constant_value(value_start, &value)?.to_integer();
        if store.insert(Variable::new(name), value).is_some() {
            return parser.fail(start, Problem::Duplicate(name.into()));
        }
        if parser.peek() != Token::End {
            parser.expect(",")?;
        }
    }
    Ok(store)
}
