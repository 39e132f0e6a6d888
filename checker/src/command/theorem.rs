//! What an accepted certificate proves, in words and as the fields of a JSON line.

use super::failure::Failure;
use super::origin::{Origin, Translator};
use super::rounding::rounded;
use super::source::{Match, Source, Subject, translate_again};
use crate::{Verified, check_any};
use serde::Serialize;
use serde_json::value::RawValue;
use std::collections::BTreeMap;
use tickproof_certificate::limits::{BASE_WORK, Budget};
use tickproof_certificate::syntax::{Expr, Query, Valuation, lines};
use tickproof_certificate::{Certificate, Claim, DoubtfulNames};

#[derive(Serialize)]
pub struct Theorem {
    #[serde(skip)]
    program: String,
    #[serde(skip)]
    names: DoubtfulNames,
    /// What is bounded, in words.
    #[serde(skip)]
    quantity: String,
    /// The variables that may be fractions.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    parameters: Vec<String>,
    /// For a moment or a tail, `expect` is never absent, so that no reader takes it for the mean.
    #[serde(flatten)]
    claim: Claim,
    exact: bool,
    translated: bool,
    /// What is known of the original, if the program is a translation.
    #[serde(skip_serializing_if = "Option::is_none")]
    original: Option<Translation>,
    /// The conditions that stand before a `.pw` original.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    assumptions: Vec<String>,
    /// What each program file was found to be, by its name.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    compared: BTreeMap<String, Match>,
    values: Vec<Value>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
}

/// How far a translation was checked.
#[derive(Clone, Copy, PartialEq, Serialize)]
pub enum Translation {
    #[serde(rename = "recorded, not verified")]
    Recorded,
    #[serde(rename = "translated again")]
    Repeated,
}

/// The bounds at one initial store.
#[derive(Serialize)]
struct Value {
    /// Raw, as an integer of any size is a JSON number. A fraction is a string.
    at: BTreeMap<String, Box<RawValue>>,
    upper: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    lower: Option<String>,
}

impl Theorem {
    /// Checks a certificate, compares it with the sources and evaluates its bounds at the stores.
    pub fn check<'s>(
        json: &str,
        sources: impl Iterator<Item = &'s Source>,
        at: &[Valuation],
        translator: Option<&dyn Translator>,
    ) -> Result<Self, Failure> {
        let certificate = Certificate::from_json(json)?;
        let verified = check_any(&certificate)?;
        let program = verified.program();
        let origin = Origin::of(&certificate, program)?;
        let original = match (&origin, translator) {
            (Origin::Itself | Origin::Assuming { .. }, _) => None,
            (Origin::Translated, None) => Some(Translation::Recorded),
            (Origin::Translated, Some(translator)) => {
                translate_again(translator, &certificate, program)?;
                Some(Translation::Repeated)
            }
        };

        let subject = Subject { certificate: &certificate, program, origin: &origin, translator };
        let mut compared = BTreeMap::new();
        for source in sources {
            compared.insert(source.path.display().to_string(), source.compare(&subject)?);
        }

        let names = DoubtfulNames::of(program, verified.expressions());
        let mut warnings = names.notes();
        for warning in translator.iter().flat_map(|translator| translator.warnings(&certificate)) {
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
        let assumptions = match origin {
            Origin::Assuming { conditions, .. } => conditions,
            Origin::Itself | Origin::Translated => Vec::new(),
        };
        Ok(Theorem {
            values: at.iter().map(|store| Value::at(store, &verified)).collect::<Result<_, _>>()?,
            quantity: quantity(verified.query(), certificate.claim.expect.as_deref().unwrap_or_default()),
            parameters: program.rational_variables().iter().map(|parameter| parameter.name().into()).collect(),
            program: certificate.program,
            names,
            claim: certificate.claim,
            exact: verified.is_exact(),
            translated: original.is_some(),
            original,
            assumptions,
            compared,
            warnings,
        })
    }

    /// How far the translation was checked, if the file is the original and not the program.
    pub fn translation_of(&self, file: &str) -> Option<Translation> {
        self.original.filter(|_| self.compared.get(file) == Some(&Match::Original))
    }

    /// The statement and the remarks on it, line by line.
    pub fn words(&self) -> Vec<String> {
        let mut words: Vec<_> = self.statement().iter().map(|line| self.names.spell(line)).collect();
        words.extend(self.translation_note().iter().map(|line| line.to_string()));
        words.extend(self.compared.iter().map(|(file, found)| self.comparison(file, *found)));
        words.extend(self.warnings.iter().map(|warning| format!("Warning: {}.", self.names.spell(warning))));
        words
    }

    /// The program's lines are marked, so none can pass for a verdict.
    fn statement(&self) -> Vec<String> {
        let mut words = vec!["For the program".to_string()];
        words.extend(lines(self.program.trim_end()).map(|line| format!("  | {line}")));
        words.push(format!("on every initial store, the worst-case {} is", self.quantity));
        words.push(format!("  {}", self.range(&self.claim.bound, self.claim.lower.as_deref())));
        if !self.parameters.is_empty() {
            words.push(format!(
                "A store gives any rational to {}, and integers to the rest.",
                self.parameters.join(", ")
            ));
        }
        for value in &self.values {
            words.push(format!("At {}: {}", value.store(), self.range(&value.upper, value.lower.as_deref())));
        }
        for condition in &self.assumptions {
            words.push(format!("Assumption: {condition}. Nothing is proved of the source from other initial stores."));
        }
        words
    }

    fn range(&self, upper: &str, lower: Option<&str>) -> String {
        let upper = with_decimals(upper);
        match lower {
            _ if self.exact => format!("exactly {upper}"),
            Some(lower) => format!("at least {} and at most {upper}", with_decimals(lower)),
            None => format!("at most {upper}"),
        }
    }

    fn translation_note(&self) -> &[&str] {
        match self.original {
            None => &[],
            Some(Translation::Recorded) => &[
                "This program is said to be a translation. Its original is recorded, not verified:",
                "the theorem is about the text above, and nothing is proved of the original.",
                "`tickproof check` translates the original again and compares.",
            ],
            Some(Translation::Repeated) => &[
                "The recorded original was translated again, and gives this program.",
                "The translator is outside the trusted code: the theorem is about the text above.",
            ],
        }
    }

    fn comparison(&self, file: &str, found: Match) -> String {
        match found {
            Match::Program => format!("{file} is this program, up to comments and layout."),
            Match::ProgramUnderAssumptions => {
                format!("{file} is this program without its assumptions, up to comments and layout.")
            }
            Match::Original if self.original == Some(Translation::Repeated) => {
                format!("{file} is that original, up to comments and layout.")
            }
            Match::Original => format!("{file} matches the original, which is recorded, not verified."),
        }
    }
}

