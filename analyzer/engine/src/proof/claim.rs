//! A user's claim, as the bound that a certificate must state for it.

use crate::semantics::is_seen_negative;
use crate::survey::Domain;
use tickproof_algebra::terms::{Inline, Names, Naming, Poly};
use tickproof_certificate::syntax::{Expr, Program};

/// The text and the value of a bound that holds on every store just if the claim holds on the
/// program's [`Domain`]. Outside the domain the truth is 0, so only a negative claim needs a bracket.
pub fn on_every_store(program: &Program, names: &Names, text: &str, claim: &Expr) -> (String, Poly) {
    let restricted = || {
        let assumed = Domain::of(program).condition().filter(|_| is_seen_negative(program, claim))?;
        let inside = Inline(names).inner(&names.guard(&assumed, true, &Poly::one()));
        let is_factor = matches!(Expr::parse(&inside), Ok(Expr::Bracket(_) | Expr::Product(_)));
        let text = if is_factor { format!("{inside}*({text})") } else { format!("({inside})*({text})") };
        let value = names.poly(&Expr::parse(&text).ok()?);
        Some((text, value))
    };
    restricted().unwrap_or_else(|| (text.into(), names.poly(claim)))
}
