//! What to ask of a program.

use super::range::is_evident;
use crate::outcome::AnalysisError;
use std::collections::BTreeSet;
use std::time::{Duration, Instant};
use tickproof_algebra::budget::progress::monitor;
use tickproof_certificate::limits::DEGREE;
use tickproof_certificate::syntax::{Expr, Query, SyntaxError, Valuation, Variable};
use tickproof_certificate::{Side, StatedQuery};
use tickproof_readers::Source;

/// What to ask of a program. The default asks for an upper bound on its expected cost.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Bound the expected final value of this cost expression, and not the cost.
    pub expect: Option<String>,
    /// Bound the expectation of the total cost to this power, and not the mean.
    pub moment: Option<usize>,
    /// Bound the probability that the total cost is at least this cost expression, read in the initial store.
    pub tail: Option<String>,
    /// Bound, at each of the [`stores`](Self::stores), the least cost that is exceeded with a probability of at most 1 less this.
    pub quantile: Option<String>,
    /// Ask whether the run ends or halts with probability 1, under every adversary.
    pub terminates: bool,
    /// The initial stores at which to seek better bounds than the formula gives.
    pub stores: Vec<Valuation>,
    /// Prove this bound on the program's [`Domain`](crate::Domain), and not the analyzer's own.
    pub claim: Option<String>,
    /// Which way the claim goes. A lower one implies [`lower`](Self::lower).
    pub claim_side: Side,
    /// Certify a lower bound too.
    pub lower: bool,
    /// Stop searching after this long, and keep the last bound that was finished by then.
    pub timeout: Option<Duration>,
    /// Go on for up to ten times as much work before giving up with [`Failure::Unfinished`](crate::Failure::Unfinished).
    pub patient: bool,
    /// Do without the Split, Concave and Frame rules on loops: a baseline for benchmarks.
    pub monolithic: bool,
}

impl Options {
    /// What these options ask of a program.
    pub fn query(&self, source: &Source) -> Result<Query, AnalysisError> {
        let program = source.program();
        let query = match self.plain_query(source)? {
            Query::Cost if !program.charges().is_empty() => Query::NetCost,
            Query::Value(value) if !program.observations().is_empty() || !is_evident(&value) => Query::Mean(value),
            other => other,
        };
        match query.suits(program) {
            true => Ok(query),
            false if program.observations().is_empty() => Err(AnalysisError::NoTotalCost),
            false if query.final_value().is_some() => Err(AnalysisError::ObservedAdversary),
            false => Err(AnalysisError::ObservedCost),
        }
    }

    /// The same, were nothing signed or observed.
    fn plain_query(&self, source: &Source) -> Result<Query, AnalysisError> {
        let value = read(source.final_variables(), self.expect.as_deref(), AnalysisError::Expect)?;
        let threshold = read(source.variables(), self.tail.as_deref(), AnalysisError::Tail)?;
        let asks_more =
            value.is_some() || self.moment.is_some() || threshold.is_some() || self.claim.is_some() || self.lower;
        if self.terminates {
            return if asks_more || self.quantile.is_some() {
                Err(AnalysisError::Conflict)
            } else {
                Ok(Query::Terminates)
            };
        }
        if let Some(level) = &self.quantile {
            let query = Query::parse(&StatedQuery::Quantile { level: level.clone(), scale: 1 })
                .map_err(AnalysisError::Quantile)?;
            return if asks_more { Err(AnalysisError::Conflict) } else { Ok(query) };
        }
        match (value, self.moment, threshold) {
            (None, None, None) => Ok(Query::Cost),
            (Some(value), None, None) => Ok(Query::Value(value)),
            (None, Some(order @ 1..=DEGREE), None) => Ok(Query::Moment(order)),
            (None, Some(_), None) => Err(AnalysisError::Moment),
            (None, None, Some(threshold)) if !self.lower && self.claim_side == Side::Upper => {
                Ok(Query::Tail(threshold))
            }
            _ => Err(AnalysisError::Conflict),
        }
    }

    /// The options, with the file's own question if they ask for nothing but the expected cost, and with the values of its constants.
    pub fn or_own_question(mut self, source: &Source) -> Self {
        let is_silent = self.expect.is_none()
            && self.moment.is_none()
            && self.tail.is_none()
            && self.quantile.is_none()
            && !self.terminates;
        self.expect = self.expect.or(source.own_query().filter(|_| is_silent).map(String::from));
        for text in [&mut self.expect, &mut self.tail, &mut self.claim, &mut self.quantile].into_iter().flatten() {
            *text = source.with_constants(text);
        }
        self
    }

    /// The program, with the threshold among its variables if that is a name which it lacks.
    pub fn with_threshold(&self, source: Source) -> Source {
        match self.tail.as_deref().map(|text| Expr::parse(&source.with_constants(text))) {
            Some(Ok(Expr::Variable(name))) if !name.is_cell() => source.with_variable(name),
            _ => source,
        }
    }

    /// When the time runs out for a search that starts now.
    pub(crate) fn deadline(&self) -> Option<Instant> {
        self.timeout.and_then(|timeout| monitor().now().checked_add(timeout))
    }

    /// The bound that is claimed, if there is one.
    pub(crate) fn claimed(&self, source: &Source) -> Result<Option<Expr>, AnalysisError> {
        read(source.variables(), self.claim.as_deref(), AnalysisError::Claim)
    }
}

fn read(
    allowed: &BTreeSet<Variable>,
    text: Option<&str>,
    wrap: fn(SyntaxError) -> AnalysisError,
) -> Result<Option<Expr>, AnalysisError> {
    let expression = text.map(Expr::parse).transpose().map_err(wrap)?;
    match expression.iter().flat_map(Expr::variables).find(|variable| !allowed.contains(variable)) {
        Some(stranger) => Err(AnalysisError::UnknownVariable(stranger.name().into())),
        None => Ok(expression),
    }
}