/// What the query asks for, where the claim's `expect` is `text`.
fn quantity(query: &Query, text: &str) -> String {
    match query {
        Query::Cost => "expected cost".into(),
        Query::Value(_) => format!("expected final value of max(0, {text})"),
        Query::Moment(order) => format!("expectation of (total cost)^{order}"),
        Query::Exponential { base, scale } => format!("expectation of ({base})^({scale}*total cost)"),
        Query::Tail(_) => {
            let threshold = text.trim_start().trim_start_matches("@tail").trim();
            format!("probability that the total cost is at least {threshold}")
        }
        _ => format!("value of `{text}`"),
    }
}

fn with_decimals(exact: &str) -> String {
    match rounded(exact) {
        Some(rough) => format!("{exact} (≈ {rough})"),
        None => exact.into(),
    }
}

impl Value {
    fn at(store: &Valuation, verified: &Verified) -> Result<Self, Failure> {
        let inputs = verified.program().inputs();
        let mut at = BTreeMap::new();
        for (variable, value) in store {
            if !inputs.contains(variable) {
                return Err(Failure::UnknownVariable(variable.name().into()));
            }
            if !value.is_integer() && !verified.program().rational_variables().contains(variable) {
                return Err(Failure::Fraction(variable.name().into()));
            }
            let json = if value.is_integer() { value.to_string() } else { format!("\"{value}\"") };
            let value = RawValue::from_string(json).expect("an integer and a quoted fraction are JSON");
            at.insert(variable.name().into(), value);
        }
        let value = |bound: &Expr| bound.evaluate(store, &mut Budget(BASE_WORK)).map(|value| value.to_string());
        let upper = value(verified.upper())?;
        let lower = verified.lower().map(value).transpose()?;
        Ok(Value { at, upper, lower })
    }

    fn store(&self) -> String {
        if self.at.is_empty() {
            return "the zero store".into();
        }
        let settings: Vec<_> =
            self.at.iter().map(|(name, value)| format!("{name}={}", value.get().trim_matches('"'))).collect();
        settings.join(", ")
    }
}
