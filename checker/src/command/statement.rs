//! One claim and its values, in words and as JSON.

use super::failure::Failure;
use super::rounding::rounded;
use crate::Verified;
use num_rational::BigRational;
use serde::Serialize;
use serde_json::value::RawValue;
use std::collections::BTreeMap;
use tickproof_certificate::syntax::{Expr, Valuation};
use tickproof_certificate::{Claim, Side, StatedQuery};

/// What a theorem says where a run could fault.
pub const FAULT_MEANING: &str = "A fault may end the run, and the bounds then count only what it has paid so far";

/// What a theorem says where a tick could be negative.
pub const NEGATIVE_TICK: &str = "A tick of a negative amount pays 0";

/// With signs, the runs that have no final value can raise the result as well as lower it.
const UNENDED: &str = "with 0 for a run that halts, faults or never ends,";

#[derive(Serialize)]
pub struct Statement {
    #[serde(skip)]
    query: StatedQuery,
    #[serde(skip_serializing_if = "Option::is_none")]
    expect: Option<String>,
    /// Whether it is about a value as it is, and not its positive part.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    signed: bool,
    /// Whether the program has an `observe`.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    conditioned: bool,
    /// The values that the claim is limited to.
    #[serde(skip_serializing_if = "Option::is_none")]
    only_at: Option<String>,
    #[serde(rename = "where", skip_serializing_if = "Option::is_none")]
    condition: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    terminates: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bound: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lower: Option<String>,
    exact: bool,
    values: Vec<Value>,
}

/// The bounds at one initial store.
#[derive(Serialize)]
struct Value {
    at: BTreeMap<String, Box<RawValue>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    upper: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lower: Option<String>,
}

/// The `expect` of a JSON line. It is absent only for an expected cost, net or not, so that nothing else is taken for that.
pub fn expect_field(query: &StatedQuery) -> Option<String> {
    Some(match query {
        StatedQuery::Cost | StatedQuery::NetCost | StatedQuery::Infinite => return None,
        StatedQuery::Debits => "@debits".into(),
        StatedQuery::Credits => "@credits".into(),
        StatedQuery::Rejections => "@rejections".into(),
        StatedQuery::Terminates | StatedQuery::Diverges => "@termination".into(),
        StatedQuery::Value(value) | StatedQuery::Mean(value) => value.clone(),
        StatedQuery::Moment(order) => format!("@moment {order}"),
        StatedQuery::Exponential { base, scale } => format!("@exponential {base} {scale}"),
        StatedQuery::Tail(threshold) => format!("@tail {threshold}"),
        StatedQuery::Quantile { level, .. } => format!("@quantile {level}"),
        StatedQuery::Faults => "@faults".into(),
    })
}

/// The `terminates` of a JSON line, for a verdict on termination.
pub fn terminates_field(query: &StatedQuery) -> Option<bool> {
    matches!(query, StatedQuery::Terminates | StatedQuery::Diverges).then_some(*query == StatedQuery::Terminates)
}

/// The `status` of a JSON line. It is `certified` only for a bound and for termination.
pub fn status_field(query: &StatedQuery) -> &'static str {
    match (query, terminates_field(query)) {
        (StatedQuery::Infinite, _) => "infinite",
        (_, Some(false)) => "diverges",
        _ => "certified",
    }
}

/// What a verdict says of each store that it is about.
pub fn verdict_words(query: &StatedQuery) -> Option<&'static str> {
    Some(match (query, terminates_field(query)) {
        (StatedQuery::Infinite, _) => "the worst-case expected cost is infinite",
        (_, Some(true)) => "under every adversary, the run ends or halts with probability 1",
        (_, Some(false)) => "under some adversary, the run goes on for ever with a positive probability",
        (_, None) => return None,
    })
}

/// An integer of any size as a JSON number, or a fraction as a string.
pub fn json_number(value: &BigRational) -> Box<RawValue> {
    let json = if value.is_integer() { value.to_string() } else { format!("\"{value}\"") };
    RawValue::from_string(json).expect("an integer and a quoted fraction are JSON")
}

impl Statement {
    pub fn new(claim: &Claim, verified: &Verified, at: &[Valuation]) -> Result<Self, Failure> {
        let Claim { query, at: only_at, condition, bound, lower, .. } = claim.clone();
        let only_at = only_at.filter(|values| !values.trim().is_empty());
        let values = at.iter().map(|store| Value::at(store, verified)).collect::<Result<_, _>>()?;
        Ok(Statement {
            expect: expect_field(&query),
            terminates: terminates_field(&query),
            signed: verified.query().is_signed(),
            conditioned: !verified.program().observations().is_empty(),
            query,
            only_at,
            condition,
            bound,
            lower,
            exact: verified.is_exact(),
            values,
        })
    }

