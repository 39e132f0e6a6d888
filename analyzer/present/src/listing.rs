//! A program in its author's words, one statement to a line, so that a proof can point at each.

use super::notation::Notation;
use std::collections::HashSet;
use std::ops::RangeInclusive;
use tickproof_certificate::syntax::{Command, Origin, Place, Program, Span};
use tickproof_readers::print::readable;
use tickproof_readers::pw;
use tickproof_readers::term::Term;
use tickproof_readers::tree::{Block, Kind, Procedure, Statement};

pub struct Line {
    pub depth: usize,
    pub text: String,
}

/// How a core command stands to the text.
#[derive(Clone, Copy, PartialEq)]
enum Standing {
    /// The first command of a statement or a block.
    Opening,
    /// A later command of one.
    Following,
    /// A part of the loop or the coin that a draw becomes.
    InsideDraw,
}

pub struct Listing {
    pub lines: Vec<Line>,
    /// By place, the positions in `lines` of the text that each command comes from. An empty `else` has none.
    extents: Vec<Option<RangeInclusive<usize>>>,
    standings: Vec<Standing>,
}

impl Listing {
    pub fn new(program: &Program, notation: &Notation) -> Self {
        let tree = pw::whole_tree(program);
        let mut lister = Lister { notation, lines: Vec::new(), statements: Vec::new() };
        tree.procedures.iter().for_each(|procedure| lister.procedure(procedure));
        let main_start = lister.lines.len();
        lister.block(0, &tree.main);
        lister.statements.sort_by_key(|(span, _)| span.start);
        let mut extents: Vec<_> = program.places().map(|place| lister.extent(&program.span(place))).collect();
        // Main's span has the procedures that stand between its statements.
        extents[program.main().0] = Some(main_start..=lister.lines.len() - 1);
        Listing { lines: lister.lines, extents, standings: standings(program) }
    }

    pub fn extent(&self, place: Place) -> Option<RangeInclusive<usize>> {
        self.extents[place.0].clone()
    }

    /// Whether the point before the command is the point before its first line.
    pub fn opens(&self, place: Place) -> bool {
        self.standings[place.0] == Standing::Opening
    }

    /// Whether the command is a part of what a draw becomes, and so nothing that the author wrote.
    pub fn is_inside_draw(&self, place: Place) -> bool {
        self.standings[place.0] == Standing::InsideDraw
    }

    /// Whether the command is a `while` or a `for` of the text.
    pub fn is_written_loop(&self, program: &Program, place: Place) -> bool {
        matches!(program[place], Command::While { .. }) && !self.is_inside_draw(place)
    }

    /// As in `line 3` or `lines 2–7`, counted from 1.
    pub fn locate(&self, place: Place) -> String {
        match self.extent(place).map(RangeInclusive::into_inner) {
            None => "no line".into(),
            Some((first, last)) if first == last => format!("line {}", first + 1),
            Some((first, last)) => format!("lines {}–{}", first + 1, last + 1),
        }
    }
}

/// All commands of a statement have its span, and the first of them to run opens it.
fn standings(program: &Program) -> Vec<Standing> {
    let mut standings = vec![Standing::InsideDraw; program.places().len()];
    let mut opened = HashSet::new();
    let bodies = program.procedures().iter().map(|procedure| procedure.body);
    let mut pending: Vec<_> = bodies.chain([program.main()]).collect();
    while let Some(place) = pending.pop() {
        let origin = program.origin(place);
        // A block can have the span of its only statement, which is still to be opened.
        let is_block = matches!(program[place], Command::Sequence(_)) && origin.is_none();
        let span = program.span(place);
        let opens = if is_block { !opened.contains(&span) } else { opened.insert(span) };
        standings[place.0] = if opens { Standing::Opening } else { Standing::Following };
        if !matches!(origin, Some(Origin::Coin { .. } | Origin::Draw(..))) {
            pending.extend(program[place].parts().into_iter().rev());
        }
    }
    standings
}

