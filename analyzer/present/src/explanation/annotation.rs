//! The program with the expectations between its commands.
//!
//! A modular rule asks further questions about a command, such as its cost alone. Each question
//! is a numbered thread of annotations, and the claim's own is the first.

use crate::evidence::Evidence;
use crate::formula::{Reader, parsed};
use crate::listing::Listing;
use crate::notation::{Notation, PLAIN, plain};
use crate::tables;
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use tickproof_algebra::terms::{Poly, Test};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Command, Place, Program};
use tickproof_certificate::{Certificate, Conclusion, Mode, Rule, Side, Step, StepId};
use tickproof_engine::roles::is_reserved;

/// What a line of the annotated program shows.
#[derive(Clone, Copy, PartialEq)]
pub enum RowKind {
    /// A line of the program, with its number.
    Code(usize),
    /// The bound from this point on.
    Expectation,
    /// A loop's invariant.
    Invariant,
}

/// A line of the annotated program.
pub struct Row {
    /// What it shows.
    pub kind: RowKind,
    /// Its level of indentation.
    pub depth: usize,
    /// Its words.
    pub text: String,
}

/// Where an annotation stands in the gap between two lines.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Anchor {
    After,
    Head,
    Before,
}

struct Note {
    anchor: Anchor,
    depth: usize,
    thread: Option<usize>,
    formula: String,
    reason: String,
}

struct Annotator<'a> {
    certificate: &'a Certificate,
    program: &'a Program,
    listing: &'a Listing,
    reader: &'a mut Reader,
    /// Each thread's first step.
    roots: Vec<StepId>,
    threads: HashMap<usize, usize>,
    visited: HashSet<usize>,
    /// The notes above each line, and after the last.
    gaps: Vec<Vec<Note>>,
}

/// What each thread bounds, and the annotated program.
pub fn annotate(evidence: &Evidence, listing: &Listing, reader: &mut Reader) -> (Vec<String>, Vec<Row>) {
    let (certificate, program) = (evidence.certificate(), evidence.proved_program());
    let gaps = (0..=listing.lines.len()).map(|_| Vec::new()).collect();
    let (roots, threads, visited) = Default::default();
    let mut annotator = Annotator { certificate, program, listing, reader, roots, threads, visited, gaps };
    let Conclusion { upper, lower, ending, .. } = &certificate.conclusion;
    for &root in upper.iter().chain(lower).chain(ending.iter().flat_map(|entry| &entry.premises)) {
        annotator.thread(root);
    }
    annotator.support(program.places().filter(|place| listing.is_written_loop(program, *place)));
    let mut legend = Vec::new();
    while let Some(&root) = annotator.roots.get(legend.len()) {
        annotator.follow(root, legend.len());
        legend.push(annotator.describe(root, legend.len(), program.main()));
    }
    (legend, annotator.rows())
}

