//! The one step that tells a reader most about each loop.

use super::evidence::Evidence;
use super::formula::Reader;
use std::collections::{BTreeMap, HashSet, VecDeque};
use tickproof_certificate::syntax::{Command, Place};
use tickproof_certificate::{Rule, Side, Step};

/// For each loop, the step of the upper bound's proof that is nearest to the conclusion.
///
/// The modular rules ask several questions of a loop, and add up the answers. The step that asks
/// them bounds all that is still to come. A bound of 0 is taken only if there is no other.
pub fn principal_steps<'e>(evidence: &'e Evidence, reader: &Reader) -> BTreeMap<Place, &'e Step> {
    let certificate = evidence.certificate();
    let program = evidence.theorem().program();
    let is_zero = |step: &Step| reader.term(&step.pre).is_zero();
    let mut principal = BTreeMap::new();
    let mut pending = VecDeque::from([certificate.conclusion.upper]);
    let mut visited = HashSet::new();
    while let Some(id) = pending.pop_front() {
        let step = &certificate.steps[id.0];
        if step.side != Side::Upper || !visited.insert(id.0) {
            continue;
        }
        if matches!(program[step.place], Command::While { .. }) && step.rule != Rule::Weaken {
            let chosen = principal.entry(step.place).or_insert(step);
            if is_zero(chosen) && !is_zero(step) {
                *chosen = step;
            }
        }
        pending.extend(&step.premises);
        pending.extend(step.summary.map(|summary| certificate.summaries[summary].step));
    }
    principal
}
