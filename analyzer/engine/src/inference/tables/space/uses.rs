//! Which variables a question depends on, and where. A variable that only feeds others that nobody reads is left out.

use crate::proof::Question;
use crate::support::Model;
use std::collections::{BTreeMap, BTreeSet};
use tickproof_algebra::budget::with_stack;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::Var;
use tickproof_certificate::Mode;
use tickproof_certificate::syntax::{Command, Expr, Place, ProcedureId};

type Variables = BTreeSet<Var>;

/// The variables whose values are needed.
#[derive(Clone, Default, PartialEq)]
pub struct Uses {
    pub on_entry: Variables,
    /// For each loop inside the command.
    pub at_heads: BTreeMap<Place, Variables>,
    /// The assignments and draws whose results are needed.
    pub assignments: BTreeSet<Place>,
    /// Those that are needed anywhere.
    pub all: Variables,
    /// For each recursive procedure, before and after its calls.
    around_calls: BTreeMap<ProcedureId, (Variables, Variables)>,
}

struct Pass<'a> {
    model: &'a Model<'a>,
    counts_ticks: bool,
    running: Vec<ProcedureId>,
    uses: Uses,
}

impl Uses {
    /// Those that steer the command: its tests, probabilities and ranges depend on them.
    pub fn steering(model: &Model, place: Place) -> Uses {
        Uses::of(model, place, false, &Variables::new())
    }

    /// Those, and the ones that the costs and the post-expectation depend on.
    pub fn answering(model: &Model, question: &Question) -> Uses {
        Uses::of(model, question.place, question.mode == Mode::Cost, &question.post.variables())
    }

    fn of(model: &Model, place: Place, counts_ticks: bool, observed: &Variables) -> Uses {
        let mut pass =
            Pass { model, counts_ticks, running: Vec::new(), uses: Uses { all: observed.clone(), ..Uses::default() } };
        loop {
            let earlier = pass.uses.clone();
            pass.uses.on_entry = pass.before(place, observed.clone());
            if pass.uses == earlier {
                return earlier;
            }
        }
    }
}

impl Pass<'_> {
    /// All calls of a recursive procedure share one answer, which the passes make grow.
    fn before_recursion(&mut self, callee: ProcedureId, needed: Variables) -> Variables {
        let procedure = &self.model.program[callee];
        let locals: Variables = procedure.locals.iter().map(|local| self.model.names.var(local)).collect();
        let after = &mut self.uses.around_calls.entry(callee).or_default().1;
        after.extend(&needed - &locals);
        let after = after.clone();
        if !self.running.contains(&callee) {
            self.running.push(callee);
            let before = self.before(procedure.body, after);
            self.running.pop();
            self.uses.around_calls.entry(callee).or_default().0.extend(before);
        }
        &self.uses.around_calls[&callee].0 | &(&needed & &locals)
    }

    /// What is needed before a command, given what is needed after it.
    fn before(&mut self, place: Place, mut needed: Variables) -> Variables {
        work::spend(1 + needed.len());
        work::checkpoint();
        let program = self.model.program;
        let command = &program[place];
        let reads_operands = match command {
            Command::Tick(_) => self.counts_ticks,
            Command::Assign(target, _) | Command::Draw(target, _) => {
                let is_needed = needed.remove(&self.model.names.var(target));
                if is_needed {
                    self.uses.assignments.insert(place);
                }
                is_needed || matches!(command, Command::Draw(..))
            }
            Command::Halt => return Variables::new(),
            Command::Sequence(parts) => {
                return parts.iter().rev().fold(needed, |after, &part| with_stack(|| self.before(part, after)));
            }
            Command::Call(callee) if self.model.is_recursive(*callee) => return self.before_recursion(*callee, needed),
            Command::Call(callee) => return self.before(program[*callee].body, needed),
            Command::While { body, .. } => {
                needed.extend(self.uses.at_heads.get(&place).into_iter().flatten());
                needed.extend(self.before(*body, needed.clone()));
                true
            }
            Command::If { .. } | Command::Random(_) | Command::Demonic(..) => {
                needed = command.parts().into_iter().flat_map(|part| self.before(part, needed.clone())).collect();
                true
            }
            Command::Skip | Command::Assume(_) => true,
        };
        if reads_operands {
            let read = command.operands().into_iter().flat_map(Expr::variables);
            needed.extend(read.map(|variable| self.model.names.var(&variable)));
            self.uses.all.extend(&needed);
        }
        if let Command::While { .. } = command {
            self.uses.at_heads.insert(place, needed.clone());
        }
        needed
    }
}
