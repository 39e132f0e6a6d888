//! The one step that tells a reader most about each loop.

use super::evidence::Evidence;
use super::formula::Reader;
use super::listing::Listing;
use super::notation::PLAIN;
use super::tables;
use std::collections::{BTreeMap, HashSet, VecDeque};
use tickproof_certificate::syntax::Place;
use tickproof_certificate::{Rule, Side, Step};

/// What bounds a loop.
pub enum Invariant<'e> {
    Step(&'e Step),
    /// A table of states, in words.
    Table(String),
}

/// For each loop of the text, the step of the upper bound's proof that is nearest to the conclusion.
///
/// The modular rules ask several questions of a loop, and add up the answers. The step that asks
/// them bounds all that is still to come. A bound of 0 is taken only if there is no other.
pub fn principal_invariants<'e>(evidence: &'e Evidence, reader: &Reader) -> BTreeMap<Place, Invariant<'e>> {
    let certificate = evidence.certificate();
    let program = evidence.proved_program();
    let listing = Listing::new(program, &PLAIN);
    let is_zero =
        |invariant: &Invariant| matches!(invariant, Invariant::Step(step) if reader.term(&step.pre).is_zero());
    let mut principal = BTreeMap::new();
    let mut pending = VecDeque::from_iter(certificate.conclusion.upper);
    let mut visited = HashSet::new();
    while let Some(id) = pending.pop_front() {
        let step = &certificate.steps[id.0];
        if step.side != Side::Upper || !visited.insert(id.0) {
            continue;
        }
        let tables = tables::summaries(step, reader).into_iter().map(|(place, words)| (place, Invariant::Table(words)));
        let own = (step.rule != Rule::Weaken).then_some((step.place, Invariant::Step(step)));
        for (place, invariant) in tables.chain(own).filter(|(place, _)| listing.is_written_loop(program, *place)) {
            if principal.get(&place).is_none_or(|chosen| is_zero(chosen) && !is_zero(&invariant)) {
                principal.insert(place, invariant);
            }
        }
        pending.extend(&step.premises);
        pending.extend(step.summary.map(|summary| certificate.summaries[summary].step));
    }
    principal
}
