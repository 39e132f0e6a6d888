//! From parsed expressions and conditions to polynomials, by the checker's definitions.

use super::{Function, Poly, Q, Sort, Test, Var};
use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};
use tickproof_certificate::syntax::{Application, Command, Comparison, Condition, Expr, Program, Variable};

/// The numbering of a program's variables.
#[derive(Default)]
pub struct Names {
    numbers: BTreeMap<Variable, Var>,
    names: Vec<Variable>,
    /// What each `$k` stands for, where a certificate is read.
    table: Vec<Poly>,
}

impl Names {
    /// Numbers the variables of a program, and of expressions about it, in alphabetical order.
    pub fn new<'a>(program: &'a Program, expressions: impl IntoIterator<Item = &'a Expr>) -> Names {
        let mut all: BTreeSet<_> = expressions.into_iter().flat_map(Expr::variables).collect();
        all.extend(program.rational_variables().iter().cloned());
        for place in program.places() {
            all.extend(program[place].operands().into_iter().flat_map(Expr::variables));
            match &program[place] {
                Command::Assign(target, _) | Command::Draw(target, _) => all.extend([target.clone()]),
                Command::While { hint: Some(hint), .. } => all.extend(hint.variables()),
                _ => {}
            }
        }
        let hints = program.tree().procedures.iter().filter_map(|procedure| procedure.hint.as_ref());
        all.extend(hints.flat_map(Expr::variables));
        all.retain(|name| ![Variable::size(), Variable::depth()].contains(name));
        let mut names: Vec<Variable> = all.into_iter().collect();
        // So that x2 comes before x10.
        names.sort_by_cached_key(|v| {
            (v.name().trim_end_matches(|c: char| c.is_ascii_digit()).to_owned(), v.name().len())
        });
        names.extend([Variable::size(), Variable::depth()]);
        let sort = |name: &Variable| match program.rational_variables().contains(name) {
            true if program.parameters().contains(name) || *name == Variable::cost() => Sort::Parameter,
            true => Sort::Real,
            false => Sort::Integer,
        };
        let numbers = names.iter().zip(0..).map(|(name, number)| (name.clone(), Var(number, sort(name))));
        Names { numbers: numbers.collect(), names, table: Vec::new() }
    }

    /// No variables, and these terms for `$0`, `$1` and so on.
    pub fn of_terms(terms: &[Poly]) -> Names {
        Names { table: terms.to_vec(), ..Names::default() }
    }

    /// Gives the next `$k` its meaning.
    pub fn define(&mut self, entry: &Expr) {
        self.table.push(self.poly(entry));
    }

    /// The names, by number.
    pub fn variables(&self) -> &[Variable] {
        &self.names
    }

    /// How many variables there are.
    pub fn count(&self) -> usize {
        self.names.len()
    }

    /// The variable with this name, which must be one of them.
    pub fn var(&self, variable: &Variable) -> Var {
        self.numbers[variable]
    }

    /// The measure of an induction, on the depth of calls or on the rounds of a loop.
    pub fn depth(&self) -> Var {
        self.var(&Variable::depth())
    }

    /// The variable `@size`.
    pub fn size(&self) -> Var {
        self.var(&Variable::size())
    }

    /// Whether the term reads that measure.
    pub fn mentions_depth(&self, poly: &Poly) -> bool {
        self.numbers.get(&Variable::depth()).is_some_and(|&depth| poly.mentions(depth))
    }

    /// The variable's name.
    pub fn name(&self, variable: Var) -> &Variable {
        &self.names[variable.0 as usize]
    }

    /// The expression in normal form.
    pub fn poly(&self, expression: &Expr) -> Poly {
        match expression {
            Expr::Number(number) => Q::from(number).into(),
            Expr::Variable(variable) => self.var(variable).into(),
            Expr::Apply(application) => self.application(application),
            Expr::Reference(index) => self.table[*index].clone(),
            Expr::Sum(parts) => parts.iter().map(|part| self.poly(part)).sum(),
            Expr::Product(parts) => parts.iter().rev().fold(Poly::one(), |right, part| match part {
                Expr::Bracket(condition) => self.guard(condition, true, &right),
                _ => &self.poly(part) * &right,
            }),
            Expr::Power(base, exponent) => self.poly(base).power(*exponent),
            Expr::Max(a, b) => self.poly(a).max(&self.poly(b)),
            Expr::Min(a, b) => self.poly(a).min(&self.poly(b)),
            Expr::Bracket(condition) => self.guard(condition, true, &Poly::one()),
        }
    }

    fn application(&self, application: &Application) -> Poly {
        let arguments: Vec<_> = application.arguments().iter().map(|argument| self.poly(argument)).collect();
        let function = match application {
            Application::Remainder(_) => return arguments[0].remainder(&arguments[1]),
            Application::Absolute(_) => return arguments[0].max(&-&arguments[0]),
            Application::Quotient(_) => Function::Quotient,
            Application::Power(_) => Function::Power,
            Application::Reciprocal(_) => Function::Reciprocal,
            Application::Harmonic(_) => Function::Harmonic,
            Application::Bits(_) => Function::Bits,
            Application::Root(_) => Function::Root,
            Application::Denominator(_) => Function::Denominator,
        };
        function.of(&arguments)
    }

    /// The condition's tests, each the way round that helps it to have the given value.
    pub fn tests(&self, condition: &Condition, value: bool) -> Vec<Test> {
        match condition {
            Condition::Not(inner) => self.tests(inner, !value),
            Condition::And(parts) | Condition::Or(parts) => {
                parts.iter().flat_map(|part| self.tests(part, value)).collect()
            }
            _ => self.guard(condition, value, &Poly::one()).tests(),
        }
    }

    /// `body` where the condition has the given value, and 0 elsewhere.
    pub fn guard(&self, condition: &Condition, value: bool, body: &Poly) -> Poly {
        match (condition, value) {
            (Condition::Constant(truth), _) if *truth == value => body.clone(),
            (Condition::Constant(_), _) => Poly::zero(),
            (Condition::Not(inner), _) => self.guard(inner, !value, body),
            (Condition::And(parts), true) | (Condition::Or(parts), false) => {
                parts.iter().rev().fold(body.clone(), |body, part| self.guard(part, value, &body))
            }
            (Condition::And(_) | Condition::Or(_), _) => body - &self.guard(condition, !value, body),
            (Condition::Compare(left, comparison, right), _) => {
                let gap = &self.poly(left) - &self.poly(right);
                let (at_least, at_most) = (LazyCell::new(|| Test::new(&gap)), LazyCell::new(|| Test::new(&-&gap)));
                match if value { *comparison } else { comparison.negated() } {
                    Comparison::AtLeast => body.given(&at_least),
                    Comparison::AtMost => body.given(&at_most),
                    Comparison::Less => body.unless(&at_least),
                    Comparison::Greater => body.unless(&at_most),
                    Comparison::Equal => body.given(&at_most).given(&at_least),
                    Comparison::Unequal => body - &body.given(&at_most).given(&at_least),
                }
            }
        }
    }
}
