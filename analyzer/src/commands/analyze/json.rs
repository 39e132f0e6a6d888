//! The lines of `--json`. Scripts rely on them: fields may be added, never changed.

use crate::answers::finding::{Answer, Bound, Finding};
use crate::answers::json::{State, state};
use crate::answers::verdict;
use serde::Serialize;
use serde_json::value::RawValue;
use std::path::Path;
use tickproof_algebra::evaluation::{self, Direction};
use tickproof_certificate::{Side, StatedQuery};
use tickproof_checker::command::{expect_field, status_field, terminates_field};
use tickproof_engine::{Domain, Refutation};
use tickproof_present::growth::Growth;
use tickproof_present::notation::PLAIN;
use tickproof_present::theorem::translation_caveat;
use tickproof_present::values::outward_decimal;

#[derive(Serialize)]
struct Line<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    file: &'a str,
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    claim: Option<ClaimVerdict>,
    #[serde(flatten)]
    bound: Option<Proved<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    best: Option<Proved<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<Counterexample<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    column: Option<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<&'a str>,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum ClaimVerdict {
    Certified,
    Refuted,
    Undecided,
}

#[derive(Serialize)]
struct Proved<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    expect: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    moment: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tail: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    quantile: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    terminates: Option<bool>,
    #[serde(rename = "where", skip_serializing_if = "Option::is_none")]
    condition: Option<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    otherwise: Vec<Otherwise<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bound: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    variance: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lower: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact: Option<bool>,
    #[serde(flatten)]
    class: Option<Class>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    fixed: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    assuming: Option<String>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    may_fault: &'a [String],
    translated: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    unrefined: bool,
    values: Vec<Value<'a>>,
}

#[derive(Serialize)]
struct Class {
    class: String,
    degree: Option<usize>,
}

/// A bound that goes with an infinite cost.
#[derive(Serialize)]
struct Otherwise<'a> {
    #[serde(rename = "where")]
    condition: &'a str,
    bound: &'a str,
}

#[derive(Serialize)]
struct Value<'a> {
    at: State<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    upper: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    upper_decimal: Option<Decimal>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    verdict: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    lower: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lower_decimal: Option<Decimal>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    rounded: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    variance: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    variance_decimal: Option<Decimal>,
}

#[derive(Serialize)]
struct Counterexample<'a> {
    at: State<'a>,
    steps: usize,
    #[serde(flatten)]
    evidence: Evidence<'a>,
    claimed: String,
    claimed_decimal: Decimal,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Evidence<'a> {
    FromBelow {
        floor: String,
        floor_decimal: Decimal,
        #[serde(skip_serializing_if = "Option::is_none")]
        lower: Option<&'a str>,
    },
    FromAbove {
        ceiling: String,
        ceiling_decimal: Decimal,
        bound: Option<&'a str>,
    },
}

/// A JSON number, of any size.
type Decimal = Box<RawValue>;

fn decimal(value: &evaluation::Value, direction: Direction) -> Decimal {
    RawValue::from_string(outward_decimal(value, direction)).expect("a decimal is JSON")
}

fn evidence(refutation: &Refutation) -> Evidence<'_> {
    let known = refutation.known.to_string();
    let rounded = |direction| decimal(&evaluation::Value::Exact(refutation.known.clone()), direction);
    match (refutation.by.as_ref().map(|by| &by.certificate().claim), refutation.side()) {
        (Some(claim), Side::Upper) => Evidence::FromAbove {
            ceiling: known,
            ceiling_decimal: rounded(Direction::Up),
            bound: claim.bound.as_deref(),
        },
        (claim, _) => Evidence::FromBelow {
            floor: known,
            floor_decimal: rounded(Direction::Down),
            lower: claim.and_then(|claim| claim.lower.as_deref()),
        },
    }
}

