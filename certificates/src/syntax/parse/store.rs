//! Parsing initial stores, as `--at` gives them.

use super::cursor::{Grammar, Parsed, Parser};
use super::lexer::Token;
use crate::Version;
use crate::syntax::{Problem, Store, SyntaxError, Valuation, Variable};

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
    let pairs = pairs(text, Grammar::Integer)?;
    Ok(pairs.into_iter().map(|(variable, value)| (variable, value.to_integer())).collect())
}

/// Parses `name=number` pairs between commas, such as `n=100, p=3/10`. A theorem says nothing of a
/// valuation that gives a fraction to a variable which is no parameter.
pub fn parse_valuation(text: &str) -> Result<Valuation, SyntaxError> {
    pairs(text, Grammar::Rational)
}

fn pairs(text: &str, grammar: Grammar) -> Parsed<Valuation> {
    let mut parser = Parser::new(text, grammar, Version::LATEST)?;
    let mut pairs = Valuation::new();
    while parser.peek() != Token::End {
        let start = parser.start();
        let name = parser.name()?;
        if !parser.eat("==") {
            return parser.expected("`=` and a value, as in `x=1,n=100`");
        }
        let value = parser.constant().map_err(without_advice_to_round)?;
        if pairs.insert(Variable::new(name), value).is_some() {
            return parser.fail(start, Problem::Duplicate(name.into()));
        }
        if parser.peek() != Token::End {
            parser.expect(",")?;
        }
    }
    Ok(pairs)
}

/// `div` is no way to write an initial value.
fn without_advice_to_round(error: SyntaxError) -> SyntaxError {
    if error.problem != Problem::Division {
        return error;
    }
    Problem::Expected("an integer: variables hold no fractions".into()).at(error.span)
}
