//! Parsing programs, and reducing their forms to the core commands.

use super::lexer::Token;
use super::parser::{Grammar, Parsed, Parser};
use super::{Command, Condition, Expr, Place, Problem, Procedure, ProcedureId, Program, Span, SyntaxError, Variable};
use num_rational::BigRational;
use num_traits::{One, Zero};
use std::collections::BTreeMap;

struct ProgramParser<'t> {
    text: Parser<'t>,
    commands: Vec<Command>,
    spans: Vec<Span>,
    numbers: BTreeMap<&'t str, ProcedureId>,
    /// Each procedure, or the error to report if its definition never comes.
    procedures: Vec<Parsed<Procedure>>,
}

impl Program {
    /// Parses `.pw` text.
    pub fn parse(text: &str) -> Result<Self, SyntaxError> {
        let text = Parser::new(text, Grammar::Polynomial)?;
        let (commands, spans, numbers, procedures) = Default::default();
        let mut parser = ProgramParser { text, commands, spans, numbers, procedures };
        let parts = parser.statements(Token::End)?;
        parser.body(0, parts);
        let procedures = parser.procedures.into_iter().collect::<Parsed<_>>()?;
        Ok(Program { commands: parser.commands, spans: parser.spans, procedures })
    }
}

impl<'t> ProgramParser<'t> {
    fn add(&mut self, start: usize, command: Command) -> Place {
        self.commands.push(command);
        self.spans.push(self.text.since(start));
        Place(self.commands.len() - 1)
    }

    /// The commands as one, with no sequence around a single command.
    fn group(&mut self, start: usize, parts: Vec<Place>) -> Place {
        match parts[..] {
            [] => self.add(start, Command::Skip),
            [only] => only,
            _ => self.add(start, Command::Sequence(parts)),
        }
    }

    /// The body of a procedure or the program is always a sequence, so that its end is no loop head.
    fn body(&mut self, start: usize, mut parts: Vec<Place>) -> Place {
        if parts.is_empty() {
            parts.push(self.add(start, Command::Skip));
        }
        self.add(start, Command::Sequence(parts))
    }

    fn statements(&mut self, close: Token) -> Parsed<Vec<Place>> {
        let mut parts = Vec::new();
        while self.text.peek() != close {
            if close == Token::End && self.text.eat("proc") {
                self.procedure()?;
            } else if self.text.peek() == Token::End {
                return self.text.expected("`}`");
            } else {
                parts.extend(self.statement()?);
            }
            let separated = self.text.eat(";") || self.text.just_read("}");
            if !separated && ![close, Token::End].contains(&self.text.peek()) {
                return self.text.expected("`;`");
            }
        }
        Ok(parts)
    }

    fn block(&mut self) -> Parsed<Place> {
        let start = self.text.start();
        self.text.expect("{")?;
        let parts = self.statements(Token::Symbol("}"))?;
        self.text.expect("}")?;
        Ok(self.group(start, parts))
    }

    /// One statement, as the core commands that it stands for.
    fn statement(&mut self) -> Parsed<Vec<Place>> {
        self.text.descend()?;
        let start = self.text.start();
        let parts = match self.text.peek() {
            Token::Name(_) => self.assignment_or_call(start)?,
            Token::Symbol("if") => self.conditional(start)?,
            Token::Symbol("{") => vec![self.choice()?],
            _ => {
                let command = self.keyword_command()?;
                vec![self.add(start, command)]
            }
        };
        self.text.ascend();
        Ok(parts)
    }

    fn keyword_command(&mut self) -> Parsed<Command> {
        if self.text.eat("skip") {
            Ok(Command::Skip)
        } else if self.text.eat("halt") {
            Ok(Command::Halt)
        } else if self.text.eat("tick") {
            self.text.expect("(")?;
            Ok(Command::Tick(self.text.until(Parser::cost, ")")?))
        } else if self.text.eat("assume") {
            Ok(Command::Assume(self.guard()?))
        } else if self.text.eat("while") {
            let assumed = self.assertion()?.unwrap_or(Condition::Constant(true));
            let guard = self.guard()?;
            let hinted = self.text.eat("invariant");
            let hint = hinted.then(|| self.text.under(Grammar::Cost, Parser::expression));
            Ok(Command::While { assumed, guard, hint: hint.transpose()?, body: self.block()? })
        } else {
            self.text.expected("a command")
        }
    }

    fn assertion(&mut self) -> Parsed<Option<Condition>> {
        self.text.eat("[").then(|| self.text.until(Parser::condition, "]")).transpose()
    }

    fn guard(&mut self) -> Parsed<Condition> {
        self.text.expect("(")?;
        self.text.until(Parser::condition, ")")
    }

    /// `if [ψ] (φ) …` stands for `assume(ψ); if (φ) …`.
    fn conditional(&mut self, start: usize) -> Parsed<Vec<Place>> {
        self.text.expect("if")?;
        let assumed = self.assertion()?.map(|assumed| self.add(start, Command::Assume(assumed)));
        let (guard, then) = (self.guard()?, self.block()?);
        let else_start = self.text.since(start).end;
        let otherwise = if !self.text.eat("else") {
            self.add(else_start, Command::Skip)
        } else if self.text.peek() == Token::Symbol("if") {
            let (chain_start, chain) = (self.text.start(), self.statement()?);
            self.group(chain_start, chain)
        } else {
            self.block()?
        };
        let conditional = self.add(start, Command::If { guard, then, otherwise });
        Ok(assumed.into_iter().chain([conditional]).collect())
    }

