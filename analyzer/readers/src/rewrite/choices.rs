//! Moving demonic choices out of conditions, where `.pw` has none.
//!
//! Each new variable is read right after it is set, so a global is safe even under recursion.

use crate::term::Term;
use crate::tree::{Block, Kind, Tree};

/// Each `random` in a condition becomes a flag that the adversary sets before every test.
pub fn hoist_choices_from_conditions(tree: &mut Tree) {
    tree.rewrite(|statement, names| {
        let (mut choices, span) = (Block::new(), &statement.span);
        if let Kind::Assume(condition) | Kind::If(condition, ..) | Kind::While { guard: condition, .. } =
            &mut statement.kind
        {
            condition.rewrite(&mut |part| {
                if *part == Term::Arbitrary {
                    let flag = names.fresh("chosen");
                    let [yes, no] = [1, 0].map(|value| vec![Kind::set(&flag, value).at(span)]);
                    choices.push(Kind::Demonic(yes, no).at(span));
                    *part = Term::is_set(&flag);
                }
            });
        }
        if let Kind::While { body, .. } = &mut statement.kind {
            body.extend(choices.clone());
        }
        choices
    });
}
