//! Truncation: where the states have no end but the tail is thin, a table has those near the start, and an invariant
//! stands for all others.

use super::plans::Planner;
use super::rows::tabulate_by;
use super::solver::LEAST_GAIN;
use super::space::Cut;
use crate::inference::context::Context;
use crate::inference::templates::gain;
use crate::inference::trace::show_term;
use crate::proof::{Question, Step};
use std::collections::BTreeMap;
use std::rc::Rc;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::Poly;
use tickproof_certificate::syntax::{Command, Place};
use tickproof_certificate::{Rule, Side};
use tracing::{debug, debug_span};

/// How many states are listed, for as long as more of them help.
const SIZES: [usize; 5] = [400, 2_000, 10_000, 50_000, 250_000];
const PATIENT_UNTIL: usize = 10_000;
/// The work for one size, besides that of large tables.
const MOST_WORK: u64 = 5_000_000;

/// The step, or a better one from a table of the first states.
pub fn with_body_listed(cx: &Context, question: &Question, step: Rc<Step>) -> Rc<Step> {
    if !cx.refines() {
        return step;
    }
    let _span = debug_span!("table", "a table of the states near the start").entered();
    let invariants = match question.side {
        Side::Upper => invariants(cx, &step),
        Side::Lower => cx.model.program.places().map(|place| (place, Poly::zero())).collect(),
    };
    let mut tables = SIZES.into_iter().map_while(|states| {
        let cut = Cut { states, invariants: &invariants };
        let tabulate = || tabulate_by(&Planner::new(cx, question).ok()?.cut_at(cut)).ok();
        let table = work::attempt(MOST_WORK, tabulate).ok()??.step;
        debug!("with {states} states it proves {}", show_term(cx, &table.pre));
        Some(table)
    });
    let Some(mut best) = tables.next() else { return step };
    let mut last_gain = f64::INFINITY;
    for (larger, states) in tables.zip(&SIZES[1..]) {
        let gained = gain(cx.model, question.side, &larger, &best);
        if gained > 0.0 {
            best = larger;
        }
        // Past the body of a thin tail, each size gains far less than the last.
        if gained <= LEAST_GAIN || *states >= PATIENT_UNTIL && gained > last_gain {
            break;
        }
        last_gain = gained;
    }
    if gain(cx.model, question.side, &best, &step) > LEAST_GAIN { best } else { step }
}

/// For each loop that the derivation meets with all that is still to come, the bound on that.
fn invariants(cx: &Context, step: &Step) -> BTreeMap<Place, Poly> {
    let (mut found, mut pending) = (BTreeMap::new(), vec![step]);
    while let Some(step) = pending.pop() {
        work::spend(1);
        if step.rule != Rule::Weaken && matches!(cx.model.program[step.question.place], Command::While { .. }) {
            found.entry(step.question.place).or_insert_with(|| step.pre.clone());
        }
        if matches!(step.rule, Rule::Weaken | Rule::Sequence | Rule::If | Rule::Random | Rule::Demonic | Rule::Loop) {
            pending.extend(step.premises.iter().map(Rc::as_ref));
        }
    }
    found
}
