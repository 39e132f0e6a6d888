//! From inequalities with unknowns to a linear program.

use super::handelman::{Chart, relevant};
use super::laws::{self, Reduction, Renaming};
use super::{CutShort, Opaque, Prover, for_each_case};
use crate::linear::{LinearProgram, Region};
use crate::terms::{Key, Poly};
use rustc_hash::{FxHashMap, FxHashSet};

/// Linear constraints under which some inequalities hold, by Handelman's products of facts.
pub struct Constraints {
    /// The constraints so far.
    pub program: LinearProgram,
    /// Whether to use that there is nothing between neighbouring integers, which takes more multipliers.
    uses_gaps: bool,
    /// Many cases differ only in facts that do not matter to them.
    seen: FxHashSet<Key>,
    charts: FxHashMap<(Region, bool), Chart>,
}

impl Constraints {
    /// No constraints on this many unknowns.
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
    ) -> Result<(), CutShort> {
        for_each_case(goal, region, opaque, &mut |goal, case| {
            if !goal.is_evident() {
                inspect(goal, case);
                self.require_case(goal, case, opaque)?;
            }
            // No further case can mend a contradiction.
            if self.program.is_contradictory() { Err(CutShort) } else { Ok(()) }
        })
    }

    fn require_case(&mut self, goal: &Poly, case: &Region, opaque: &Opaque) -> Result<(), CutShort> {
        if !laws::are_needed(goal, case) {
            self.require_parts(goal, case, false);
            return Ok(());
        }
        match laws::reduce(goal, case, &|margin, region| Prover::default().condition(margin, region)) {
            Reduction::Split(test) => {
                for side in [case.meet(&test), case.meet(&test.negated())].into_iter().flatten() {
                    for_each_case(goal, &side, opaque, &mut |goal, case| self.require_case(goal, case, opaque))?;
                }
            }
            Reduction::Reduced(reduced) => {
                let renaming = Renaming::new(&reduced.goal, &reduced.region);
                let facts = renaming.region(&reduced.region);
                if !facts.is_contradictory(&facts.variables()) {
                    self.require_parts(&renaming.term(&reduced.goal), &facts, true);
                }
            }
        }
        Ok(())
    }

    fn require_parts(&mut self, goal: &Poly, case: &Region, has_laws: bool) {
        for part in goal.group_by(|factor| factor.guarded().is_some()).values() {
            self.require_plain(part, case, has_laws);
        }
    }

    /// A law's facts may have a higher degree than the goal that needs them.
    fn require_plain(&mut self, goal: &Poly, case: &Region, has_laws: bool) {
        let (facts, goal) = (relevant(case, goal), goal.primitive().1);
        let least_degree = if has_laws { facts.degree() } else { 0 };
        if self.seen.insert(Key::of((&goal, &facts))) {
            let chart =
                self.charts.entry((facts, goal.degree() > 1)).or_insert_with_key(
                    |(facts, is_curved)| match Chart::new(facts, *is_curved) {
                        chart if *is_curved && self.uses_gaps => chart.with_gaps(),
                        chart => chart,
                    },
                );
            let goal = chart.express_modulo_zeros(&goal);
            let degree = goal.degree().max(least_degree);
            let generators = if degree == 0 { Vec::new() } else { chart.generators(degree, &mut self.program) };
            chart.constrain(&goal, &generators, &mut self.program);
        }
    }
}
