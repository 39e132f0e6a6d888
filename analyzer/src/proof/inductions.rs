//! The order in which inductions on the depth of calls must be written.

use super::step::{Operand, Step, Summary, SummaryId};
use rustc_hash::FxHashSet;
use tickproof_certificate::Side;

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
