//! Supporting invariants: facts that hold at points of the program, by induction on the run.

use crate::algebra::Id;
use crate::context::{Context, Goal};
use crate::error::{CheckError, Checked, Obligation, Reason, Site, ensure};
use crate::rules::{both, within};
use tickproof_certificate::Support;
use tickproof_certificate::flow::{Action, Edge, Point};
use tickproof_certificate::limits::WORK_PER_BYTE;
use tickproof_certificate::syntax::{Command, Variable};

impl<'c> Context<'c> {
    /// Fills in Γ, and verifies that every edge preserves it.
    pub fn establish_support(&mut self, support: &'c [Support]) -> Result<(), CheckError> {
        let start = Point::before(self.program.main());
        let mut stated = vec![Vec::new(); self.flow.incoming().len()];
        for (index, invariant) in support.iter().enumerate() {
            self.at(Site::Support(index), |context| {
                let fact = context.term(&invariant.fact)?;

                // The rule `recursion` changes it in a store that must still satisfy Γ.
                let depth = Variable::depth();
                ensure(!context.terms.mentions(fact, |variable| *variable == depth)?, Reason::DepthMentioned)?;
                for &point in &invariant.points {
                    ensure(point != start, Reason::AssumedAtStart)?;
                    context.terms.budget().0 += WORK_PER_BYTE * 2;
                    stated.get_mut(point.0).ok_or(Reason::UnknownPoint(point.0))?.push(fact);
                }
                Ok(())
            })?;
        }
        self.support = stated.into_iter().map(Into::into).collect();
        for (index, invariant) in support.iter().enumerate() {
            self.at(Site::Support(index), |context| {
                let fact = context.term(&invariant.fact)?;
                let mut goals = Vec::new();
                for point in &invariant.points {
                    for edge in &context.flow.incoming()[point.0] {
                        goals.extend(context.preserved(fact, edge)?);
                    }
                }
                context.discharge(goals, &invariant.proofs)
            })?;
        }
        Ok(())
    }

    /// What shows that `fact` holds after the edge; nothing, if it is among the facts known.
    fn preserved(&mut self, fact: Id, edge: &Edge) -> Checked<Option<Goal>> {
        let mut goal = self.non_negative(Obligation::Preserved, edge.from, fact);
        match edge.action {
            Action::Pass | Action::Test { .. } => {}
            Action::Assign(target, value) => {
                let value = self.expression(value)?;
                goal.high = self.terms.substitute(fact, target, value)?;
            }
            Action::Draw(target, _) => goal.facts = self.facts_without(edge.from, |v| v == target)?.into(),
            Action::Return(call) => {
                let Command::Call(callee) = self.program[call] else { return Err(Reason::WrongCommand.into()) };
                let callee = &self.program[callee];
                let effects = self.effects(call)?;
                let kept = self.facts_without(edge.from, |v| effects.assigned.contains(v))?;
                let end = self.flow.after(callee.body);
                let gained = self.facts_without(end, |v| callee.locals.binary_search(v).is_ok())?;
                goal.facts = [kept, gained].concat().into();
            }
        }
        self.terms.budget().spend(1 + goal.facts.len() / 8)?;
        if goal.facts.contains(&goal.high) {
            return Ok(None);
        }
        match edge.action {
            Action::Test { assumed, guard: (guard, value) } => goal.given = both(assumed, guard, value),
            Action::Draw(target, source) => goal.given = within(target, source),
            Action::Pass | Action::Assign(..) | Action::Return(_) => {}
        }
        // Reading the condition pays for this copy of it.
        self.terms.guard(&goal.given, true, self.terms.zero, &[])?;
        Ok(Some(goal))
    }

    fn facts_without(&mut self, point: Point, lost: impl Fn(&Variable) -> bool) -> Checked<Vec<Id>> {
        let mut facts = Vec::new();
        for &fact in self.support[point.0].clone().iter() {
            if !self.terms.mentions(fact, &lost)? {
                facts.push(fact);
            }
        }
        Ok(facts)
    }
}
