//! Valid `.pw` that does not mean what it seems to. A stored certificate may be about such a text, but no new one.

use crate::error::Cause;
use crate::pw;
use crate::tree::{self, Kind, Procedure, Tree};
use tickproof_certificate::DoubtfulNames;
use tickproof_certificate::syntax::{Program, Span};

/// The first such cause, and the bytes of `text` that show it.
pub fn first(text: &str, program: &Program) -> Option<(Span, Cause)> {
    let tree = pw::whole_tree(program);
    misleading_name(text, program).or_else(|| runs_nothing(program, &tree)).or_else(|| shared_counter(&tree))
}

fn misleading_name(text: &str, program: &Program) -> Option<(Span, Cause)> {
    let names = DoubtfulNames::of(program, []);
    let note = names.notes().into_iter().next()?;
    let is_doubtful = |span: &Span| names.spell(&text[span.clone()]) != text[span.clone()];
    let place = program.places().map(|place| program.span(place)).find(is_doubtful);
    Some((place.unwrap_or(0..0), Cause::MisleadingName(note)))
}

fn runs_nothing(program: &Program, tree: &Tree) -> Option<(Span, Cause)> {
    let is_only_assumption = |statement: &tree::Statement| matches!(statement.kind, Kind::Assume(_));
    let main = tree.procedures.iter().find(|procedure| procedure.name == "main").or(tree.procedures.last());
    (program.tree().main.statements.is_empty() || main.is_some() && tree.main.iter().all(is_only_assumption)).then(
        || match main {
            Some(main) => (main.span.clone(), Cause::RunsNothing(Some(main.name.clone()))),
            None => (0..0, Cause::RunsNothing(None)),
        },
    )
}

/// A `for` whose counter is global, and is assigned by a procedure that its body calls.
fn shared_counter(tree: &Tree) -> Option<(Span, Cause)> {
    let assigns = |procedure: &Procedure, counter: &str| {
        !procedure.own().any(|local| local == counter)
            && tree::statements(&procedure.body).any(|statement| statement.kind.assigns(counter))
    };
    let scopes = tree.procedures.iter().map(|procedure| (&procedure.body, Some(procedure)));
    for (block, owner) in [(&tree.main, None)].into_iter().chain(scopes) {
        for statement in tree::statements(block) {
            if let Kind::For { counter, body, .. } = &statement.kind
                && owner.is_none_or(|owner| owner.own().all(|local| local != counter))
                && let called = tree::called(body, &tree.procedures)
                && let Some(callee) =
                    tree.procedures.iter().find(|it| called.contains(&*it.name) && assigns(it, counter))
            {
                let cause = Cause::SharedCounter { counter: counter.clone(), procedure: callee.name.clone() };
                return Some((statement.span.clone(), cause));
            }
        }
    }
    None
}
