//! Supporting invariants that the intervals miss: equalities with products, and what guards compare.
//!
//! Facts are conjectured from the text, carried forwards, and kept where they can be proved.

use super::Model;
use super::comparisons::conditions;
use rustc_hash::FxHashSet;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Key, Poly, Q, Test, Var};
use tickproof_certificate::flow::{Action, Edge, Point};
use tickproof_certificate::syntax::{Command, Condition, Place};

/// The most conjectures that one point keeps.
const MOST_FACTS: usize = 16;
/// The highest degree of a conjecture.
const HIGHEST_DEGREE: usize = 4;

impl Model<'_> {
    /// Adds the conjectures that every edge keeps. One that a later edge breaks is barred, and all begins again.
    pub(super) fn add_conjectures(&mut self) {
        let (order, base) = (self.points_in_order(), self.invariants.clone());
        let mut barred = FxHashSet::default();
        loop {
            self.invariants.clone_from(&base);
            let facts = self.carry_forwards(&order, &barred);
            let known = barred.len();
            for &point in &order {
                let is_broken = |fact: &&Test| !self.flow.incoming()[point.0].iter().all(|edge| self.keeps(fact, edge));
                barred.extend(facts[point.0].iter().filter(is_broken).map(|fact| (point, Key::of(fact))));
            }
            if barred.len() == known {
                return;
            }
        }
    }

    /// Gives each point the conjectures that the edges from earlier points keep, and returns them.
    fn carry_forwards(&mut self, order: &[Point], barred: &FxHashSet<(Point, Key)>) -> Vec<Vec<Test>> {
        let mut facts = vec![Vec::<Test>::new(); self.invariants.len()];
        let mut visited = FxHashSet::from_iter([order[0]]);
        for &point in &order[1..] {
            work::checkpoint();
            let edges: Vec<_> = self.flow.incoming()[point.0].iter().filter(|e| visited.contains(&e.from)).collect();
            let arriving = edges.iter().flat_map(|edge| self.after_edge(edge, &facts[edge.from.0]));
            let mut kept: Vec<Test> = Vec::new();
            for fact in self.at_head(point).into_iter().chain(arriving).map(|margin| Test::new(&margin)) {
                let is_wanted = kept.len() < MOST_FACTS
                    && (1..=HIGHEST_DEGREE).contains(&fact.form.degree())
                    && fact.form.is_plain()
                    && fact.is_discrete()
                    && !kept.iter().any(|known| known.implies(&fact))
                    && !barred.contains(&(point, Key::of(&fact)));
                if is_wanted && !edges.is_empty() && edges.iter().all(|edge| self.keeps(&fact, edge)) {
                    kept.push(fact);
                }
            }
            kept.iter().for_each(|fact| self.invariants[point.0].assume(fact));
            facts[point.0] = kept;
            visited.insert(point);
        }
        facts
    }

    /// The margins that an edge makes of some facts, and those that it suggests itself.
    fn after_edge(&self, edge: &Edge, facts: &[Test]) -> Vec<Poly> {
        let margins = facts.iter().map(Test::margin);
        match edge.action {
            Action::Test { assumed, guard: (guard, _) } => {
                let sides = self.tests_of([assumed, guard]).into_iter().flat_map(|test| [test.negated(), test]);
                let relations = sides.filter(|test| test.form.factors().count() > 1);
                margins.chain(relations.map(|test| test.margin())).collect()
            }
            Action::Assign(target, value) => {
                let (x, value) = (self.names.var(target), self.names.poly(value));
                let (name, step) = (Poly::from(x), &value - &x.into());
                if !step.mentions(x) {
                    return margins.map(|margin| margin.substitute(x, &(&name - &step))).collect();
                }
                let is_product = !value.is_linear() && !value.mentions(x);
                let own = is_product.then(|| [-&step, step, name.shift(-1), (-&name).shift(-1), -&name, name]);
                margins.filter(|margin| !margin.mentions(x)).chain(own.into_iter().flatten()).collect()
            }
            Action::Draw(target, _) => margins.filter(|margin| !margin.mentions(self.names.var(target))).collect(),
            Action::Pass | Action::Return(_) => margins.collect(),
        }
    }

    fn tests_of<'c>(&self, conditions: impl IntoIterator<Item = &'c Condition>) -> Vec<Test> {
        conditions.into_iter().flat_map(|condition| self.names.tests(condition, true)).collect()
    }

    /// At a loop's head: that no test of its guard is overshot, and that what it conserves is as on entry.
    fn at_head(&self, point: Point) -> Vec<Poly> {
        let place = point.place();
        if !self.is_loop_head(point) {
            return Vec::new();
        }
        let assigned = &self.effects(place).assigned;
        let on_entry = self.invariant(Point::before(place)).solved(assigned);
        let equalities = self.conserved(place).into_iter().filter_map(|term| {
            let start = term.substitute_all(&on_entry);
            start.variables().is_disjoint(assigned).then(|| [&term - &start, &start - &term])
        });
        let tests = self.tests_of(conditions(&self.program[place]));
        let relations = tests.iter().filter(|test| test.form.factors().count() > 1);
        equalities.flatten().chain(relations.flat_map(|test| [test.margin(), test.margin().shift(1)])).collect()
    }

    /// Terms that a loop leaves as they are, if it runs each of its assignments once: a variable less the
    /// sum of its steps over a counter.
    fn conserved(&self, place: Place) -> Vec<Poly> {
        let effects = self.effects(place);
        let mut commands = effects.commands.clone();
        commands.sort_unstable();
        let step_of = |x: Var| {
            let after = commands.iter().rev().fold(Poly::from(x), |term, &place| match &self.program[place] {
                Command::Assign(target, value) => term.substitute(self.names.var(target), &self.names.poly(value)),
                _ => term,
            });
            (x, &after - &x.into())
        };
        let steps: Vec<(Var, Poly)> = effects.assigned.iter().map(|&x| step_of(x)).collect();
        let counters = steps.iter().filter_map(|(x, step)| Some((*x, step.as_constant().filter(|c| !c.is_zero())?)));
        let mut terms = Vec::new();
        for (counter, stride) in counters {
            let is_summable = |step: &Poly| {
                step.is_plain()
                    && step.as_constant().is_none()
                    && step.variables().iter().all(|x| *x == counter || !effects.assigned.contains(x))
            };
            for (x, step) in steps.iter().filter(|(_, step)| is_summable(step)) {
                terms.extend(sum_over(step, counter, &stride).map(|sum| &Poly::from(*x) - &sum));
            }
        }
        terms
    }
}

/// A term that grows by `step` when the counter grows by `stride`.
fn sum_over(step: &Poly, counter: Var, stride: &Q) -> Option<Poly> {
    let name = Poly::from(counter);
    let by_rounds = step.substitute(counter, &name.scale(stride));
    let sum = by_rounds.indefinite_sum(counter)?;
    Some(sum.substitute(counter, &name.scale(&stride.recip())))
}
