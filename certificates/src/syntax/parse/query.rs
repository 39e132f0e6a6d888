//! Parsing a claim's query.

use super::cursor::{Grammar, Parser};
use crate::StatedQuery;
use crate::limits::{DEGREE, Limit};
use crate::syntax::{Expr, Problem, Query, SyntaxError};

impl Query {
    /// What a claim with this query is about.
    pub fn parse(stated: &StatedQuery) -> Result<Self, SyntaxError> {
        let expected = |what: &str| Err(Problem::Expected(what.into()).at(0..0));
        match stated {
            StatedQuery::Cost => Ok(Query::Cost),
            StatedQuery::NetCost => Ok(Query::NetCost),
            StatedQuery::Debits => Ok(Query::Debits),
            StatedQuery::Credits => Ok(Query::Credits),
            StatedQuery::Rejections => Ok(Query::Rejections),
            StatedQuery::Mean(value) => Expr::parse(value).map(Query::Mean),
            StatedQuery::Faults => Ok(Query::Faults),
            StatedQuery::Infinite => Ok(Query::Infinite),
            StatedQuery::Terminates => Ok(Query::Terminates),
            StatedQuery::Diverges => Ok(Query::Diverges),
            StatedQuery::Value(value) => Expr::parse(value).map(Query::Value),
            StatedQuery::Tail(threshold) => Expr::parse(threshold).map(Query::Tail),
            StatedQuery::Moment(0)
            | StatedQuery::Exponential { scale: 0, .. }
            | StatedQuery::Quantile { scale: 0, .. } => expected("a positive integer"),
            StatedQuery::Moment(order @ ..=DEGREE) => Ok(Query::Moment(*order)),
            StatedQuery::Moment(_) => Err(Problem::Limit(Limit::Degree).at(0..0)),
            StatedQuery::Quantile { level, scale } => {
                let mut parser = Parser::new(level, Grammar::Rational)?;
                let Expr::Number(level) = parser.probability()? else { return expected("a constant") };
                if *level.numer() == 0.into() {
                    return expected("a level above 0");
                }
                parser.finish(Query::Quantile { level, scale: (*scale).into() })
            }
            StatedQuery::Exponential { base, scale } => {
                let mut parser = Parser::new(base, Grammar::Rational)?;
                let base = parser.constant()?;
                if base.numer() <= base.denom() {
                    return expected("a base above 1");
                }
                parser.finish(Query::Exponential { base, scale: (*scale).into() })
            }
        }
    }
}
