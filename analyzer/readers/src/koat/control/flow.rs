//! Structured code whose paths end in jumps.

use crate::names::Names;
use crate::term::{Function, Term};
use crate::tree::{Block, Kind, Statement};
use num_rational::BigRational;
use std::collections::BTreeSet;
use tickproof_certificate::syntax::{Comparison, Span};

/// The size of all the code that may be copied, so that a flag is not needed.
const COPIES: usize = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label(usize);

impl Label {
    /// The end of the run.
    pub const STOP: Label = Label(0);
}

/// New labels and names, and the allowance for copies.
pub struct Supply<'n> {
    pub names: &'n mut Names,
    labels: usize,
    copies_left: usize,
}

impl<'n> Supply<'n> {
    pub fn new(names: &'n mut Names) -> Self {
        Supply { names, labels: 0, copies_left: COPIES }
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels)
    }

    /// Takes this much of the allowance, if it is left.
    pub fn may_copy(&mut self, size: usize) -> bool {
        self.copies_left.checked_sub(size).map(|left| self.copies_left = left).is_some()
    }
}

#[derive(Clone)]
pub struct Flow {
    pub steps: Block,
    pub end: End,
}

#[derive(Clone)]
pub enum End {
    Jump(Label),
    Fork(Fork, Span, Vec<Flow>),
    /// The jumps of `first` to the label go on with `second`.
    Join {
        first: Box<Flow>,
        label: Label,
        second: Box<Flow>,
    },
    Loop(Box<Loop>),
}

#[derive(Clone, PartialEq)]
pub enum Fork {
    If(Term),
    Demonic,
    /// By these weights.
    Chance(Vec<Term>),
}

/// Its body jumps only to its two labels, or stops.
#[derive(Clone)]
pub struct Loop {
    pub span: Span,
    pub again: Label,
    pub leave: Label,
    pub body: Flow,
    pub after: Flow,
}

impl Flow {
    pub fn of(end: End) -> Self {
        Flow { steps: Block::new(), end }
    }

    pub fn jump(label: Label) -> Self {
        Flow::of(End::Jump(label))
    }

    /// Where it jumps after its steps, if it does nothing else.
    pub fn target(&self) -> Option<Label> {
        if let End::Jump(label) = self.end { Some(label) } else { None }
    }

    /// The place of the first rule in it.
    pub fn span(&self) -> Span {
        match (self.steps.first(), &self.end) {
            (Some(Statement { span, .. }), _) | (None, End::Fork(_, span, _)) => span.clone(),
            (None, End::Join { first, .. }) => first.span(),
            (None, End::Loop(inner)) => inner.span.clone(),
            (None, End::Jump(_)) => 0..0,
        }
    }

    /// Its statements and forks.
    pub fn size(&self) -> usize {
        self.steps.len()
            + match &self.end {
                End::Jump(_) => 0,
                End::Fork(_, _, branches) => 1 + branches.iter().map(Flow::size).sum::<usize>(),
                End::Join { first, second, .. } => first.size() + second.size(),
                End::Loop(inner) => 1 + inner.body.size() + inner.after.size(),
            }
    }

    /// The labels outside it to which it may jump.
    pub fn exits(&self) -> BTreeSet<Label> {
        match &self.end {
            End::Jump(label) => [*label].into(),
            End::Fork(_, _, branches) => branches.iter().flat_map(Flow::exits).collect(),
            End::Join { first, label, second } => {
                let mut exits = second.exits();
                exits.extend(first.exits().into_iter().filter(|exit| exit != label));
                exits
            }
            End::Loop(inner) => inner.after.exits(),
        }
    }

    /// Calls `change` on each innermost flow that jumps, but not on those of its loops' bodies.
    pub fn each_jump(&mut self, change: &mut impl FnMut(Label, &mut Flow)) {
        match &mut self.end {
            End::Jump(label) => change(*label, self),
            _ => self.parts().into_iter().for_each(|part| part.each_jump(change)),
        }
    }

