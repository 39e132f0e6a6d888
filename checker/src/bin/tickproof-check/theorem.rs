//! What an accepted certificate proves, in words and as the fields of a JSON line.

use crate::failure::Failure;
use crate::source::{Match, Source};
use serde::Serialize;
use serde_json::value::RawValue;
use std::collections::BTreeMap;
use tickproof_certificate::Certificate;
use tickproof_certificate::syntax::{Expr, Store, lines};
use tickproof_checker::{Verified, check};

#[derive(Serialize)]
pub struct Theorem {
    #[serde(skip)]
    program: String,
    #[serde(flatten)]
    claim: tickproof_certificate::Claim,
    exact: bool,
    translated: bool,
    /// What each program file was found to be, by its name.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    compared: BTreeMap<String, Match>,
    values: Vec<Value>,
}

/// The bounds at one initial store.
#[derive(Serialize)]
struct Value {
    /// Raw, as an integer of any size is a JSON number.
    at: BTreeMap<String, Box<RawValue>>,
    upper: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    lower: Option<String>,
}

impl Theorem {
    /// Checks a certificate, compares it with the sources and evaluates its bounds at the stores.
    pub fn check<'s>(json: &str, sources: impl Iterator<Item = &'s Source>, at: &[Store]) -> Result<Self, Failure> {
        let certificate = Certificate::from_json(json)?;
        let verified = check(&certificate)?;
        let Certificate { program, original, claim, .. } = certificate;
        let mut compared = BTreeMap::new();
        for source in sources {
            compared.insert(source.path.display().to_string(), source.compare(verified.program(), original.as_ref())?);
        }
        let values = at.iter().map(|store| Value::at(store, &verified)).collect::<Result<_, _>>()?;
        Ok(Theorem { program, claim, exact: verified.is_exact(), translated: original.is_some(), compared, values })
    }

    /// The statement, line by line. The program's lines are marked, so none can pass for a verdict.
    pub fn words(&self) -> Vec<String> {
        let mut words = vec!["For the program".to_string()];
        words.extend(lines(self.program.trim_end()).map(|line| format!("  | {line}")));
        let query = self.claim.expect.as_ref().map_or("cost".into(), |e| format!("final value of max(0, {e})"));
        words.push(format!("on every initial store, the worst-case expected {query} is"));
        words.push(format!("  {}", self.range(&self.claim.bound, &self.claim.lower)));
        for Value { at, upper, lower } in &self.values {
            let store: Vec<_> = at.iter().map(|(name, value)| format!("{name}={value}")).collect();
            let store = if store.is_empty() { "the zero store".into() } else { store.join(", ") };
            words.push(format!("At {store}: {}", self.range(upper, lower)));
        }
        if self.translated {
            words.push("This program is a translation, and the translation is outside the trusted code:".into());
            words.push("the theorem is about the text above, and nothing is proved of the original.".into());
        }
        words.extend(self.compared.iter().map(|(file, found)| match found {
            Match::Program => format!("{file} is this program, up to comments and layout."),
            Match::Original => format!("{file} is the recorded original, up to comments and layout."),
        }));
        words
    }

    fn range(&self, upper: &str, lower: &Option<String>) -> String {
        match lower {
            _ if self.exact => format!("exactly {upper}"),
            Some(lower) => format!("at least {lower} and at most {upper}"),
            None => format!("at most {upper}"),
        }
    }
}

impl Value {
    fn at(store: &Store, verified: &Verified) -> Result<Self, Failure> {
        let (inputs, mut at) = (verified.program().inputs(), BTreeMap::new());
        for (variable, value) in store {
            if !inputs.contains(variable) {
                return Err(Failure::UnknownVariable(variable.name().into()));
            }
            at.insert(variable.name().into(), RawValue::from_string(value.to_string()).expect("an integer is JSON"));
        }
        let value = |bound: &Expr| bound.value(store).map(|value| value.to_string());
        Ok(Value { at, upper: value(verified.upper())?, lower: verified.lower().map(value).transpose()? })
    }
}
