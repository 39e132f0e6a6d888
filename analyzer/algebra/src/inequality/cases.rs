//! Splitting a piecewise polynomial into its cases.

use super::prover::Prover;
use super::splitting::next_test;
use crate::budget::work::{self, Exhausted};
use crate::linear::Region;
use crate::terms::{Factor, Guarded, Key, Poly, Test};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// Non-negative guarded terms that are treated as indeterminates, not split into cases.
#[derive(Clone, Default)]
pub struct Opaque(Rc<FxHashSet<Key>>);

impl Opaque {
    /// These and the terms with the further keys.
    pub fn with(&self, more: impl IntoIterator<Item = Key>) -> Opaque {
        Opaque(Rc::new(self.0.iter().copied().chain(more).collect()))
    }

    /// Whether the term is one of them.
    pub fn contains(&self, guarded: &Guarded) -> bool {
        self.0.contains(&guarded.key)
    }
}

/// Not every case was visited: the visitor had seen enough, or the work ran out.
#[derive(Debug)]
pub struct CutShort;

impl From<Exhausted> for CutShort {
    fn from(_: Exhausted) -> CutShort {
        CutShort
    }
}

/// Calls `visit` with each case that may be inhabited, and with what the goal is there.
///
/// A guard with unknowns comes from a demonic choice. Both of its branches are visited.
pub fn for_each_case(
    goal: &Poly,
    region: &Region,
    opaque: &Opaque,
    visit: &mut dyn FnMut(&Poly, &Region) -> Result<(), CutShort>,
) -> Result<(), CutShort> {
    work::check()?;
    if region.is_nowhere() {
        return Ok(());
    }
    if let Some(implication) = region.due_implication() {
        return region.meet(&implication.conclusion).map_or(Ok(()), |case| for_each_case(goal, &case, opaque, visit));
    }
    let goal = region.resolve(goal);
    let choice = goal
        .factors()
        .filter_map(Factor::guarded)
        .find(|guarded| guarded.test.is_none() && guarded.margin.has_unknowns());
    if let Some(choice) = choice {
        return [true, false]
            .into_iter()
            .try_for_each(|truth| for_each_case(&goal.suppose(choice.key, truth), region, opaque, visit));
    }
    let is_wanted = |guarded: &Guarded| !opaque.contains(guarded) || guarded.has_applications;
    let test = next_test(&goal, &is_wanted).or_else(|| entangled_test(&goal, region));
    let Some(test) = test.or_else(|| region.open_premise().filter(|_| !goal.is_evident())) else {
        return visit(&goal, region);
    };
    if let Some((truth, _)) = Prover::default().settle(&test, &goal, region) {
        return for_each_case(&goal.cofactor(&truth), region, opaque, visit);
    }
    let mut sides = [region.meet(&test), region.meet(&test.negated())].into_iter().flatten();
    sides.try_for_each(|side| for_each_case(&goal, &side, opaque, visit))
}

/// The test of an opaque term that is not independent after all: the case has split on its form, or
/// the goal has one of its variables outside guards.
fn entangled_test(goal: &Poly, region: &Region) -> Option<Test> {
    goal.factors().find_map(Factor::guarded)?;
    let bare: FxHashSet<_> =
        goal.factors().filter(|factor| factor.guarded().is_none()).flat_map(Factor::variables).collect();
    next_test(goal, &|guarded| {
        guarded.test.as_ref().is_some_and(|test| region.interval(test.key).is_some())
            || guarded.variables.iter().any(|variable| bare.contains(variable))
    })
}
