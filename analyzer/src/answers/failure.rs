//! Saying why there is no bound.

use crate::files::program::Loaded;
use crate::terminal::diagnostic::Diagnostic;
use tickproof_certificate::Dialect;
use tickproof_certificate::syntax::{Command, Expr, Place, Valuation};
use tickproof_engine::roles::is_reserved;
use tickproof_engine::{AnalysisError, Failure, FaultingRun, Options, Violation};
use tickproof_present::notation::{plain, state};

const NOT_INFINITE: &str = "this does not mean that the cost is infinite, only that the search found no proof";

pub fn describe(failure: &Failure, loaded: &Loaded, options: &Options, remedy: Option<&str>) -> Diagnostic {
    match failure {
        Failure::Defeated(place, advice) | Failure::Unfinished(place, advice) => {
            let command = &loaded.source.program()[*place];
            let kind = match command {
                Command::While { .. } => "loop",
                Command::Call(_) => "call",
                Command::Draw(..) => "draw",
                _ if loaded.source.program().procedures().iter().any(|procedure| procedure.body == *place) => {
                    "procedure"
                }
                _ => "command",
            };
            if options.terminates {
                let reason = Diagnostic::new(format!("it was neither proved nor refuted that this {kind} ends"));
                return reason.on(loaded.excerpt(*place));
            }
            let reason = Diagnostic::new(format!("no bound was found for this {kind}"));
            let mut reason = advice.iter().fold(reason.on(loaded.excerpt(*place)).note(NOT_INFINITE), Diagnostic::note);
            if matches!(failure, Failure::Unfinished(..)) && !options.patient {
                reason = reason.note("the search was cut short; with --patient it goes on for up to ten times as long");
            }
            if let Some(condition) = remedy {
                return reason.note(format!("with --assume '{condition}' a bound is certified"));
            }
            let takes_hints = options.moment.is_none_or(|order| order == 1) && loaded.source.dialect() == Dialect::Pw;
            match kind {
                "loop" if takes_hints => {
                    reason.note("if you know an invariant I, write `invariant I` before the loop's body")
                }
                "procedure" if takes_hints && options.expect.is_none() => reason.note(
                    "if you know a bound B on the cost of a call, write `invariant B` before the procedure's body",
                ),
                _ => reason,
            }
        }
        Failure::Hint(place, violation) => {
            let is_loop = matches!(loaded.source.program()[*place], Command::While { .. });
            unproved_invariant(violation, if is_loop { "loop" } else { "procedure" }).on(loaded.excerpt(*place))
        }
    }
}

fn unproved_invariant(violation: &Violation, owner: &str) -> Diagnostic {
    let written = |side: &str| Expr::parse_term(side).map_or_else(|_| side.into(), |side| plain(&side));
    let (low, high) = (written(&violation.low), written(&violation.high));
    let (title, evidence) = match &violation.witness {
        Some((store, left, right)) => (
            "is not inductive",
            format!("it fails at {}, where the left side is {left} and the right side is {right}", state(store)),
        ),
        None => ("could not be proved inductive", "no store that violates it was found".into()),
    };
    Diagnostic::new(format!("this {owner}'s invariant {title}"))
        .note(format!("showing that {} needs {low} ≤ {high}", violation.obligation))
        .note(evidence)
        .note("\"not inductive\" differs from \"false\": it may be a true bound that induction cannot prove")
}

/// Shows a run that faults: where it starts, what it draws, and what it has come to.
pub fn faulting_run(run: &FaultingRun, error: &AnalysisError, loaded: &Loaded) -> Diagnostic {
    const SHOWN: usize = 8;
    let choice = |(place, value): &(Place, _)| {
        let line = loaded.source.line_of(*place).unwrap_or(1);
        match loaded.source.program()[*place] {
            Command::Random(_) | Command::Demonic(..) => format!("branch {value} on line {line}"),
            _ => format!("{value} on line {line}"),
        }
    };
    let mut choices: Vec<_> = run.choices.iter().take(SHOWN).map(choice).collect();
    choices.extend((run.choices.len() > SHOWN).then(|| format!("and {} more", run.choices.len() - SHOWN)));
    let end: Valuation = run.end.clone().into_iter().filter(|(variable, _)| !is_reserved(variable.name())).collect();
    let notes = [
        Some(format!("the run starts from {}", state(&run.start))),
        (!choices.is_empty()).then(|| format!("it draws or takes {}", choices.join(", "))),
        (!end.is_empty()).then(|| format!("it comes here with {}", state(&end))),
        Some("if such runs are meant to end, say so with `assume` or `halt`".into()),
    ];
    notes.into_iter().flatten().fold(Diagnostic::new(error).on(loaded.excerpt(run.place)), Diagnostic::note)
}
