//! A user's claim, as the bound that a certificate must state for it.

use crate::semantics::is_seen_negative;
use crate::survey::Domain;
use tickproof_algebra::terms::{Inline, Names, Naming, Poly};
use tickproof_certificate::syntax::{Expr, Program};

/// The text and the value of a bound that holds on every store just if the claim holds on the
/// program's [`Domain`]. Outside the domain the truth is 0, so only a negative claim needs a bracket.
pub fn on_every_store(program: &Program, names: &Names, text: &str, claim: &Expr) -> (String, Poly) {
    match Domain::of(program).condition().is_some() && is_seen_negative(program, claim) {
        true => within_domain(program, names, text, claim),
        false => (text.into(), names.poly(claim)),
    }
}

/// The text and the value of the claim on the program's [`Domain`], and of 0 elsewhere.
pub fn within_domain(program: &Program, names: &Names, text: &str, claim: &Expr) -> (String, Poly) {
    let restricted = || {
        let inside = Inline(names).inner(&names.guard(&Domain::of(program).condition()?, true, &Poly::one()));
        let is_factor = matches!(Expr::parse(&inside), Ok(Expr::Bracket(_) | Expr::Product(_)));
        let text = if is_factor { format!("{inside}*({text})") } else { format!("({inside})*({text})") };
        let value = names.poly(&Expr::parse(&text).ok()?);
        Some((text, value))
    };
    restricted().unwrap_or_else(|| (text.into(), names.poly(claim)))
}