    pub fn status(&self) -> &'static str {
        status_field(&self.query)
    }

    pub fn words(&self, opening: &str) -> Vec<String> {
        let quantity = match &self.query {
            StatedQuery::Cost | StatedQuery::Infinite | StatedQuery::Terminates | StatedQuery::Diverges => {
                "expected cost".into()
            }
            StatedQuery::Value(value) if self.conditioned => {
                format!("expected final value of max(0, {value}), with 0 for a run that fails an `observe`,")
            }
            StatedQuery::Value(value) => format!("expected final value of max(0, {value})"),
            StatedQuery::Mean(value) if self.conditioned => {
                format!("expected final value of {value}, {UNENDED} and given that the run fails no `observe`,")
            }
            StatedQuery::Mean(value) => format!("expected final value of {value}, {UNENDED}"),
            StatedQuery::NetCost => "expected net cost".into(),
            StatedQuery::Debits => "expected sum of the ticks and the positive charges".into(),
            StatedQuery::Credits => "expected size of the sum of the negative charges".into(),
            StatedQuery::Rejections => "probability of failing an `observe`".into(),
            StatedQuery::Moment(order) => format!("expectation of (total cost)^{order}"),
            StatedQuery::Exponential { base, scale } => format!("expectation of ({base})^({scale}*total cost)"),
            StatedQuery::Tail(threshold) => format!("probability that the total cost is at least {threshold}"),
            StatedQuery::Quantile { level, .. } => format!("{level}-quantile of the total cost"),
            StatedQuery::Faults => "expected number of faults".into(),
        };
        let limits = [(" with ", &self.only_at), (" where ", &self.condition)].into_iter();
        let scope: String = limits.filter_map(|(word, text)| Some(format!("{word}{}", text.as_ref()?))).collect();
        let mut words = match (&self.bound, verdict_words(&self.query)) {
            (Some(bound), _) => vec![
                format!("{opening}on every initial store{scope}, the worst-case {quantity} is"),
                format!("  {}", Self::range(bound, self.lower.as_deref(), self.exact)),
            ],
            (None, verdict) => {
                vec![format!("{opening}on every initial store{scope},"), format!("  {}", verdict.unwrap_or_default())]
            }
        };
        for value in &self.values {
            let range = value.upper.as_ref().map(|upper| Self::range(upper, value.lower.as_deref(), false));
            words.push(format!("At {}: {}", value.store(), range.unwrap_or("the verdict holds".into())));
        }
        words
    }

    fn range(upper: &str, lower: Option<&str>, is_exact: bool) -> String {
        let upper = with_decimals(upper);
        match lower {
            Some(lower) if is_exact || with_decimals(lower) == upper => format!("exactly {upper}"),
            Some(lower) => format!("at least {} and at most {upper}", with_decimals(lower)),
            None => format!("at most {upper}"),
        }
    }
}

fn with_decimals(exact: &str) -> String {
    rounded(exact).map_or(exact.into(), |rough| format!("{exact} (≈ {rough})"))
}

impl Value {
    fn at(named: &Valuation, verified: &Verified) -> Result<Self, Failure> {
        let mut inputs = verified.program().inputs();
        inputs.extend(verified.read_at_start().flat_map(Expr::variables));
        if let Some(unknown) = named.keys().find(|variable| !inputs.contains(variable)) {
            return Err(Failure::UnknownVariable(unknown.name().into()));
        }
        let store = verified.program().complete(named, verified.read_at_start())?;
        let value = |side| {
            verified
                .best_at(verified.bounded(), &store, side)
                .map(|bound| bound.value(&store).map(|value| value.to_string()))
                .transpose()
        };
        let (upper, lower) = (value(Side::Upper)?, value(Side::Lower)?);
        if upper.is_none() && !verified.speaks_of(&store) {
            return Err(Failure::OutOfScope);
        }
        let at = store.iter().map(|(variable, value)| (variable.name().into(), json_number(value))).collect();
        Ok(Value { at, upper, lower })
    }

    fn store(&self) -> String {
        let settings: Vec<_> =
            self.at.iter().map(|(name, value)| format!("{name}={}", value.get().trim_matches('"'))).collect();
        if settings.is_empty() { "the zero store".into() } else { settings.join(", ") }
    }
}
