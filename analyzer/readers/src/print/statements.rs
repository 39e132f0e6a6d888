//! Statements and procedures in `.pw` syntax, one statement to a line.

use super::notation::SOURCE;
use super::source_map::SourceMap;
use crate::term::{Arithmetic, Sign, Term};
use crate::tree::{Block, Kind, Procedure, Statement, Tree};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::fmt::Display;
use tickproof_certificate::syntax::Comparison;

/// Deeper blocks are not indented further, so the text stays in proportion to the original.
const DEEPEST_INDENT: usize = 24;

/// The tree as `.pw` text, and where each statement came from.
pub fn print(tree: &Tree) -> (String, SourceMap) {
    let mut printer = Printer::default();
    declarations(tree).iter().for_each(|declaration| printer.write(&format!("{declaration};\n")));
    tree.procedures.iter().for_each(|procedure| printer.procedure(procedure));
    printer.lines(&tree.main);
    printer.write("\n");
    (printer.text, printer.map)
}

fn declarations(tree: &Tree) -> Vec<String> {
    let lists = [("param", &tree.parameters), ("real", &tree.reals)].into_iter().filter(|(_, names)| !names.is_empty());
    let lists = lists.map(|(keyword, names)| format!("{keyword} {}", Vec::from_iter(names.iter().cloned()).join(", ")));
    lists.chain(tree.declarations.clone()).collect()
}

#[derive(Default)]
struct Printer {
    text: String,
    map: SourceMap,
    depth: usize,
}

fn is_empty(block: &[Statement]) -> bool {
    block.iter().all(|statement| matches!(statement.kind, Kind::Skip))
}

impl Printer {
    fn write(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn new_line(&mut self) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("  ", self.depth.min(DEEPEST_INDENT)));
    }

    fn procedure(&mut self, procedure: &Procedure) {
        let start = self.text.len();
        self.write(&format!("proc {}({}) ", procedure.name, procedure.arguments.join(", ")));
        self.write(&SOURCE.hint(&procedure.hint));
        self.indented(|printer| {
            if !procedure.locals.is_empty() {
                printer.write(&format!("var {};", procedure.locals.join(", ")));
                printer.new_line();
            }
            printer.lines(&procedure.body);
        });
        self.map.0.push((start..self.text.len(), procedure.span.clone()));
        self.write("\n\n");
    }

    fn indented(&mut self, contents: impl FnOnce(&mut Self)) {
        self.write("{");
        self.depth += 1;
        self.new_line();
        contents(self);
        self.depth -= 1;
        self.new_line();
        self.write("}");
    }

    fn lines(&mut self, block: &[Statement]) {
        let Some((last, others)) = block.split_last() else { return self.write("skip") };
        for statement in others {
            self.statement(statement);
            self.write(";");
            self.new_line();
        }
        self.statement(last);
    }

    fn block(&mut self, block: &[Statement]) {
        self.indented(|printer| printer.lines(block));
    }

    /// Two alternatives around a separator, on one line if each is a simple statement.
    fn alternatives(&mut self, first: &[Statement], separator: &str, second: Option<&[Statement]>) {
        let is_short = |block: &[Statement]| block.len() <= 1 && block.iter().all(|only| only.kind.blocks().is_empty());
        let one_line = is_short(first) && second.is_none_or(is_short);
        for (before, block) in [("", Some(first)), (separator, second)] {
            let Some(block) = block else { return };
            self.write(before);
            if one_line {
                self.write("{ ");
                self.lines(block);
                self.write(" }");
            } else {
                self.block(block);
            }
        }
    }

    fn statement(&mut self, statement: &Statement) {
        let start = self.text.len();
        self.write(&SOURCE.head(&statement.kind));
        match &statement.kind {
            Kind::Skip | Kind::Halt | Kind::Tick(_) | Kind::Assume(_) | Kind::Assign(..) | Kind::Call(_) => {}
            Kind::Break | Kind::Return(_) | Kind::Charge(_) | Kind::Observe(_) | Kind::Store(..) => {}
            Kind::If(_, then, otherwise) => {
                if let [chained @ Statement { kind: Kind::If(..), .. }] = &otherwise[..] {
                    self.block(then);
                    self.write(" else ");
                    self.statement(chained);
                } else {
                    self.alternatives(then, " else ", (!is_empty(otherwise)).then_some(otherwise));
                }
            }
            Kind::Random(branches) => self.random(branches),
            Kind::Coin(chance, first, second) => self.alternatives(first, &format!(" [{chance}] "), Some(second)),
            Kind::Cases(cases) => self.cases(cases),
            Kind::Demonic(left, right) => self.alternatives(left, " <> ", Some(right)),
            Kind::While { body, .. } | Kind::For { body, .. } => self.block(body),
        }
        self.map.0.push((start..self.text.len(), statement.span.clone()));
    }

    /// Where it is no assignment, it is written as the parser would reduce one.
    fn cases(&mut self, cases: &[(Term, Block)]) {
        if let Some(assignment) = finite_distribution(cases) {
            return self.write(&assignment);
        }
        let chances = || cases.iter().map(|(chance, _)| chance.clone());
        let total = Term::Sum(chances().map(|chance| (Sign::Plus, chance)).collect());
        let signs = chances().map(|chance| chance.compare(Comparison::AtLeast, Term::integer(0)));
        let valid = Term::all([total.compare(Comparison::Equal, Term::integer(1))].into_iter().chain(signs));
        self.write(&format!("assume({valid});"));
        self.new_line();
        let mut remaining = Term::integer(1);
        for (index, (chance, block)) in cases.iter().enumerate() {
            self.block(block);
            if index + 1 < cases.len() {
                let conditional = if index == 0 { chance.clone() } else { chance.clone().over(remaining.clone()) };
                // With nothing left, no run comes here, and a division by the constant 0 would not parse.
                let is_spent = remaining.constant(Arithmetic::Integer).is_ok_and(|left| !left.is_positive());
                self.write(&format!(" [{}] ", if is_spent { Term::integer(0) } else { conditional }));
                remaining = remaining.followed_by(Sign::Minus, chance.clone());
            }
        }
    }

    fn random(&mut self, branches: &[(BigRational, Block)]) {
        if let [(chance, first), (_, second)] = branches {
            return self.alternatives(first, &format!(" [{chance}] "), Some(second));
        }
        if let Some(assignment) = finite_distribution(branches) {
            return self.write(&assignment);
        }
        // Choices group to the right, so each probability is conditional on passing those before.
        let mut remaining = BigRational::one();
        for (index, (chance, block)) in branches.iter().enumerate() {
            self.block(block);
            if index + 1 < branches.len() {
                let conditional = if remaining.is_zero() { BigRational::zero() } else { chance / &remaining };
                self.write(&format!(" [{conditional}] "));
                remaining -= chance;
            }
        }
    }
}

/// `x := {p: e, …}`, if each branch is one assignment to the same variable.
fn finite_distribution<P: Display>(branches: &[(P, Block)]) -> Option<String> {
    let variable = branches.first()?.1.first()?.kind.target()?;
    let outcome = |(chance, block): &(P, Block)| match &block[..] {
        [Statement { kind: Kind::Assign(target, value), .. }] if target == variable => {
            Some(format!("{chance}: {value}"))
        }
        _ => None,
    };
    let outcomes: Vec<_> = branches.iter().map(outcome).collect::<Option<_>>()?;
    Some(format!("{variable} := {{{}}}", outcomes.join(", ")))
}