    fn parts(&mut self) -> Vec<&mut Flow> {
        match &mut self.end {
            End::Jump(_) => Vec::new(),
            End::Fork(_, _, branches) => branches.iter_mut().collect(),
            End::Join { first, second, .. } => vec![first, second],
            End::Loop(inner) => vec![&mut inner.after],
        }
    }

    pub fn count_jumps(&mut self, label: Label) -> usize {
        let mut count = 0;
        self.each_jump(&mut |target, _| count += usize::from(target == label));
        count
    }

    /// Puts a copy of `next` in the place of each jump to the label.
    pub fn inline(&mut self, label: Label, next: &Flow) {
        self.each_jump(&mut |target, flow| {
            if target == label {
                flow.go_on_with(next.clone());
            }
        });
    }

    /// Puts `next` in the place of its end. Constant costs in a row become one.
    pub fn go_on_with(&mut self, next: Flow) {
        for step in next.steps {
            match (&step.kind, self.last_cost()) {
                (Kind::Tick(Term::Number(cost)), Some(earlier)) => *earlier += cost,
                _ => self.steps.push(step),
            }
        }
        self.end = next.end;
    }

    /// The last constant cost among its steps, if a run that pays it surely reaches their end.
    pub fn last_cost(&mut self) -> Option<&mut BigRational> {
        let may_halt = |value: &Term| matches!(value, Term::Apply(Function::Any, _));
        let is_sure = |step: &&mut Statement| matches!(&step.kind, Kind::Assign(_, value) if !may_halt(value));
        match &mut self.steps.iter_mut().rev().find(|step| !is_sure(step))?.kind {
            Kind::Tick(Term::Number(cost)) => Some(cost),
            _ => None,
        }
    }

    /// Makes its jumps to the label go on with `next`, which is put after the smallest part that has them all.
    pub fn attach(&mut self, label: Label, next: Flow) {
        let all = self.count_jumps(label);
        self.attach_below(label, all, &mut Some(next));
    }

    fn attach_below(&mut self, label: Label, all: usize, next: &mut Option<Flow>) -> usize {
        let inside: usize = self.parts().into_iter().map(|part| part.attach_below(label, all, next)).sum();
        let found = inside + usize::from(self.target() == Some(label));
        match next.take_if(|_| found == all) {
            Some(next) if self.target().is_some() => self.go_on_with(next),
            Some(next) => {
                let first = Flow::of(std::mem::replace(&mut self.end, End::Jump(label)));
                self.end = End::Join { first: first.into(), label, second: next.into() };
            }
            None => {}
        }
        found
    }
}

/// A variable that remembers which of several labels a jump was for, so that all can go through one.
pub struct Switch {
    pub variable: String,
    pub labels: Vec<Label>,
    pub span: Span,
}

impl Switch {
    pub fn redirect(&self, flow: &mut Flow, through: Label) {
        flow.each_jump(&mut |target, flow| {
            if let Some(index) = self.labels.iter().position(|label| *label == target) {
                flow.steps.push(Kind::set(&self.variable, index as i32).at(&self.span));
                flow.end = End::Jump(through);
            }
        });
    }

    /// Jumps to the label that was meant.
    pub fn dispatch(&self) -> Flow {
        self.dispatch_among(0, &self.labels)
    }

    fn dispatch_among(&self, first: usize, labels: &[Label]) -> Flow {
        if let [only] = labels {
            return Flow::jump(*only);
        }
        let (low, high) = labels.split_at(labels.len() / 2);
        let middle = first + low.len();
        let is_low = Term::name(&self.variable).compare(Comparison::Less, Term::integer(middle as i32));
        let branches = vec![self.dispatch_among(first, low), self.dispatch_among(middle, high)];
        Flow::of(End::Fork(Fork::If(is_low), self.span.clone(), branches))
    }
}
