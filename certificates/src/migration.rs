//! Reading versions 1 and 2 as version 3. Their programs, terms and rules mean what they did, so only two things
//! move: the query out of `expect`, and a tail's moments out of its step.

use crate::{Certificate, Claim, Conclusion, Original, StatedQuery, Step, Summary, Support, Term, VERSION};
use serde::Deserialize;
use serde::de::{Error as _, IgnoredAny};
use serde_json::{Error, Value};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Released<S> {
    format: String,
    #[serde(rename = "version")]
    _version: u64,
    program: String,
    original: Option<Original>,
    claim: ReleasedClaim,
    terms: Vec<Term>,
    support: Vec<Support>,
    summaries: Vec<Summary>,
    steps: S,
    conclusion: Conclusion,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ReleasedClaim {
    expect: Option<String>,
    bound: String,
    lower: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Listed {
    Moment(Released<Vec<Step>>),
}

pub(crate) fn read(text: &str) -> Result<Certificate, Error> {
    let Released::<IgnoredAny> { claim, .. } = serde_json::from_str(text)?;
    if !matches!(query(claim.expect)?, StatedQuery::Tail(_)) {
        return serde_json::from_str::<Released<_>>(text)?.migrated(|steps| Ok((steps, Vec::new())));
    }
    serde_json::from_str::<Released<_>>(text)?.migrated(|mut steps: Value| {
        let proofs = steps.pointer_mut("/0/proofs").and_then(Value::as_array_mut).filter(|proofs| !proofs.is_empty());
        let moments = Vec::deserialize(proofs.ok_or(Error::missing_field("proofs"))?.remove(0))?;
        let parts = moments.into_iter().map(|Listed::Moment(moment)| moment.migrated(|steps| Ok((steps, Vec::new()))));
        Ok((Vec::deserialize(steps)?, parts.collect::<Result<_, _>>()?))
    })
}

type StepsAndParts = Result<(Vec<Step>, Vec<Certificate>), Error>;

impl<S> Released<S> {
    fn migrated(self, separate: fn(S) -> StepsAndParts) -> Result<Certificate, Error> {
        let Released { format, program, original, claim, terms, support, summaries, steps, conclusion, .. } = self;
        let claim = Claim::new(query(claim.expect)?, Some(claim.bound), claim.lower);
        let (steps, parts) = separate(steps)?;
        let version = VERSION;
        Ok(Certificate {
            format,
            version,
            program,
            original,
            claim,
            terms,
            support,
            summaries,
            steps,
            conclusion,
            parts,
        })
    }
}

fn query(expect: Option<String>) -> Result<StatedQuery, Error> {
    let Some(expect) = expect else { return Ok(StatedQuery::Cost) };
    Ok(match expect.trim().split_once(' ') {
        Some(("@moment", order)) => StatedQuery::Moment(order.parse().map_err(Error::custom)?),
        Some(("@exponential", operands)) => {
            let (base, scale) = operands.rsplit_once(' ').unwrap_or_default();
            StatedQuery::Exponential { base: base.into(), scale: scale.parse().map_err(Error::custom)? }
        }
        Some(("@tail", threshold)) => StatedQuery::Tail(threshold.into()),
        Some(_) | None => StatedQuery::Value(expect),
    })
}
