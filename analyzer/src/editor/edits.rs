//! The changes to a `.pw` text that the server offers. Each is offered only if the text can still be read.

use tickproof_certificate::syntax::{Expr, Program, Span};
use tickproof_readers::Fix;
use tickproof_readers::print::SOURCE;

/// A change, and what a menu calls it.
#[derive(Clone)]
pub struct Edit {
    pub title: String,
    pub fix: Fix,
}

impl Edit {
    /// The fix that an error's message names.
    pub fn mending(text: &str, fix: Fix) -> Self {
        let title = match (text[fix.span.clone()].trim(), fix.text.trim()) {
            ("", new) => format!("Insert `{new}`"),
            (old, "") => format!("Remove `{old}`"),
            (old, new) => format!("Replace `{old}` by `{new}`"),
        };
        Edit { title, fix }
    }

    /// A leading `assume`, before the first command.
    pub fn assuming(text: &str, condition: &str) -> Option<Self> {
        let program = Program::parse(text).ok()?;
        let mut starts = program.tree().main.statements.iter().map(|statement| statement.span.start);
        starts.find_map(|start| {
            Edit::inserting(format!("Assume {condition}"), text, start, format!("assume({condition});\n"))
        })
    }

    /// An `invariant` at the end of a head that has none.
    pub fn stating(text: &str, head: &Span, bound: &Expr) -> Option<Self> {
        let written = format!("invariant {}", SOURCE.expression(bound));
        Edit::inserting(format!("Write `{written}`"), text, head.end, format!(" {written}"))
    }

    fn inserting(title: String, text: &str, offset: usize, new: String) -> Option<Self> {
        let fix = Fix { span: offset..offset, text: new };
        let (before, after) = (Program::parse(text).ok()?, Program::parse(&fix.applied_to(text)).ok()?);
        (after.inputs() == before.inputs()).then_some(Edit { title, fix })
    }
}

/// All of a loop or a procedure that comes before its body: up to a brace, or else to the end of its line.
pub fn head(text: &str, start: usize) -> Span {
    let line = super::positions::rest_of_line(text, start);
    let mut depth = 0;
    let opens_body = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == '{' && depth == 0
    };
    text[line.clone()].find(opens_body).map_or(line, |brace| start..start + text[start..start + brace].trim_end().len())
}
