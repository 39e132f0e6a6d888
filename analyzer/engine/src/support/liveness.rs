//! Live variables. Facts and templates leave out the others, which keeps long programs cheap.

use super::{Counted, Model};
use fixedbitset::FixedBitSet;
use std::collections::BTreeSet;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::Var;
use tickproof_certificate::flow::{Action, Point};
use tickproof_certificate::syntax::Command;

pub fn live_variables(model: &Model, observed: &BTreeSet<Var>) -> Vec<FixedBitSet> {
    let (program, names) = (model.program, &model.names);
    let mut live = vec![FixedBitSet::with_capacity(names.count()); model.flow.incoming().len()];
    live[model.flow.after(program.main()).0].extend(observed.iter().map(|variable| variable.0 as usize));
    for place in program.places() {
        let (point, hint) = match &program[place] {
            Command::While { hint, .. } => (Point::head(place), hint.as_ref()),
            _ => (Point::before(place), None),
        };
        let read = program[place].operands().into_iter().chain(hint).flat_map(|operand| operand.variables());
        live[point.0].extend(read.map(|variable| names.var(&variable).0 as usize));
        // The range of a draw's result is a fact about what the draw has read.
        for operand in model.counted(place).iter().flat_map(Counted::operands) {
            live[model.flow.after(place).0].extend(operand.variables().iter().map(|name| names.var(name).0 as usize));
        }
    }
    // The last point is taken first, so that what many points need travels back together.
    let mut ranks = vec![0; live.len()];
    model.points_in_order().iter().enumerate().for_each(|(rank, point)| ranks[point.0] = rank);
    let mut pending: BTreeSet<_> = model.points_in_order().into_iter().map(|point| (ranks[point.0], point)).collect();
    while let Some((_, point)) = pending.pop_last() {
        work::spend(1 + names.count() / 512);
        work::checkpoint();
        for edge in &model.flow.incoming()[point.0] {
            let mut needed = live[point.0].clone();
            let mut need_at = |source: Point, needed: &FixedBitSet| {
                if !needed.is_subset(&live[source.0]) {
                    live[source.0].union_with(needed);
                    pending.insert((ranks[source.0], source));
                }
            };
            match edge.action {
                Action::Assign(target, _) | Action::Draw(target, _) => needed.remove(names.var(target).0 as usize),
                // What the callee may assign is needed before the call only if a path through its body keeps it.
                Action::Return(call) => {
                    need_at(model.callee_end(call), &needed);
                    model.effects(call).assigned.iter().for_each(|variable| needed.remove(variable.0 as usize));
                }
                Action::Pass | Action::Test { .. } => {}
            }
            need_at(edge.from, &needed);
        }
    }
    live
}
