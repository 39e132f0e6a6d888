//! A parsed `.pw` program as a tree, so that its costs can be rewritten like any other's.

use super::names::Names;
use super::term::{Function, Sign, Term};
use super::tree::{self, Block, Kind, Procedure, Tree};
use num_rational::BigRational;
use num_traits::{One, Signed};
use std::collections::BTreeMap;
use tickproof_certificate::syntax::{self, Command, Condition, Distribution, Expr, Place, Program, Variable};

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
            Command::Draw(target, distribution) if !target.is_input() && !target.is_local() => {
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

    fn draw(&self, distribution: &Distribution) -> Term {
        let natural = |count: usize| Term::Number(BigRational::from_integer(count.into()));
        match distribution {
            Distribution::Uniform(low, high) => Term::Apply(Function::Uniform, vec![self.value(low), self.value(high)]),
            Distribution::Binomial { trials: 1, chance } => {
                Term::Apply(Function::Bernoulli, vec![Term::Number(chance.clone())])
            }
            Distribution::Binomial { trials, chance } => {
                Term::Apply(Function::Binomial, vec![natural(*trials), Term::Number(chance.clone())])
            }
            Distribution::Hypergeometric { population, successes, draws } => {
                let [population, successes] = [population, successes].map(|count| Term::Number(count.clone().into()));
                Term::Apply(Function::Hypergeometric, vec![population, successes, natural(*draws)])
            }
        }
    }

    fn value(&self, value: &Expr) -> Term {
        match value {
            Expr::Number(number) => Term::Number(number.clone()),
            Expr::Variable(name) => self.draws.get(name).cloned().unwrap_or_else(|| Term::Name(as_written(name))),
            Expr::Reference(_) => unreachable!("only a certificate's terms have references"),
            Expr::Sum(parts) => Term::Sum(parts.iter().map(|part| self.summand(part)).collect()),
            Expr::Product(parts) => Term::Product(parts.iter().map(|part| self.value(part)).collect()),
            Expr::Power(base, exponent) => Term::Power(self.value(base).into(), *exponent),
            Expr::Max(a, b) => Term::Apply(Function::Max, vec![self.value(a), self.value(b)]),
            Expr::Min(a, b) => Term::Apply(Function::Min, vec![self.value(a), self.value(b)]),
            Expr::Bracket(condition) => Term::Bracket(self.condition(condition).into()),
        }
    }

    /// Undoes the parser's reduction of subtraction to a product with −1.
    fn summand(&self, summand: &Expr) -> (Sign, Term) {
        match summand {
            Expr::Number(number) if number.is_negative() => (Sign::Minus, Term::Number(-number)),
            Expr::Product(factors) => match &factors[..] {
                [Expr::Number(sign), rest] if (-sign).is_one() => (Sign::Minus, self.value(rest)),
                _ => (Sign::Plus, self.value(summand)),
            },
            _ => (Sign::Plus, self.value(summand)),
        }
    }

    fn condition(&self, condition: &Condition) -> Term {
        match condition {
            Condition::Constant(value) => Term::Truth(*value),
            Condition::Compare(left, comparison, right) => self.value(left).compare(*comparison, self.value(right)),
            Condition::Not(inner) => Term::Not(self.condition(inner).into()),
            Condition::And(parts) => Term::And(parts.iter().map(|part| self.condition(part)).collect()),
            Condition::Or(parts) => Term::Or(parts.iter().map(|part| self.condition(part)).collect()),
        }
    }
}
