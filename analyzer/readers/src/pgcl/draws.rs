//! The draws of `.pgcl` that `.pw` writes otherwise.

use crate::term::{Function, Sign, Term};
use crate::tree::{Block, Kind, Tree};

/// `iid(d, n)` in an assignment or a tick becomes a loop that adds up n draws.
pub fn expand_repeated_draws(tree: &mut Tree) {
    tree.rewrite(|statement, names| {
        let (mut before, span) = (Block::new(), &statement.span);
        let (Kind::Assign(_, term) | Kind::Tick(term)) = &mut statement.kind else { return before };
        term.rewrite(&mut |part| {
            let Term::Apply(Function::Repeated, operands) = part else { return };
            let [draw, count] = &operands[..] else { return };
            let [total, left] = ["total", "left"].map(|stem| names.fresh(stem));
            let step =
                |name: &str, sign, by| Kind::Assign(name.into(), Term::name(name).followed_by(sign, by)).at(span);
            let body = vec![step(&left, Sign::Minus, Term::integer(1)), step(&total, Sign::Plus, draw.clone())];
            let adding = Kind::plain_while(Term::is_set(&left), body);
            before.extend([Kind::Assign(left, count.clone()), Kind::set(&total, 0), adding].map(|kind| kind.at(span)));
            *part = Term::Name(total);
        });
        before
    });
}

/// `geometric` counts the failures, and `geo` the trials.
pub fn count_failures(tree: &mut Tree) {
    tree.rewrite(|statement, _| {
        for term in statement.kind.terms_mut() {
            term.rewrite(&mut |part| {
                if matches!(part, Term::Apply(Function::Geometric, _)) {
                    *part = part.clone().followed_by(Sign::Minus, Term::integer(1));
                }
            });
        }
        Block::new()
    });
}
