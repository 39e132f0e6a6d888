//! Parsing the statements that store values.

use super::cursor::{Parsed, Parser};
use super::lexer::Token;
use super::procedure::ProgramParser;
use crate::syntax::tree::{Block, Draw, Drawing, Form, Receiver, Statement, Storing, Target};
use crate::syntax::{Expr, Problem, Variable};
use num_rational::BigRational;
use num_traits::{One, Zero};

impl ProgramParser<'_> {
    pub fn assignment(&mut self, start: usize) -> Parsed<Form> {
        self.text.draws = Some(Vec::new());
        let mut targets = vec![self.text.target()?];
        while self.text.eat(",") {
            targets.push(self.text.target()?);
        }
        let draws = self.text.draws.take().unwrap_or_default();
        match (&targets[..], self.text.peek()) {
            ([target], Token::Symbol(operator @ ("+=" | "-="))) => {
                self.text.advance();
                let Drawing { mut value, draws } = self.values(&targets, draws)?;
                let change = if operator == "+=" { value.remove(0) } else { value.remove(0).negated() };
                Ok(match target {
                    Target::Variable(x) => {
                        Form::Assign(x.clone(), Drawing { value: Expr::Variable(x.clone()).plus(change), draws })
                    }
                    Target::Cell(_) => Form::Store(targets, Storing::Added, Drawing { value: vec![change], draws }),
                })
            }
            ([Target::Variable(target)], _) => self.text.expect(":=").and_then(|()| self.right_side(start, target)),
            _ => {
                self.text.expect(":=")?;
                let values = self.values(&targets, draws)?;
                Ok(Form::Store(targets, Storing::Replaced, values))
            }
        }
    }

    /// One value for each target. Their draws follow these.
    fn values(&mut self, targets: &[Target], draws: Vec<Draw>) -> Parsed<Drawing<Vec<Expr>>> {
        self.text.draws = Some(draws);
        let mut value = Vec::new();
        for target in targets {
            if !value.is_empty() && !self.text.eat(",") {
                return self.text.expected("`,` and a value for each target");
            }
            value.push(self.text.value_for(target)?);
        }
        Ok(Drawing { value, draws: self.text.draws.take().unwrap_or_default() })
    }

    fn assigned(&mut self, target: &Variable) -> Parsed<Form> {
        let Drawing { mut value, draws } = self.values(&[Target::Variable(target.clone())], Vec::new())?;
        Ok(Form::Assign(target.clone(), Drawing { value: value.remove(0), draws }))
    }

    /// What follows `x :=`.
    fn right_side(&mut self, start: usize, target: &Variable) -> Parsed<Form> {
        if self.text.eat("{") {
            self.cases(start, target)
        } else if self.is_call() {
            self.call(Receiver::Variable(target.clone()))
        } else {
            self.assigned(target)
        }
    }

    /// What follows `x := {`.
    fn cases(&mut self, start: usize, target: &Variable) -> Parsed<Form> {
        let mut cases = Vec::new();
        // The sum of the probabilities, while all are constants.
        let mut mass = Some(BigRational::zero());
        while cases.is_empty() || self.text.eat(",") {
            let case_start = self.text.start();
            let chance = self.text.until(Parser::probability, ":")?;
            mass = match (mass, &chance) {
                (Some(mass), Expr::Number(chance)) => Some(self.text.computed(start, mass + chance)?),
                _ => None,
            };
            let assignment = self.assigned(target)?;
            cases.push((chance, Statement::new(self.text.since(case_start), assignment)));
        }
        self.text.expect("}")?;
        match mass {
            Some(mass) if !mass.is_one() => self.text.fail(start, Problem::Mass(mass.into())),
            Some(_) | None => Ok(Form::Cases(cases)),
        }
    }

    /// What follows `var` among a procedure's statements. Each name is a local from there on, and is given a value.
    pub fn locals(&mut self, start: usize, procedure: &str) -> Parsed<Form> {
        let mut statements = Vec::new();
        while statements.is_empty() || self.text.eat(",") {
            let is_seen = |text: &Parser, name| text.seen.as_ref().is_some_and(|seen| seen.contains(name));
            let was_seen = matches!(self.text.peek(), Token::Name(name) if is_seen(&self.text, name));
            let (first, name) = (self.text.start(), self.text.name()?);
            let (local, span) = (Variable::local(procedure, name), self.text.since(first));
            self.text.seen.iter_mut().for_each(|seen| _ = seen.remove(name));
            let form = if self.text.eat(":=") {
                self.right_side(first, &local)?
            } else {
                Form::set(local.clone(), BigRational::zero())
            };
            if self.text.locals.insert(name, local.clone()).is_none() {
                if was_seen || is_seen(&self.text, name) {
                    return Err(Problem::LateLocal(name.into()).at(span));
                }
                self.late_locals.push((local, span));
            }
            statements.push(Statement::new(self.text.since(first), form));
        }
        Ok(Form::Block(Block { span: self.text.since(start), statements }))
    }
}
