//! From inequalities with unknowns to a linear program.

use super::handelman::{Chart, relevant};
use super::{Opaque, Unfinished, for_each_case};
use crate::algebra::{Key, Poly};
use crate::linear::{LinearProgram, Region};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Constraints {
    pub program: LinearProgram,
    /// Whether to use that there is nothing between neighbouring integers, which takes more multipliers.
    uses_gaps: bool,
    /// Many cases differ only in facts that do not matter to them.
    seen: FxHashSet<Key>,
    charts: FxHashMap<(Region, bool), Chart>,
}

impl Constraints {
    pub fn new(unknowns: usize, uses_gaps: bool) -> Self {
        let program = LinearProgram::with_free_unknowns(unknowns);
        Constraints { program, uses_gaps, seen: FxHashSet::default(), charts: FxHashMap::default() }
    }

    /// Requires `goal ≥ 0` on the region, and shows `inspect` each case.
    pub fn require(
        &mut self,
        goal: &Poly,
        region: &Region,
        opaque: &Opaque,
        mut inspect: impl FnMut(&Poly, &Region),
    ) -> Result<(), Unfinished> {
        for_each_case(goal, region, opaque, &mut |goal, case| {
            if !goal.is_evident() {
                inspect(goal, case);
                goal.group_by(|factor| factor.guarded().is_some())
                    .values()
                    .for_each(|part| self.require_plain(part, case));
            }
            // No further case can mend a contradiction.
            if self.program.is_contradictory() { Err(Unfinished) } else { Ok(()) }
        })
    }

    fn require_plain(&mut self, goal: &Poly, case: &Region) {
        let (facts, goal) = (relevant(case, goal), goal.primitive().1);
        if self.seen.insert(Key::of((&goal, &facts))) {
            let chart =
                self.charts.entry((facts, goal.degree() > 1)).or_insert_with_key(
                    |(facts, is_curved)| match Chart::new(facts, *is_curved) {
                        chart if *is_curved && self.uses_gaps => chart.with_gaps(),
                        chart => chart,
                    },
                );
            let goal = chart.express_modulo_zeros(&goal);
            let generators =
                if goal.degree() == 0 { Vec::new() } else { chart.generators(goal.degree(), &mut self.program) };
            chart.constrain(&goal, &generators, &mut self.program);
        }
    }
}
