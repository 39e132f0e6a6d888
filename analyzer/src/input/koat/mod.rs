//! KoAT's probabilistic integer transition systems.
//!
//! [`syntax`] reads the rules, [`simplify`] takes from them what cannot bear on the cost, and
//! [`control`] finds their loops and conditionals. The last two reason with [`logic`], which owes
//! nothing to the search: `tickproof check` repeats a translation, so it must not change with a heuristic.

mod control;
mod logic;
mod simplify;
mod syntax;
mod system;

use super::error::{Cause, Read, ReadError};
use super::options::KoatDraws;
use super::tree::Tree;
use logic::Reasoner;

/// The most outcomes and comparisons that may be left after simplifying. Finding the loops takes quadratic time.
const LARGEST_SYSTEM: usize = 4_000;

pub fn read(text: &str, draws: Option<KoatDraws>) -> Read<Tree> {
    let (mut system, mut tree) = syntax::read(text, draws)?;
    let reasoner = Reasoner::new();
    let known = simplify::simplify(&mut system, &reasoner);
    let sizes = system.rules.iter().flatten().map(|rule| rule.guard.len() + rule.action.outcomes.len());
    if sizes.sum::<usize>() > LARGEST_SYSTEM {
        return Err(ReadError::new(0..0, Cause::SystemSize(LARGEST_SYSTEM)));
    }
    tree.warnings.extend(simplify::negative_costs(&system, &known, &reasoner, text));
    tree.main = control::program(&system, &known, &reasoner, &mut tree.names);
    // The updates that do not bear on the cost are gone.
    tree.without_final_value = tree.inputs.clone();
    tree.needs_version_two = true;
    Ok(tree)
}
