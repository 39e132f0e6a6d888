//! A program laid out with one core command to a line, so that a proof can point at each.

use super::notation::Notation;
use std::ops::RangeInclusive;
use tickproof_certificate::syntax::{Command, Condition, Distribution, Expr, Place, Program, Variable};

pub struct Line {
    pub depth: usize,
    pub text: String,
}

pub struct Listing {
    pub lines: Vec<Line>,
    /// By place, the positions in `lines` of each command. An `else { skip }` is left out.
    extents: Vec<Option<RangeInclusive<usize>>>,
}

impl Listing {
    pub fn new(program: &Program, notation: &Notation) -> Self {
        let listing = Listing { lines: Vec::new(), extents: vec![None; program.places().len()] };
        let mut layout = Layout { program, notation, listing };
        for procedure in program.procedures() {
            let name = (notation.variable)(&procedure.name);
            layout.blocks(0, [(format!("{}{name}(){}", layout.word("proc "), layout.word(" ")), procedure.body)]);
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
    listing: Listing,
}

impl Layout<'_> {
    fn word(&self, word: &str) -> String {
        (self.notation.keyword)(word)
    }

    fn line(&mut self, depth: usize, text: String) {
        self.listing.lines.push(Line { depth, text });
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
        let (first, notation) = (self.listing.lines.len(), self.notation);
        let assign = |target: &Variable, value| format!("{} := {value}", (notation.variable)(target.name()));
        let headed = |word, test| format!("{}({})", (notation.keyword)(word), notation.condition(test));
        match &self.program[place] {
            Command::Skip => self.line(depth, self.word("skip")),
            Command::Halt => self.line(depth, self.word("halt")),
            Command::Tick(cost) => self.line(depth, format!("{}({})", self.word("tick"), notation.expression(cost))),
            Command::Assume(assumed) => self.line(depth, headed("assume", assumed)),
            Command::Assign(target, value) => self.line(depth, assign(target, notation.expression(value))),
            Command::Draw(target, source) => self.line(depth, assign(target, self.draw(source))),
            Command::Call(callee) => {
                self.line(depth, format!("{}()", (notation.variable)(&self.program[*callee].name)))
            }
            Command::Sequence(parts) => parts.iter().for_each(|part| self.command(depth, *part)),
            Command::If { guard, then, otherwise } => {
                let second = (self.program[*otherwise] != Command::Skip).then(|| (self.word("else "), *otherwise));
                self.blocks(depth, [(headed("if ", guard) + &self.word(" "), *then)].into_iter().chain(second));
            }
            Command::Random(branches) => {
                let (with, space) = (self.word("with probability "), self.word(" "));
                let chance = |chance| format!("{with}{}{space}", (notation.number)(chance));
                self.blocks(depth, branches.iter().map(|(p, branch)| (chance(p), *branch)));
            }
            Command::Demonic(left, right) => self.blocks(depth, [(String::new(), *left), (self.word("<> "), *right)]),
            Command::While { assumed, guard, body, .. } => {
                let assertion = match assumed {
                    Condition::Constant(true) => String::new(),
                    _ => format!("[{}]{}", notation.condition(assumed), self.word(" ")),
                };
                let head =
                    format!("{}{assertion}({}){}", self.word("while "), notation.condition(guard), self.word(" "));
                self.blocks(depth, [(head, *body)]);
            }
        }
        self.listing.extents[place.0] = Some(first..=self.listing.lines.len() - 1);
    }

    fn draw(&self, source: &Distribution) -> String {
        let (name, parameters) = match source.clone() {
            Distribution::Uniform(low, high) => ("unif", vec![low, high]),
            Distribution::Binomial { trials: 1, chance } => ("ber", vec![Expr::Number(chance)]),
            Distribution::Binomial { trials, chance } => ("bin", vec![Expr::integer(trials), Expr::Number(chance)]),
            Distribution::Hypergeometric { population, successes, draws } => {
                ("hyper", [population, successes, draws.into()].map(Expr::integer).into())
            }
        };
        let parameters: Vec<_> = parameters.iter().map(|parameter| self.notation.expression(parameter)).collect();
        format!("{}({})", self.word(name), parameters.join(", "))
    }
}
