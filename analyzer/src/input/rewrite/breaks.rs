//! Replacing `break` by a flag in the loop's guard.

use crate::input::names::Names;
use crate::input::term::Term;
use crate::input::tree::{self, Block, Kind, Statement, Tree};

/// How often the rest of a block may be moved into a branch, each time nesting it one level deeper.
const MOST_MOVES: usize = 8;

/// `while (g) { … break … }` becomes `running := 1; while (running > 0 && g) { … running := 0 … }`,
/// and nothing after a `break` runs. In a procedure the flag is a local, for the sake of recursion.
pub fn remove_breaks(tree: &mut Tree) {
    add_flags(&mut tree.main, &mut tree.names);
    for procedure in &mut tree.procedures {
        procedure.locals.extend(add_flags(&mut procedure.body, &mut tree.names));
    }
}

fn add_flags(block: &mut Block, names: &mut Names) -> Vec<String> {
    let mut flags = Vec::new();
    // Inner loops come first, so every `break` that is still in a body is that loop's own.
    tree::rewrite(block, &mut |statement| match &mut statement.kind {
        Kind::While { guard, body, .. } if may_break(body) => {
            let flag = names.fresh("running");
            *guard = Term::all([Term::is_set(&flag), guard.clone()]);
            *body = without_breaks(std::mem::take(body), &flag, MOST_MOVES);
            let raise = Kind::set(&flag, 1).at(&statement.span);
            flags.push(flag);
            vec![raise]
        }
        _ => Vec::new(),
    });
    flags
}

fn may_break(block: &[Statement]) -> bool {
    tree::statements(block).any(|statement| matches!(statement.kind, Kind::Break))
}

fn always_breaks(block: &[Statement]) -> bool {
    block.iter().any(|statement| match &statement.kind {
        Kind::Break => true,
        Kind::If(..) | Kind::Random(_) | Kind::Demonic(..) => {
            statement.kind.blocks().into_iter().all(|branch| always_breaks(branch))
        }
        _ => false,
    })
}

fn without_breaks(block: Block, flag: &str, mut moves: usize) -> Block {
    // Each stretch ends with a statement that may break. All but the first need a test of the flag.
    let mut stretches = vec![Block::new()];
    let mut rest = block.into_iter();
    while let Some(mut statement) = rest.next() {
        let breaks = may_break(std::slice::from_ref(&statement));
        if matches!(statement.kind, Kind::Break) {
            statement.kind = Kind::set(flag, 0);
            rest = Block::new().into_iter();
        } else if breaks {
            let mut going_on = statement.kind.blocks_mut();
            going_on.retain(|branch| !always_breaks(branch));
            match &mut going_on[..] {
                [] => rest = Block::new().into_iter(),
                // The rest runs after this branch only, so it needs no test there.
                [only] if moves > 0 && rest.len() > 0 => {
                    only.extend(rest.by_ref());
                    moves -= 1;
                }
                _ => {}
            }
            for branch in statement.kind.blocks_mut() {
                *branch = without_breaks(std::mem::take(branch), flag, moves);
            }
        }
        stretches.last_mut().expect("there is always a stretch").push(statement);
        if breaks {
            stretches.push(Block::new());
        }
    }
    let first = stretches.remove(0);
    let guarded = stretches.into_iter().filter_map(|stretch| {
        let span = stretch.first()?.span.clone();
        Some(Kind::If(Term::is_set(flag), stretch, Block::new()).at(&span))
    });
    first.into_iter().chain(guarded).collect()
}