struct Lister<'a> {
    notation: &'a Notation,
    lines: Vec<Line>,
    /// Where each statement stands in the text, and on which lines.
    statements: Vec<(Span, RangeInclusive<usize>)>,
}

impl Lister<'_> {
    /// The lines of the statements inside a span.
    fn extent(&self, span: &Span) -> Option<RangeInclusive<usize>> {
        let first = self.statements.partition_point(|(inner, _)| inner.start < span.start);
        let starting = self.statements[first..].iter().take_while(|(inner, _)| inner.start < span.end);
        let inside = starting.filter(|(inner, _)| inner.end <= span.end).map(|(_, lines)| lines.clone());
        inside.reduce(|a, b| *a.start().min(b.start())..=*a.end().max(b.end()))
    }

    fn word(&self, word: &str) -> String {
        (self.notation.keyword)(word)
    }

    fn line(&mut self, depth: usize, text: String) {
        self.lines.push(Line { depth, text });
    }

    fn procedure(&mut self, procedure: &Procedure) {
        let names = |names: &[String]| names.iter().map(|name| self.notation.name(name)).collect::<Vec<_>>().join(", ");
        let name = self.notation.name(&procedure.name);
        let head = format!("{}{name}({}){}", self.word("proc "), names(&procedure.arguments), self.word(" {"));
        let locals = (!procedure.locals.is_empty()).then(|| self.word("var ") + &names(&procedure.locals));
        self.line(0, head);
        locals.into_iter().for_each(|locals| self.line(1, locals));
        self.block(1, &procedure.body);
        self.line(0, self.word("}"));
    }

    fn block(&mut self, depth: usize, block: &Block) {
        block.iter().for_each(|statement| self.statement(depth, statement));
    }

    /// Blocks in a row, each after its own words.
    fn blocks(&mut self, depth: usize, blocks: Vec<(String, &Block)>) {
        for (index, (words, block)) in blocks.into_iter().enumerate() {
            let close = if index == 0 { String::new() } else { self.word("} ") };
            self.line(depth, format!("{close}{words}{}", self.word("{")));
            self.block(depth + 1, block);
        }
        self.line(depth, self.word("}"));
    }

    /// All that comes before the statement's first block, without a written invariant.
    fn head(&self, statement: &Kind) -> String {
        let mut statement = statement.clone();
        if let Kind::While { hint, .. } | Kind::For { hint, .. } = &mut statement {
            *hint = None;
        }
        for term in statement.terms_mut() {
            *term = readable(term.clone());
        }
        self.notation.head(&statement)
    }

    fn with_probability(&self, chance: Term) -> String {
        format!("{}{}{}", self.word("with probability "), self.notation.term(&readable(chance)), self.word(" "))
    }

    fn statement(&mut self, depth: usize, statement: &Statement) {
        let first = self.lines.len();
        let blocks = match &statement.kind {
            Kind::If(_, then, otherwise) => {
                let is_empty = matches!(otherwise[..], [Statement { kind: Kind::Skip, .. }]);
                let otherwise = (!is_empty).then(|| (self.word("else "), otherwise));
                [(self.head(&statement.kind), then)].into_iter().chain(otherwise).collect()
            }
            Kind::Random(branches) => branches
                .iter()
                .map(|(chance, block)| (self.with_probability(Term::Number(chance.clone())), block))
                .collect(),
            Kind::Cases(branches) => {
                branches.iter().map(|(chance, block)| (self.with_probability(chance.clone()), block)).collect()
            }
            Kind::Coin(chance, heads, tails) => {
                vec![(self.with_probability(chance.clone()), heads), (self.word("otherwise "), tails)]
            }
            Kind::Demonic(left, right) => vec![(String::new(), left), (self.word("<> "), right)],
            Kind::While { body, .. } | Kind::For { body, .. } => vec![(self.head(&statement.kind), body)],
            _ => Vec::new(),
        };
        if blocks.is_empty() {
            self.line(depth, self.head(&statement.kind));
        } else {
            self.blocks(depth, blocks);
        }
        self.statements.push((statement.span.clone(), first..=self.lines.len() - 1));
    }
}
