//! Moving draws and demonic choices out of terms where `.pw` allows none.
//!
//! Each new variable is read right after it is set, so a global is safe even under recursion.

use crate::input::term::Term;
use crate::input::tree::{Block, Kind, Tree};

/// `tick(unif(0, 3))` becomes `drawn := unif(0, 3); tick(drawn)`.
pub fn hoist_draws_from_ticks(tree: &mut Tree) {
    tree.rewrite(|statement, names| {
        let mut draws = Block::new();
        if let Kind::Tick(cost) = &mut statement.kind {
            cost.rewrite(&mut |part| {
                if part.is_draw() {
                    let name = names.fresh("drawn");
                    let draw = std::mem::replace(part, Term::name(&name));
                    draws.push(Kind::Assign(name, draw).at(&statement.span));
                }
            });
        }
        draws
    });
}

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
