//! A condition on the initial store, given apart from the program.

use super::error::{Cause, Read, ReadError};
use super::mistakes;
use std::collections::BTreeSet;
use tickproof_certificate::syntax::{Expr, Problem, Program, Variable};

/// The command that an assumption puts before the program.
pub fn line(condition: &str) -> String {
    format!("assume({condition});\n")
}

/// The text on one line, if it is one condition on these variables and nothing more.
pub fn checked(text: &str, known: &BTreeSet<Variable>) -> Read<String> {
    let condition = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let refuse = |cause| ReadError::new(0..0, Cause::Assumption(condition.clone(), Box::new(cause)));
    let command = line(&condition);
    let program =
        Program::parse(&command).map_err(|error| refuse(mistakes::explained(&command, error).into_cause()))?;
    // A bracket admits no comment and no `;`, so the text cannot close the `assume` and go on.
    if !matches!(Expr::parse(&format!("[{condition}]")), Ok(Expr::Bracket(_))) {
        return Err(refuse(Problem::Expected("one condition, such as `x > 0 && y = 1`".into()).into()));
    }
    match program.inputs().difference(known).next() {
        Some(stranger) => Err(refuse(Cause::UnknownVariable(stranger.name().into()))),
        None => Ok(condition),
    }
}
