//! Saying why no bound was found.

use super::diagnostic::Diagnostic;
use super::program::Loaded;
use tickproof::present::notation::{plain, state};
use tickproof::{Failure, Options, Violation, helpful_assumption};
use tickproof_certificate::Dialect;
use tickproof_certificate::syntax::{Command, Expr};

const NOT_INFINITE: &str = "this does not mean that the cost is infinite, only that the search found no proof";

pub fn describe(failure: &Failure, loaded: &Loaded, options: &Options) -> Diagnostic {
    match failure {
        Failure::Defeated(place) | Failure::Unfinished(place) => {
            let command = &loaded.source.program()[*place];
            let kind = match command {
                Command::While { .. } => "loop",
                Command::Call(_) => "call",
                Command::Draw(..) => "draw",
                _ => "command",
            };
            let reason = Diagnostic::new(format!("no bound was found for this {kind}"));
            let mut reason = reason.on(loaded.excerpt(*place)).note(NOT_INFINITE);
            if matches!(failure, Failure::Unfinished(_)) && !options.patient {
                reason = reason.note("the search was cut short; with --patient it goes on for up to ten times as long");
            }
            if let Some(condition) = helpful_assumption(&loaded.source, options, *place) {
                return reason.note(format!("with --assume '{condition}' a bound is certified"));
            }
            match command {
                Command::While { .. }
                    if options.moment.is_none_or(|order| order == 1)
                        && loaded.source.original().is_none_or(|original| original.dialect == Dialect::Pw) =>
                {
                    reason.note("if you know an invariant I, write `invariant I` before the loop's body")
                }
                _ => reason,
            }
        }
        Failure::Hint(place, violation) => unproved_invariant(violation).on(loaded.excerpt(*place)),
        _ => Diagnostic::new("no bound was found").note(NOT_INFINITE),
    }
}

fn unproved_invariant(violation: &Violation) -> Diagnostic {
    let written = |side: &str| Expr::parse_term(side).map_or_else(|_| side.into(), |side| plain(&side));
    let (low, high) = (written(&violation.low), written(&violation.high));
    let (title, evidence) = match &violation.witness {
        Some((store, left, right)) => (
            "this loop's invariant is not inductive",
            format!("it fails at {}, where the left side is {left} and the right side is {right}", state(store)),
        ),
        None => ("this loop's invariant could not be proved inductive", "no store that violates it was found".into()),
    };
    Diagnostic::new(title)
        .note(format!("showing that {} needs {low} ≤ {high}", violation.obligation))
        .note(evidence)
        .note("\"not inductive\" differs from \"false\": it may be a true bound that the loop rule cannot prove")
}
