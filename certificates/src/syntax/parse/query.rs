//! Parsing a claim's `expect`.

use super::cursor::{Grammar, Parsed, Parser};
use crate::Version;
use crate::limits::{DEGREE, Limit};
use crate::syntax::{Problem, Query, SyntaxError};
use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

impl Query {
    /// What a claim with this `expect` is about, in a certificate of this version.
    pub fn parse(expect: Option<&str>, version: Version) -> Result<Self, SyntaxError> {
        let Some(text) = expect else { return Ok(Query::Cost) };
        let mut parser = Parser::new(text, Grammar::Cost, version)?;
        let query = if parser.eat_word("@moment") {
            parser.moment()?
        } else if parser.eat_word("@exponential") {
            parser.exponential_moment()?
        } else if parser.eat_word("@tail") {
            Query::Tail(parser.expression()?)
        } else {
            return parser.whole_expression().map(Query::Value);
        };
        parser.version_two(0, "a moment or a tail")?;
        parser.finish(query)
    }
}

impl Parser<'_> {
    fn moment(&mut self) -> Parsed<Query> {
        let start = self.start();
        match self.positive()?.to_usize() {
            Some(order @ ..=DEGREE) => Ok(Query::Moment(order)),
            Some(_) | None => self.fail(start, Limit::Degree),
        }
    }

    fn exponential_moment(&mut self) -> Parsed<Query> {
        let start = self.start();
        let base = self.constant()?;
        if base.numer() <= base.denom() {
            return self.fail(start, Problem::Expected("a base above 1".into()));
        }
        Ok(Query::Exponential { base, scale: self.positive()? })
    }

    fn positive(&mut self) -> Parsed<BigInt> {
        let start = self.start();
        let number = self.natural()?;
        if number.is_zero() { self.fail(start, Problem::Expected("a positive integer".into())) } else { Ok(number) }
    }
}
