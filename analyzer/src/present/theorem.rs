//! A checked theorem, in words and at given stores.

use super::growth::Growth;
use super::notation::{PLAIN, plain};
use num_rational::BigRational;
use num_traits::ToPrimitive;
use tickproof_certificate::limits::Limit;
use tickproof_certificate::syntax::{Expr, Store};
use tickproof_certificate::{Certificate, Dialect};
use tickproof_checker::Verified;

/// The words that come before the bounds.
pub const SCOPE: &str = "On every initial store, and with the worst choice at each demonic branch:";

/// What is bounded, as a noun phrase.
pub fn quantity(expect: Option<&Expr>) -> String {
    match expect {
        None => "expected cost".into(),
        Some(Expr::Bracket(event)) => format!("probability of ending with ({})", PLAIN.condition(event)),
        Some(value) => format!("expected final value of ⟨{}⟩", plain(value)),
    }
}

/// The bounds, one to a line.
pub fn bounds(theorem: &Verified) -> Vec<String> {
    let (quantity, upper) = (quantity(theorem.expect()), plain(theorem.upper()));
    match theorem.lower().map(plain) {
        None => vec![format!("{quantity} ≤ {upper}")],
        Some(lower) => {
            let both = [format!("{quantity} ≤ {upper}"), format!("{quantity} ≥ {lower}")];
            let exact = theorem.is_exact().then(|| "exact: the two bounds are equal on every store".into());
            both.into_iter().chain(exact).collect()
        }
    }
}

/// The line that gives the upper bound's asymptotic class.
pub fn class(theorem: &Verified) -> String {
    format!("class {}", Growth::of(theorem.upper()).described())
}

/// The warning that a translated program needs.
pub fn translation_caveat(certificate: &Certificate) -> Option<String> {
    let original = certificate.original.as_ref()?;
    let origin = match original.dialect {
        Dialect::Imp => "translated from .imp",
        Dialect::Pgcl => "translated from .pgcl",
        _ => "rewritten from the source",
    };
    let options =
        if original.options.is_empty() { String::new() } else { format!(" with {}", original.options.join(" ")) };
    Some(format!("The theorem is about the .pw text {origin}{options}. The translation is not checked."))
}

/// The bounds' values at an initial store.
pub struct Values {
    pub store: Store,
    pub upper: BigRational,
    pub lower: Option<BigRational>,
}

impl Values {
    pub fn at(theorem: &Verified, store: &Store) -> Result<Self, Limit> {
        let lower = theorem.lower().map(|lower| lower.value(store)).transpose()?;
        Ok(Values { store: store.clone(), upper: theorem.upper().value(store)?, lower })
    }

    /// As in `at most 6`.
    pub fn range(&self) -> String {
        match &self.lower {
            None => format!("at most {}", with_decimal(&self.upper)),
            Some(lower) => format!("at least {}, at most {}", with_decimal(lower), with_decimal(&self.upper)),
        }
    }
}

/// An exact number, with its rough size beside it if it is a fraction.
pub fn with_decimal(number: &BigRational) -> String {
    match number.to_f64().filter(|rough| rough.is_normal() && !number.is_integer()) {
        Some(rough) => format!("{number} (≈ {})", decimal(rough)),
        None => number.to_string(),
    }
}

/// A float to six significant digits.
pub fn decimal(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e12).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
}
