//! The order in which inductions on the depth of calls must be written.

use super::step::{Operand, Step, Summary, SummaryId};
use rustc_hash::FxHashSet;
use tickproof_certificate::Side;
use tickproof_certificate::{self as format, Rule};

/// The summaries that this one's derivation takes to be settled.
pub(super) fn settled_in(summaries: &[Option<Summary>], id: SummaryId) -> Vec<SummaryId> {
    let step_of = |id: SummaryId| summaries[id.0].as_ref().map(|summary| &*summary.step);
    let mut pending: Vec<&Step> = step_of(id).into_iter().collect();
    let (mut seen, mut settled) = (FxHashSet::default(), Vec::new());
    while let Some(step) = pending.pop() {
        if step.question.side == Side::Upper || !seen.insert(std::ptr::from_ref(step)) {
            continue;
        }
        pending.extend(step.premises.iter().map(|premise| &**premise));
        match step.operand {
            Operand::Depth { summary, is_settled: true, .. } => settled.push(summary),
            Operand::Depth { summary, .. } | Operand::Summary(summary) => pending.extend(step_of(summary)),
            _ => {}
        }
    }
    settled
}

/// Whether the checker takes the summary of this `recursion` step for settled. It does so too if, of procedures that
/// call each other, one gets its bound without the others' summaries. The step then states the wrong bound.
pub(super) fn is_taken_for_settled(steps: &[format::Step], summaries: &[format::Summary], index: usize) -> bool {
    let cited = |step: &format::Step| Some(summaries[step.summary.filter(|_| step.rule == Rule::Recursion)?].step.0);
    cited(&steps[index]).is_some_and(|own| own < index && steps[..=own].iter().filter_map(cited).all(|far| far <= own))
}