fn proved(Bound { certified, values, variance, possible_faults, .. }: &Bound) -> Proved<'_> {
    let (claim, theorem) = (&certified.certificate().claim, certified.theorem());
    let growth = Growth::of(theorem);
    let variance_at = |index: usize| variance.as_ref().map(|bound| &bound.values[index]);
    let values = values.iter().enumerate().map(|(index, value)| Value {
        at: state(&value.store),
        upper: value.upper.as_ref().map(ToString::to_string),
        upper_decimal: value.upper.as_ref().map(|upper| decimal(upper, Direction::Up)),
        lower_decimal: value.lower.as_ref().map(|lower| decimal(lower, Direction::Down)),
        variance_decimal: variance_at(index).map(|variance| decimal(variance, Direction::Up)),
        verdict: value.has_verdict,
        lower: value.lower.as_ref().map(ToString::to_string),
        rounded: value.is_rounded() || variance_at(index).is_some_and(|variance| variance.is_rounded()),
        variance: variance_at(index).map(ToString::to_string),
    });
    Proved {
        expect: expect_field(&claim.query),
        moment: if let StatedQuery::Moment(order) = claim.query { Some(order) } else { None },
        tail: if let StatedQuery::Tail(threshold) = &claim.query { Some(threshold) } else { None },
        quantile: if let StatedQuery::Quantile { level, .. } = &claim.query { Some(level) } else { None },
        terminates: terminates_field(&claim.query),
        condition: claim
            .condition
            .as_deref()
            .or(matches!(claim.query, StatedQuery::Infinite | StatedQuery::Diverges).then_some("true")),
        otherwise: certified
            .certificate()
            .parts
            .iter()
            .filter_map(|part| {
                Some(Otherwise { condition: part.claim.condition.as_deref()?, bound: part.claim.bound.as_deref()? })
            })
            .collect(),
        bound: claim.bound.as_deref(),
        variance: variance.as_ref().map(|bound| bound.variance.text()),
        lower: claim.lower.as_deref(),
        exact: theorem.lower().map(|_| theorem.is_exact()),
        class: theorem.upper().map(|_| Class { class: growth.class(&PLAIN), degree: growth.degree() }),
        fixed: growth.fixed().map(String::from).collect(),
        may_fault: possible_faults,
        assuming: if claim.condition.is_some() { Domain::of(theorem.program()) } else { Domain::of_theorem(theorem) }
            .condition()
            .map(|condition| PLAIN.condition(&condition)),
        translated: translation_caveat(certified.certificate()).is_some(),
        unrefined: certified.is_unrefined(),
        values: values.collect(),
    }
}

pub fn line(finding: &Finding, saved: Option<&Path>, claimed: bool) -> String {
    let failure = finding.failure();
    let position = failure.and_then(|failure| failure.excerpt.as_ref()).map(|excerpt| excerpt.position());
    let mut line = Line {
        name: finding.result.as_deref(),
        file: &finding.name,
        status: "unknown",
        claim: None,
        bound: None,
        certificate: saved.map(|path| path.to_string_lossy().into()),
        best: None,
        counterexample: None,
        message: failure.map(|failure| failure.message.as_str()),
        line: position.map(|(line, _)| line),
        column: position.map(|(_, column)| column),
        notes: failure.iter().flat_map(|failure| &failure.notes).chain(&finding.notes).cloned().collect(),
        warnings: finding.warnings.iter().map(|warning| warning.message.as_str()).collect(),
    };
    match &finding.answer {
        Err(_) => line.status = "error",
        Ok(Answer::Certified(bound) | Answer::Infinite(bound)) => {
            line.status = status_field(&bound.certified.certificate().claim.query);
            line.claim = claimed.then_some(ClaimVerdict::Certified);
            line.bound = Some(proved(bound));
            line.notes.extend(bound.provisos.iter().cloned().chain(verdict::not_refined(bound)));
        }
        Ok(Answer::Unknown(_)) => line.claim = claimed.then_some(ClaimVerdict::Undecided),
        Ok(Answer::Refuted(refutation, mended)) => {
            line.best = mended.as_ref().map(proved);
            line.notes.extend(mended.iter().map(verdict::positive_part));
            line.claim = Some(ClaimVerdict::Refuted);
            line.counterexample = Some(Counterexample {
                at: state(&refutation.store),
                steps: refutation.steps,
                evidence: evidence(refutation),
                claimed: refutation.claimed.to_string(),
                claimed_decimal: decimal(&evaluation::Value::Exact(refutation.claimed.clone()), Direction::Up),
            });
        }
        Ok(Answer::Undecided(best)) => {
            line.claim = Some(ClaimVerdict::Undecided);
            line.best = best.as_ref().ok().map(proved);
        }
    }
    crate::answers::json::line(&line)
}