    /// A block, or a choice. Choices group to the right.
    fn choice(&mut self) -> Parsed<Place> {
        let (start, left) = (self.text.start(), self.block()?);
        let chance = match self.text.eat("[") {
            true => Some(self.text.until(Parser::probability, "]")?),
            false if self.text.eat("<>") => None,
            false => return Ok(left),
        };
        self.text.descend()?;
        let right = self.choice()?;
        self.text.ascend();
        let command = match chance {
            Some(p) => Command::Random(vec![(p.clone(), left), (BigRational::one() - p, right)]),
            None => Command::Demonic(left, right),
        };
        Ok(self.add(start, command))
    }

    fn assignment_or_call(&mut self, start: usize) -> Parsed<Vec<Place>> {
        let name = self.text.name()?;
        if self.text.eat("(") {
            self.text.expect(")")?;
            let callee = self.procedure_number(start, name);
            return Ok(vec![self.add(start, Command::Call(callee))]);
        }
        self.text.expect(":=")?;
        let target = self.text.variable(name);
        if self.text.eat("{") {
            Ok(vec![self.finite_distribution(start, &target)?])
        } else {
            self.assignment(start, &target)
        }
    }

    /// `x := e` first draws into `@0`, `@1`, …, unless `e` is one draw that does not mention `x`.
    fn assignment(&mut self, start: usize, target: &Variable) -> Parsed<Vec<Place>> {
        self.text.draws = Some(Vec::new());
        let value = self.text.under(Grammar::Integer, Parser::expression)?;
        let draws = self.text.draws.take().unwrap_or_default();
        if let (Expr::Variable(_), [only]) = (&value, &draws[..]) {
            let draw = Command::Draw(target.clone(), only.clone());
            if !draw.operands().iter().any(|end| end.variables().contains(target)) {
                return Ok(vec![self.add(start, draw)]);
            }
        }
        let draws = (0..).zip(draws).map(|(k, draw)| Command::Draw(Variable::new(&format!("@{k}")), draw));
        let commands = draws.chain([Command::Assign(target.clone(), value)]);
        Ok(commands.map(|command| self.add(start, command)).collect())
    }

    /// `x := {p: e, …}` stands for a probabilistic choice among the assignments `x := e`.
    fn finite_distribution(&mut self, start: usize, target: &Variable) -> Parsed<Place> {
        let (mut branches, mut mass) = (Vec::new(), BigRational::zero());
        while branches.is_empty() || self.text.eat(",") {
            let branch_start = self.text.start();
            let chance = self.text.until(Parser::probability, ":")?;
            mass = self.text.computed(start, mass + &chance)?;
            let parts = self.assignment(branch_start, target)?;
            branches.push((chance, self.group(branch_start, parts)));
        }
        self.text.expect("}")?;
        if !mass.is_one() {
            return self.text.fail(start, Problem::Mass(mass.into()));
        }
        Ok(self.add(start, Command::Random(branches)))
    }

    fn procedure_number(&mut self, start: usize, name: &'t str) -> ProcedureId {
        *self.numbers.entry(name).or_insert_with(|| {
            self.procedures.push(self.text.fail(start, Problem::UnknownProcedure(name.into())));
            ProcedureId(self.procedures.len() - 1)
        })
    }

    fn procedure(&mut self) -> Parsed<()> {
        let (start, name) = (self.text.start(), self.text.name()?);
        let number = self.procedure_number(start, name);
        if self.procedures[number.0].is_ok() {
            return self.text.fail(start, Problem::Duplicate(name.into()));
        }
        ["(", ")", "{"].into_iter().try_for_each(|symbol| self.text.expect(symbol))?;
        let mut parts = self.locals(name)?;
        parts.extend(self.statements(Token::Symbol("}"))?);
        self.text.expect("}")?;
        let locals = std::mem::take(&mut self.text.locals).into_values().collect();
        let body = self.body(start, parts);
        self.procedures[number.0] = Ok(Procedure { name: name.into(), locals, body });
        Ok(())
    }

    /// Brings the `var` lines' locals into scope, and gives the commands that set them to 0.
    fn locals(&mut self, procedure: &str) -> Parsed<Vec<Place>> {
        let mut parts = Vec::new();
        while self.text.eat("var") {
            while self.text.just_read("var") || self.text.eat(",") {
                let (start, name) = (self.text.start(), self.text.name()?);
                let local = Variable::new(&format!("{procedure}.{name}"));
                if self.text.locals.insert(name, local.clone()).is_some() {
                    return self.text.fail(start, Problem::Duplicate(name.into()));
                }
                parts.push(self.add(start, Command::Assign(local, Expr::integer(0))));
            }
            if self.text.peek() != Token::Symbol("}") {
                self.text.expect(";")?;
            }
        }
        Ok(parts)
    }
}
