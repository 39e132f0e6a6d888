//! What a command, with all that it calls, may do.

use std::collections::BTreeSet;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Factor, Monomial, Names, Poly, Var};
use tickproof_certificate::flow::Flow;
use tickproof_certificate::syntax::{Command, Condition, Distribution, Origin, Place, ProcedureId, Program};

/// Typical stores are some hundred units in size. A unit for every dozen of the stride keeps them
/// several steps away from a loop's exit, and leaves the unit at 1 for the small steps of most programs.
const STRIDE_PER_UNIT: i64 = 12;

#[derive(Default)]
pub struct Effects {
    /// The command itself, those inside it and those that it calls.
    pub commands: Vec<Place>,
    pub assigned: BTreeSet<Var>,
    pub calls: BTreeSet<ProcedureId>,
    pub ticks: bool,
    pub may_halt: bool,
    pub is_demonic: bool,
    pub has_loops: bool,
    /// The size of its largest constant step or range, which typical values are large beside.
    stride: i64,
}

impl Effects {
    /// Those of a command that only assigns these variables.
    pub fn assigning(assigned: BTreeSet<Var>) -> Effects {
        Effects { assigned, ..Default::default() }
    }

    pub(super) fn of(program: &Program, flow: &Flow, names: &Names, place: Place) -> Effects {
        let (trusted, read) = flow.effects(place);
        // The list of commands is kept, so this pays for memory too.
        work::spend(16 * read);
        let assigned = trusted.assigned.iter().map(|variable| names.var(variable)).collect();
        let mut effects = Effects { assigned, ticks: trusted.ticks, ..Default::default() };
        let mut pending = vec![place];
        while let Some(place) = pending.pop() {
            effects.commands.push(place);
            if let Some(Origin::Coin { .. }) = program.origin(place) {
                // A coin is taken not to halt. Of its parts only the roll counts, which reads the probability.
                effects.commands.extend(
                    program[place].parts().into_iter().filter(|&part| matches!(program[part], Command::Draw(..))),
                );
                continue;
            }
            pending.extend(program[place].parts());
            match &program[place] {
                Command::Halt | Command::Assume(_) => effects.may_halt = true,
                Command::Demonic(..) => effects.is_demonic = true,
                Command::While { assumed, .. } => {
                    effects.has_loops = true;
                    effects.may_halt |= *assumed != Condition::Constant(true);
                }
                Command::Draw(_, Distribution::Uniform(low, high) | Distribution::Continuous(low, high)) => {
                    let width = &names.poly(high) - &names.poly(low);
                    effects.may_halt |= !width.is_evident();
                    effects.step_by(&width);
                }
                Command::Draw(_, source) => effects.step_by(&names.poly(&source.range().1)),
                Command::Assign(target, value) if value.variables().contains(target) => {
                    effects.step_by(&names.poly(value))
                }
                Command::Call(callee) if effects.calls.insert(*callee) => pending.push(program[*callee].body),
                _ => {}
            }
        }
        effects
    }

    fn step_by(&mut self, poly: &Poly) {
        let sizes = poly.terms().iter().map(|term| term.1.abs().to_i64().unwrap_or(i64::MAX));
        self.stride = sizes.fold(self.stride, i64::max);
    }

    /// The unit in which to size typical stores.
    pub fn unit(&self) -> i64 {
        1 + self.stride / STRIDE_PER_UNIT
    }

    /// Whether the command may change the factor's value.
    pub fn changes(&self, factor: &Factor) -> bool {
        factor.variables().iter().any(|variable| self.assigned.contains(variable))
    }

    pub fn touches(&self, monomial: &Monomial) -> bool {
        monomial.iter().any(|factor| self.changes(factor))
    }

    /// Whether the transformer alone gives its exact effect.
    pub fn is_straight(&self) -> bool {
        !self.has_loops && self.calls.is_empty()
    }
}
