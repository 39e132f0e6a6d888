//! The tests that tell which rules of a location apply. The adversary chooses among just those.

use super::flow::{End, Flow, Fork, Label, Supply};
use super::graph::Graph;
use crate::logic::{Knowledge, Reasoner};
use crate::term::Term;
use tickproof_certificate::syntax::Span;

/// The tests that a tree may have for each comparison of the guards. Independent guards would double it.
const TESTS_PER_COMPARISON: usize = 4;

/// A rule, with the comparisons that are still to be tested.
#[derive(Clone)]
pub struct Choice {
    pub guard: Vec<Term>,
    pub action: Label,
}

/// Adds the tests to the graph, and gives the first.
pub fn decide(
    choices: Vec<Choice>,
    known: &Knowledge,
    span: &Span,
    reasoner: &Reasoner,
    graph: &mut Graph,
    supply: &mut Supply,
) -> Label {
    let tests_left = TESTS_PER_COMPARISON * choices.iter().map(|choice| choice.guard.len()).sum::<usize>();
    let mut builder = Builder { reasoner, supply, forks: Vec::new(), tests_left };
    let first = builder.tree(&choices, known).unwrap_or_else(|| builder.list(&choices));
    for (label, fork, branches) in builder.forks {
        graph.insert(label, Flow::of(End::Fork(fork, span.clone(), branches.map(Flow::jump).into())));
    }
    first
}

struct Builder<'b, 'n> {
    reasoner: &'b Reasoner,
    supply: &'b mut Supply<'n>,
    /// No two are the same, so equal labels show where a test makes no difference.
    forks: Vec<(Label, Fork, [Label; 2])>,
    tests_left: usize,
}

impl Builder<'_, '_> {
    /// Tests one comparison at a time, until it is known which guards hold.
    fn tree(&mut self, choices: &[Choice], known: &Knowledge) -> Option<Label> {
        let mut enabled: Vec<_> = choices.iter().filter(|it| it.guard.is_empty()).map(|it| it.action).collect();
        let mut seen = std::collections::BTreeSet::new();
        enabled.retain(|action| seen.insert(*action));
        let Some(open) = choices.iter().find(|choice| !seen.contains(&choice.action)) else {
            let either = |second, first| self.fork(Fork::Demonic, [first, second]);
            return Some(enabled.into_iter().rev().reduce(either).unwrap_or(Label::STOP));
        };
        self.tests_left = self.tests_left.checked_sub(1)?;
        let sharers = |test: &&Term| choices.iter().filter(|choice| choice.guard.contains(test)).count();
        let test = open.guard.iter().take(16).rev().max_by_key(sharers)?;
        let mut branch = |outcome: Term| {
            let known = known.with([&outcome]);
            let narrowed: Vec<_> =
                choices.iter().filter_map(|choice| self.narrowed(choice, &outcome, &known)).collect();
            self.tree(&narrowed, &known)
        };
        let branches = [branch(test.clone())?, branch(test.clone().negation())?];
        Some(self.conditional(test.clone(), branches))
    }

    /// The choice once `outcome` is known too, unless its guard then fails.
    fn narrowed(&self, choice: &Choice, outcome: &Term, known: &Knowledge) -> Option<Choice> {
        if choice.guard.contains(&outcome.clone().negation()) || self.reasoner.is_impossible(&known.with(&choice.guard))
        {
            return None;
        }
        let is_open = |test: &&Term| *test != outcome && !self.reasoner.implies(known, test);
        Some(Choice { guard: choice.guard.iter().filter(is_open).cloned().collect(), action: choice.action })
    }

    /// Offers the rules in turn. The adversary may pass over one only if a later one applies.
    fn list(&mut self, choices: &[Choice]) -> Label {
        self.forks.clear();
        let (mut rest, mut later) = (Label::STOP, Term::Truth(false));
        for Choice { guard, action } in choices.iter().rev() {
            let either = self.fork(Fork::Demonic, [*action, rest]);
            let offer = self.conditional(later.clone(), [either, *action]);
            let guard = Term::all(guard.iter().cloned());
            rest = self.conditional(guard.clone(), [offer, rest]);
            later = Term::any([guard, later]);
        }
        rest
    }

    /// A test, merged with the next one if they share a branch.
    fn conditional(&mut self, test: Term, [then, otherwise]: [Label; 2]) -> Label {
        if let Term::Truth(holds) = test {
            return if holds { then } else { otherwise };
        }
        let (test, branches) = match (self.test_at(then), self.test_at(otherwise)) {
            (Some((inner, [a, b])), _) if b == otherwise => (Term::all([test, inner]), [a, b]),
            (Some((inner, [a, b])), _) if a == otherwise => (Term::all([test, inner.opposite()]), [b, a]),
            (_, Some((inner, [a, b]))) if a == then => (Term::any([test, inner]), [a, b]),
            (_, Some((inner, [a, b]))) if b == then => (Term::any([test, inner.opposite()]), [b, a]),
            _ => (test, [then, otherwise]),
        };
        self.fork(Fork::If(test), branches)
    }

    fn test_at(&self, label: Label) -> Option<(Term, [Label; 2])> {
        let (_, fork, branches) = self.forks.iter().rfind(|(own, ..)| *own == label)?;
        if let Fork::If(test) = fork { Some((test.clone(), *branches)) } else { None }
    }

    fn fork(&mut self, fork: Fork, branches: [Label; 2]) -> Label {
        if branches[0] == branches[1] {
            return branches[0];
        }
        if let Some((label, ..)) = self.forks.iter().find(|(_, other, theirs)| *theirs == branches && *other == fork) {
            return *label;
        }
        let label = self.supply.label();
        self.forks.push((label, fork, branches));
        label
    }
}
