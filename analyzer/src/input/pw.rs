//! A parsed `.pw` program as a tree, so that its costs can be rewritten like any other's.

use super::names::Names;
use super::print::{Lift, holds_draw};
use super::term::Term;
use super::tree::{self, Block, Kind, Procedure, Tree};
use std::collections::BTreeMap;
use tickproof_certificate::syntax::{self, Command, Condition, Place, Program, Variable};

pub fn tree(program: &Program) -> Tree {
    let mut lifter = Lifter { program, draws: BTreeMap::new() };
    let procedures: Vec<_> = program.procedures().iter().map(|procedure| lifter.procedure(procedure)).collect();
    let main = lifter.block(program.main());
    let in_procedure = |procedure: &Procedure| {
        let names = tree::variables(&procedure.body).map(String::from);
        names.chain(procedure.locals.iter().cloned()).collect::<Vec<_>>()
    };
    let in_procedures: Vec<_> = procedures.iter().flat_map(in_procedure).collect();
    let names = Names::avoiding(tree::variables(&main).chain(in_procedures.iter().map(String::as_str)));
    let inputs = program.inputs().iter().map(as_written).collect();
    let mut tree = Tree { procedures, main, inputs, names, ..Default::default() };
    tree.drop_uncalled_procedures(None);
    tree
}

/// A local's name without its procedure's.
fn as_written(variable: &Variable) -> String {
    variable.name().rsplit('.').next().unwrap_or_default().into()
}

struct Lifter<'p> {
    program: &'p Program,
    /// The draws that the parser took out of the coming assignment, to be put back.
    draws: BTreeMap<Variable, Term>,
}

impl Lifter<'_> {
    fn procedure(&mut self, procedure: &syntax::Procedure) -> Procedure {
        let locals: Vec<_> = procedure.locals.iter().map(as_written).collect();
        // The parser starts the body by setting each local to 0.
        let body = self.block(procedure.body).split_off(locals.len());
        Procedure { name: procedure.name.clone(), span: self.program.span(procedure.body), locals, body }
    }

    fn block(&mut self, place: Place) -> Block {
        let program = self.program;
        let kind = match &program[place] {
            Command::Sequence(parts) => return parts.iter().flat_map(|part| self.block(*part)).collect(),
            Command::Draw(target, distribution) if holds_draw(target) => {
                self.draws.insert(target.clone(), self.draw(distribution));
                return Vec::new();
            }
            Command::Draw(target, distribution) => Kind::Assign(as_written(target), self.draw(distribution)),
            Command::Assign(target, value) => Kind::Assign(as_written(target), self.value(value)),
            Command::Skip => Kind::Skip,
            Command::Halt => Kind::Halt,
            Command::Tick(cost) => Kind::Tick(self.value(cost)),
            Command::Assume(condition) => Kind::Assume(self.condition(condition)),
            Command::Call(callee) => Kind::Call(program[*callee].name.clone()),
            Command::If { guard, then, otherwise } => {
                Kind::If(self.condition(guard), self.block(*then), self.block(*otherwise))
            }
            Command::Random(branches) => {
                Kind::Random(branches.iter().map(|(chance, branch)| (chance.clone(), self.block(*branch))).collect())
            }
            Command::Demonic(left, right) => Kind::Demonic(self.block(*left), self.block(*right)),
            Command::While { assumed, guard, hint, body } => Kind::While {
                assumed: (*assumed != Condition::Constant(true)).then(|| self.condition(assumed)),
                guard: self.condition(guard),
                hint: hint.as_ref().map(|hint| self.value(hint)),
                body: self.block(*body),
            },
        };
        vec![kind.at(&program.span(place))]
    }
}

impl Lift for Lifter<'_> {
    fn variable(&self, variable: &Variable) -> Term {
        self.draws.get(variable).cloned().unwrap_or_else(|| Term::Name(as_written(variable)))
    }
}
