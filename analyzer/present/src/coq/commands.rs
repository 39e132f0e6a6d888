//! Core commands in the notation of `formal/Notation.v`.

use super::error::Exported;
use super::expressions::{self, Scope};
use num_rational::BigRational;
use tickproof_certificate::syntax::{Command, Condition, Distribution, Expr, Place, Program, Variable};

/// The longest command that is kept on one line.
const WIDTH: usize = 72;

/// The rule of quadrature that a statement quantifies over.
pub const QUADRATURE: &str = "rule";

pub struct Commands<'c> {
    pub program: &'c Program,
    /// The procedures' identifiers, by number.
    pub procedures: &'c [String],
    /// Where the certificate cuts the intervals of continuous draws.
    pub cuts: &'c [Expr],
    pub scope: &'c mut dyn Scope,
}

pub fn indented(text: &str) -> String {
    text.lines().map(|line| format!("  {line}")).collect::<Vec<_>>().join("\n")
}

fn braced(parts: &[String], separator: &str) -> String {
    let line = parts.join(&format!("{separator} "));
    if line.len() <= WIDTH && !line.contains('\n') {
        return format!("{{ {line} }}");
    }
    format!("{{\n{}\n}}", indented(&parts.join(&format!("{separator}\n"))))
}

fn probability(value: &BigRational) -> String {
    format!("{}/{}", value.numer(), value.denom())
}

impl Commands<'_> {
    pub fn command(&mut self, place: Place) -> Exported {
        let program = self.program;
        Ok(match &program[place] {
            Command::Skip => "skip".into(),
            Command::Halt => "halt".into(),
            Command::Tick(cost) => format!("tick({})", self.expression(cost)?),
            Command::Assume(test) => format!("assume({})", self.condition(test)?),
            Command::Assign(target, value) => format!("{} := {}", self.scope.variable(target), self.expression(value)?),
            Command::Draw(target, source) => {
                format!("{} ~ {}", self.scope.variable(target), self.source(target, source)?)
            }
            Command::Sequence(parts) => {
                braced(&parts.iter().map(|part| self.command(*part)).collect::<Exported<Vec<_>>>()?, ";")
            }
            Command::If { guard, then, otherwise } => {
                format!("if ({}) {} else {}", self.condition(guard)?, self.command(*then)?, self.command(*otherwise)?)
            }
            Command::Random(branches) => {
                let branch = |(chance, part): &_| Ok(format!("{}: {}", probability(chance), self.command(*part)?));
                format!("random {}", braced(&branches.iter().map(branch).collect::<Exported<Vec<_>>>()?, ","))
            }
            Command::Demonic(first, second) => {
                format!("demonic {}", braced(&[self.command(*first)?, self.command(*second)?], " <>"))
            }
            Command::While { assumed: Condition::Constant(true), guard, body, .. } => {
                format!("while ({}) {}", self.condition(guard)?, self.command(*body)?)
            }
            Command::While { assumed, guard, body, .. } => {
                format!("while [{}] ({}) {}", self.condition(assumed)?, self.condition(guard)?, self.command(*body)?)
            }
            Command::Call(callee) => format!("call({})", self.procedures[callee.0]),
        })
    }

    fn source(&mut self, target: &Variable, source: &Distribution) -> Exported {
        Ok(match source {
            Distribution::Uniform(low, high) => format!("unif({}, {})", self.expression(low)?, self.expression(high)?),
            Distribution::Continuous(low, high) => {
                let cuts = self.cuts.iter().filter(|cut| !cut.variables().contains(target));
                let cuts = cuts.map(|cut| expressions::quoted(self.scope, cut).map(|cut| cut + " : expression"));
                let cuts = cuts.collect::<Exported<Vec<_>>>()?.join("; ");
                format!("uniform({}, {}) by {QUADRATURE} at [{cuts}]", self.expression(low)?, self.expression(high)?)
            }
            Distribution::Binomial { trials, chance } => format!("bin({trials}, {})", probability(chance)),
            Distribution::Hypergeometric { population, successes, draws } => {
                format!("hyper({population}, {successes}, {draws})")
            }
        })
    }

    fn expression(&mut self, expression: &Expr) -> Exported {
        expressions::expression(self.scope, expression)
    }

    fn condition(&mut self, condition: &Condition) -> Exported {
        expressions::condition(self.scope, condition)
    }
}
