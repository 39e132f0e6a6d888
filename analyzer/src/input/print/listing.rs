//! A parsed program laid out with one core command to a line, so that a proof can point at each.

use super::lift::Lift;
use super::notation::Notation;
use super::readable::readable;
use crate::input::term::Term;
use crate::input::tree::Kind;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use tickproof_certificate::Version;
use tickproof_certificate::syntax::{Command, Condition, Place, Program, Variable};

pub struct Line {
    pub depth: usize,
    pub text: String,
}

/// How to show the draws that the parser takes out of an expression.
#[derive(Clone, Copy, PartialEq)]
pub enum Draws {
    /// Each on its own line, as a proof has it: `@0 := ber(1/2)`.
    Apart,
    /// Where the author wrote them.
    InPlace,
}

pub struct Listing {
    pub lines: Vec<Line>,
    /// By place, the positions in `lines` of each command. An `else { skip }` is left out.
    extents: Vec<Option<RangeInclusive<usize>>>,
}

/// Whether the parser made this variable to hold a draw.
pub fn holds_draw(variable: &Variable) -> bool {
    variable.draw_number().is_some()
}

impl Listing {
    pub fn new(program: &Program, notation: &Notation, draws: Draws) -> Self {
        // In version 2 a draw may be read twice, or on some paths only.
        let draws = if program.version() == Version::One { draws } else { Draws::Apart };
        let listing = Listing { lines: Vec::new(), extents: vec![None; program.places().len()] };
        let mut layout = Layout { program, notation, draws, drawn: BTreeMap::new(), listing };
        for procedure in program.procedures() {
            let head = format!("{}{}(){}", layout.word("proc "), notation.name(&procedure.name), layout.word(" "));
            layout.blocks(0, [(head, procedure.body)]);
        }
        layout.command(0, program.main());
        layout.listing
    }

    pub fn extent(&self, place: Place) -> Option<RangeInclusive<usize>> {
        self.extents[place.0].clone()
    }

    /// As in `line 3` or `lines 2–7`, counted from 1.
    pub fn locate(&self, place: Place) -> String {
        match self.extent(place).map(RangeInclusive::into_inner) {
            None => "an empty else".into(),
            Some((first, last)) if first == last => format!("line {}", first + 1),
            Some((first, last)) => format!("lines {}–{}", first + 1, last + 1),
        }
    }
}

struct Layout<'a> {
    program: &'a Program,
    notation: &'a Notation,
    draws: Draws,
    /// The draws to put back into the coming command.
    drawn: BTreeMap<Variable, Term>,
    listing: Listing,
}

impl Lift for Layout<'_> {
    fn variable(&self, variable: &Variable) -> Term {
        self.drawn.get(variable).cloned().unwrap_or_else(|| Term::name(variable.name()))
    }
}

impl Layout<'_> {
    fn word(&self, word: &str) -> String {
        (self.notation.keyword)(word)
    }

    fn head(&self, mut statement: Kind) -> String {
        for term in statement.terms_mut() {
            *term = readable(term.clone());
        }
        self.notation.head(&statement)
    }

    fn line(&mut self, depth: usize, text: String) {
        self.listing.lines.push(Line { depth, text });
    }

    fn simple(&mut self, depth: usize, statement: Kind) {
        self.line(depth, self.head(statement));
    }

    /// Blocks in a row, each after its own words.
    fn blocks(&mut self, depth: usize, blocks: impl IntoIterator<Item = (String, Place)>) {
        for (index, (words, body)) in blocks.into_iter().enumerate() {
            let close = if index == 0 { String::new() } else { self.word("} ") };
            self.line(depth, format!("{close}{words}{}", self.word("{")));
            self.command(depth + 1, body);
        }
        self.line(depth, self.word("}"));
    }

    fn command(&mut self, depth: usize, place: Place) {
        let first = self.listing.lines.len();
        let program = self.program;
        match &program[place] {
            Command::Skip => self.simple(depth, Kind::Skip),
            Command::Halt => self.simple(depth, Kind::Halt),
            Command::Tick(cost) => self.simple(depth, Kind::Tick(self.value(cost))),
            Command::Assume(assumed) => self.simple(depth, Kind::Assume(self.condition(assumed))),
            Command::Assign(target, value) => self.simple(depth, Kind::Assign(target.name().into(), self.value(value))),
            Command::Draw(target, source) if self.draws == Draws::InPlace && holds_draw(target) => {
                self.drawn.insert(target.clone(), self.draw(source));
                return;
            }
            Command::Draw(target, source) => self.simple(depth, Kind::Assign(target.name().into(), self.draw(source))),
            Command::Call(callee) => self.simple(depth, Kind::call(&program[*callee].name)),
            Command::Sequence(parts) => parts.iter().for_each(|part| self.command(depth, *part)),
            Command::If { guard, then, otherwise } => {
                let head = self.head(Kind::If(self.condition(guard), Vec::new(), Vec::new()));
                let second = (program[*otherwise] != Command::Skip).then(|| (self.word("else "), *otherwise));
                self.blocks(depth, [(head, *then)].into_iter().chain(second));
            }
            Command::Random(branches) => {
                let [with, space] = ["with probability ", " "].map(|word| self.word(word));
                let number = self.notation.number;
                let head = |chance| format!("{with}{}{space}", number(chance));
                self.blocks(depth, branches.iter().map(|(chance, branch)| (head(chance), *branch)));
            }
            Command::Demonic(left, right) => self.blocks(depth, [(String::new(), *left), (self.word("<> "), *right)]),
            Command::While { assumed, guard, body, .. } => {
                let assumed = (*assumed != Condition::Constant(true)).then(|| self.condition(assumed));
                let head =
                    self.head(Kind::While { assumed, guard: self.condition(guard), hint: None, body: Vec::new() });
                self.blocks(depth, [(head, *body)]);
            }
        }
        self.listing.extents[place.0] = Some(first..=self.listing.lines.len() - 1);
    }
}
