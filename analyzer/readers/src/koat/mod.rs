//! KoAT's probabilistic integer transition systems.
//!
//! [`syntax`] reads the rules, [`simplify`] takes from them what cannot bear on the cost, and
//! [`control`] finds their loops and conditionals.

mod control;

mod simplify;
mod syntax;
mod system;

use super::error::{Cause, Read, ReadError};
use super::options::KoatDraws;
use super::tree::Tree;
use crate::logic::Reasoner;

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
    simplify::pay_absolute_costs(&mut system, &known, &reasoner);
    tree.main = control::program(&system, &known, &reasoner, &mut tree.names);
    // The updates that do not bear on the cost are gone.
    tree.without_final_value = tree.inputs.clone();

    Ok(tree)
}