impl Annotator<'_> {
    /// The label of the thread that starts at a step.
    fn thread(&mut self, root: StepId) -> String {
        let number = *self.threads.entry(root.0).or_insert_with(|| {
            self.roots.push(root);
            self.roots.len()
        });
        format!("({number})")
    }

    fn describe(&mut self, root: StepId, thread: usize, main: Place) -> String {
        let step = &self.certificate.steps[root.0];
        let side = if step.side == Side::Upper { "upper" } else { "lower" };
        let extent = if step.place == main { "the program".into() } else { self.listing.locate(step.place) };
        let quantity = match (step.mode, plain(&self.reader.expression(&step.post))) {
            (Mode::Cost, post) if post == "0" => format!("cost of {extent}"),
            (Mode::Cost, post) => format!("cost of {extent}, plus {post} afterwards"),
            (Mode::Value, post) => format!("value of {post} after {extent}"),
        };
        format!("({}) {side} bounds on the expected {quantity}", thread + 1)
    }

    fn add(&mut self, place: Place, anchor: Anchor, thread: Option<usize>, formula: String, reason: String) {
        let Some(extent) = self.listing.extent(place).filter(|_| !self.listing.is_inside_draw(place)) else { return };
        let (first, depth) = (*extent.start(), self.listing.lines[*extent.start()].depth);
        let (gap, depth) = match anchor {
            Anchor::Before => (first, depth),
            Anchor::Head => (first + 1, depth + 1),
            Anchor::After => (extent.end() + 1, depth),
        };
        self.gaps[gap].push(Note { anchor, depth, thread, formula, reason });
    }

    fn note(&mut self, place: Place, anchor: Anchor, thread: usize, term: &Poly, reason: String) {
        let formula = plain(&self.reader.writer.expression(term));
        self.add(place, anchor, Some(thread), formula, reason);
    }

    /// The supporting invariants at the loops' heads.
    fn support(&mut self, loops: impl Iterator<Item = Place>) {
        let mut facts: HashMap<Point, Vec<_>> = HashMap::new();
        for support in &self.certificate.support {
            let fact = self.reader.term(&support.fact);
            if fact.as_constant().is_some() || self.reader.mentions(&fact, |variable| is_reserved(variable.name())) {
                continue;
            }
            let fact = Test::new(&fact);
            support.points.iter().for_each(|point| facts.entry(*point).or_default().push(fact.clone()));
        }
        for place in loops {
            if let Some(facts) = facts.get(&Point::head(place)) {
                let formula = PLAIN.condition(&self.reader.writer.all(facts));
                self.add(place, Anchor::Head, None, formula, String::new());
            }
        }
    }

    /// Annotates a thread. A step that two threads share is followed in the first.
    fn follow(&mut self, root: StepId, thread: usize) {
        let steps = &self.certificate.steps;
        let first = &steps[root.0];
        if self.is_shown_whole(first.place) {
            self.note(first.place, Anchor::After, thread, &self.reader.term(&first.post), String::new());
        }
        let mut pending = vec![root];
        while let Some(StepId(index)) = pending.pop() {
            let step = &steps[index];
            if self.listing.is_inside_draw(step.place) {
                continue;
            }
            let (continued, reason) = self.premises(step);
            self.annotate(step, thread, reason);
            if self.visited.insert(index) {
                pending.extend(continued.iter().rev());
            }
        }
    }

    /// Whether the point after the command is the point after its last line.
    fn is_shown_whole(&self, place: Place) -> bool {
        let is_block = matches!(self.program[place], Command::Sequence(_)) && self.program.origin(place).is_none();
        is_block || self.listing.is_written_loop(self.program, place)
    }

    fn annotate(&mut self, step: &Step, thread: usize, reason: String) {
        let bound = self.reader.bound(self.program, step);
        let is_loop = self.listing.is_written_loop(self.program, step.place);
        if self.listing.opens(step.place) {
            self.note(step.place, Anchor::Before, thread, &bound, reason);
        } else if !reason.is_empty() {
            // The bound is of a point inside the statement, which the text does not show.
            self.add(step.place, Anchor::Before, Some(thread), String::new(), reason);
        }
        if step.rule == Rule::Loop && is_loop {
            self.note(step.place, Anchor::Head, thread, &bound, String::new());
            // After the last line of any other loop, its counter moves or a flag is tested.
            if self.listing.opens(step.place) {
                let body = self.certificate.steps[step.premises[0].0].place;
                self.note(body, Anchor::After, thread, &bound, String::new());
            }
        }
        for (place, words) in tables::summaries(step, self.reader) {
            self.add(place, Anchor::Head, Some(thread), format!("in {words}"), String::new());
        }
    }

    /// The premises that carry on the step's thread, and words on those that start their own.
    fn premises<'s>(&mut self, step: &'s Step) -> (&'s [StepId], String) {
        let (continued, asked) = step.premises.split_at(match step.rule {
            Rule::Split | Rule::Add | Rule::Concave | Rule::Frame | Rule::Rounds => 0,
            Rule::Loop => 1,
            _ => step.premises.len(),
        });
        let summary = step.summary.map(|summary| self.certificate.summaries[summary].step);
        let asked: Vec<_> = asked.iter().copied().chain(summary).map(|root| self.thread(root)).collect();
        let reason = match (step.rule, &step.operand) {
            (Rule::Split, _) => format!("by split: {}", asked.join(" + ")),
            (Rule::Add, _) => format!("by adding: {}", asked.join(" + ")),
            (Rule::Table, _) => "by running it from each state".into(),
            (Rule::Recursion, Some(measure)) => {
                format!("by the summary {} at the measure {}", asked.concat(), plain(&self.reader.expression(measure)))
            }
            (Rule::Rounds, Some(count)) => {
                format!(
                    "by induction on {} rounds, each as in {}",
                    plain(&self.reader.expression(count)),
                    asked.concat()
                )
            }
            (Rule::Concave, Some(context)) => {
                let context =
                    Notation { reference: |index| format!("<{index}>"), ..PLAIN }.expression(&parsed(context));
                let filled = (0..).zip(&asked).fold(context, |text, (k, label)| text.replace(&format!("<{k}>"), label));
                format!("by concave: {filled}")
            }
            (Rule::Frame, Some(factor)) => {
                let times: String = asked.iter().map(|label| format!(", times {label}")).collect();
                format!("by frame: {} is left alone{times}", plain(&self.reader.expression(factor)))
            }
            (Rule::Uniform, Some(sum)) => format!("by telescoping with {}", plain(&self.reader.expression(sum))),
            (Rule::Integral, _) => "by integrating".into(),
            (Rule::Call, _) => format!("by the summary {}", asked.concat()),
            (Rule::Loop, _) if !asked.is_empty() => format!("with the witness {}", asked.concat()),
            _ => String::new(),
        };
        (continued, reason)
    }

    fn rows(self) -> Vec<Row> {
        let (mut rows, labelled) = (Vec::new(), self.roots.len() > 1);
        for (index, mut notes) in self.gaps.into_iter().enumerate() {
            notes.sort_by_key(|note| (note.anchor, Reverse(note.depth), note.thread));
            // A sequence starts as its first part does. Of equal notes, the last has the reason.
            notes.dedup_by(|later, kept| {
                let only_adds_a_reason = later.formula.is_empty() && kept.reason.is_empty();
                let same = (later.anchor, later.thread) == (kept.anchor, kept.thread)
                    && (later.formula == kept.formula || only_adds_a_reason);
                if same && kept.reason.is_empty() {
                    kept.reason = std::mem::take(&mut later.reason);
                }
                same
            });
            rows.extend(notes.into_iter().map(|note| note.row(labelled)));
            let line = self.listing.lines.get(index);
            rows.extend(line.map(|line| Row {
                kind: RowKind::Code(index + 1),
                depth: line.depth,
                text: line.text.clone(),
            }));
        }
        rows
    }
}

impl Note {
    fn row(self, labelled: bool) -> Row {
        let label = self.thread.filter(|_| labelled).map_or(String::new(), |thread| format!("({}) ", thread + 1));
        let (kind, text) = match (self.anchor, self.thread) {
            (_, None) => (RowKind::Invariant, format!("supporting invariant {}", self.formula)),
            (Anchor::Head, _) => (RowKind::Invariant, format!("{label}invariant {}", self.formula)),
            _ if self.formula.is_empty() => (RowKind::Expectation, format!("{label}{}", self.reason)),
            _ => (RowKind::Expectation, format!("{label}{{ {} }}  {}", self.formula, self.reason).trim_end().into()),
        };
        Row { kind, depth: self.depth, text }
    }
}
