//! One inequality and its proof, case by case.

use crate::present::evidence::Reader;
use crate::present::formula::{Assumptions, TermId, Terms};
use crate::present::notation::{PLAIN, plain};
use tickproof_certificate::syntax::{Condition, Expr};
use tickproof_certificate::{Product, ProofNode};
use tickproof_checker::Inequality;

/// A side is restated in each case only while it has at most this many symbols.
const LARGEST_RESTATED: usize = 40;
/// A case is headed by at most this many of its latest splits.
const LONGEST_PATH: usize = 24;

pub struct Argument {
    pub title: String,
    pub given: Option<String>,
    pub inequality: String,
    pub cases: Vec<Case>,
}

/// A leaf of the proof, or the statement of a lemma.
pub struct Case {
    /// The number of lemmas whose proofs it is in.
    pub depth: usize,
    pub heading: String,
    pub lines: Vec<String>,
}

/// What a subtree must show: `left ≤ right` where `scope` is 1.
#[derive(Clone, Copy)]
struct Goal {
    scope: TermId,
    left: TermId,
    right: TermId,
    lemmas: usize,
}

/// A subtree that is still to come.
struct Open {
    goal: Goal,
    inherited: (usize, usize),
    assumed: Option<Assumed>,
}

enum Assumed {
    Case(TermId),
    Lemma(TermId),
}

impl Argument {
    /// `None` if the two sides are the same. `guarded` has the terms of the audit's `$k`.
    pub fn new(title: String, inequality: &Inequality, guarded: &[TermId], reader: &mut Reader) -> Option<Self> {
        let terms = &mut reader.writer.terms;
        let (left, right) = (terms.translate(&inequality.low, guarded), terms.translate(&inequality.high, guarded));
        if left == right {
            return None;
        }
        let facts: Vec<_> = inequality.facts.iter().map(|fact| terms.translate(fact, guarded)).collect();
        let scope = terms.guard(&inequality.given, true, Terms::ONE, &[]);
        let given = tidied(&Condition::And(vec![reader.writer.all(&facts), inequality.given.clone()]), true);
        let [low, high] = [left, right].map(|side| plain(&reader.writer.expression(side)));
        let mut walk = Walk { reader, assumptions: Assumptions::default(), path: Vec::new(), cases: Vec::new() };
        facts.iter().for_each(|fact| walk.assumptions.assume(&mut walk.reader.writer.terms, *fact));
        walk.tree(Goal { scope, left, right, lemmas: 0 }, &inequality.proof.0);
        Some(Argument {
            title,
            given: (given != Condition::Constant(true)).then(|| PLAIN.condition(&given)),
            inequality: format!("{low}  ≤  {high}"),
            cases: walk.cases,
        })
    }
}

/// The condition, or its negation, with no `¬` and no `true` inside it.
fn tidied(condition: &Condition, value: bool) -> Condition {
    match condition {
        Condition::Constant(truth) => Condition::Constant(*truth == value),
        Condition::Not(inner) => tidied(inner, !value),
        Condition::Compare(left, comparison, right) => {
            Condition::Compare(left.clone(), if value { *comparison } else { comparison.negated() }, right.clone())
        }
        Condition::And(parts) | Condition::Or(parts) => {
            let all = matches!(condition, Condition::And(_)) == value;
            let flattened = parts.iter().flat_map(|part| match (tidied(part, value), all) {
                (Condition::And(inner), true) | (Condition::Or(inner), false) => inner,
                (part, _) => vec![part],
            });
            let mut parts: Vec<_> = flattened.filter(|part| *part != Condition::Constant(all)).collect();
            match parts.len() {
                0 => Condition::Constant(all),
                1 => parts.remove(0),
                _ if all => Condition::And(parts),
                _ => Condition::Or(parts),
            }
        }
    }
}

struct Walk<'a> {
    reader: &'a mut Reader,
    assumptions: Assumptions,
    /// The splits that lead to the present node.
    path: Vec<TermId>,
    cases: Vec<Case>,
}

impl Walk<'_> {
    fn tree(&mut self, goal: Goal, nodes: &[ProofNode]) {
        let mut open = vec![Open { goal, inherited: (self.assumptions.depth(), 0), assumed: None }];
        for node in nodes {
            let Some(subtree) = open.pop() else { break };
            let goal = self.enter(subtree);
            let inherited = (self.assumptions.depth(), self.path.len());
            let then = |goal, assumed| Open { goal, inherited, assumed };
            match node {
                ProofNode::Split(test) => {
                    let test = self.reader.term(test);
                    let sides = [self.reader.writer.terms.complement(test), test];
                    open.extend(sides.map(|side| then(goal, Some(Assumed::Case(side)))));
                }
                ProofNode::Lemma(lemma) => {
                    let right = self.reader.term(lemma);
                    let claim = Goal { scope: Terms::ONE, left: Terms::ZERO, right, lemmas: goal.lemmas + 1 };
                    open.extend([then(goal, Some(Assumed::Lemma(right))), then(claim, None)]);
                    let heading = format!("lemma, {}: 0  ≤  {}", self.heading(), self.written(right));
                    self.cases.push(Case { depth: goal.lemmas, heading, lines: Vec::new() });
                }
                ProofNode::Sum(_) | ProofNode::Absurd(_) if goal.scope == Terms::ZERO => {}
                ProofNode::Sum(products) => self.sum(goal, products),
                ProofNode::Absurd(products) => self.absurd(goal, products),
                _ => {}
            }
        }
    }

    /// Moves to a subtree's case, and gives its goal there.
    fn enter(&mut self, Open { goal, inherited, assumed }: Open) -> Goal {
        self.assumptions.rewind(inherited.0);
        self.path.truncate(inherited.1);
        if let Some(Assumed::Case(fact) | Assumed::Lemma(fact)) = assumed {
            self.assumptions.assume(&mut self.reader.writer.terms, fact);
        }
        if let Some(Assumed::Case(fact)) = assumed {
            self.path.push(fact);
        }
        let [scope, left, right] = [goal.scope, goal.left, goal.right].map(|term| self.resolved(term));
        Goal { scope, left, right, ..goal }
    }

    fn resolved(&mut self, term: TermId) -> TermId {
        self.assumptions.resolve(&mut self.reader.writer.terms, term)
    }

    fn written(&mut self, term: TermId) -> String {
        plain(&self.reader.writer.expression(term))
    }

    fn heading(&mut self) -> String {
        let (earlier, latest) = self.path.split_at(self.path.len().saturating_sub(LONGEST_PATH));
        let condition = PLAIN.condition(&self.reader.writer.all(latest));
        match (earlier, latest) {
            (_, []) => "always".into(),
            ([], _) => format!("case {condition}"),
            _ => format!("case … ∧ {condition}"),
        }
    }

    /// The products as multipliers times facts, and the term that they add up to.
    fn products(&mut self, products: &[Product]) -> (String, TermId) {
        let (mut written, mut summands) = (Vec::new(), Vec::new());
        for product in products {
            let (mut factors, mut whole) = (Vec::new(), Terms::ONE);
            for term in [&product.weight].into_iter().chain(&product.facts) {
                let term = self.reader.term(term);
                let term = self.resolved(term);
                factors.push(self.reader.writer.expression(term));
                whole = self.reader.writer.terms.times(whole, term);
            }
            let text = plain(&Expr::Product(factors));
            // A fact stays recognisable: its multiplier is written even if it is 1.
            let bare = product.facts.len() == 1 && self.reader.term(&product.weight) == Terms::ONE;
            written.push(if bare { format!("1·({text})") } else { text });
            summands.push(whole);
        }
        (if written.is_empty() { "0".into() } else { written.join(" + ") }, self.reader.writer.terms.sum(&summands))
    }

    fn sum(&mut self, Goal { scope, left, right, lemmas }: Goal, products: &[Product]) {
        let ((sum, total), mut lines) = (self.products(products), Vec::new());
        let terms = &mut self.reader.writer.terms;
        let (gap, small) = (terms.minus(right, left), |term| terms.size(term) <= LARGEST_RESTATED);
        let (restate_sides, restate_total) = (small(left) && small(right), small(total));
        if restate_sides && !self.path.is_empty() {
            lines.push(format!("left = {},  right = {}", self.written(left), self.written(right)));
        }
        let subject = if scope == Terms::ONE || gap == total { "right - left" } else { "[given]·(right - left)" };
        let total =
            Some(total).filter(|_| restate_total).map(|total| self.written(total)).filter(|total| *total != sum);
        lines.push(format!("{subject} = {}{sum}", total.map_or(String::new(), |total| total + " = ")));
        let heading = self.heading();
        self.cases.push(Case { depth: lemmas, heading, lines });
    }

    fn absurd(&mut self, goal: Goal, products: &[Product]) {
        let ((sum, total), heading) = (self.products(products), self.heading());
        let lines = vec![format!("impossible, as {sum} = {}", self.written(total))];
        self.cases.push(Case { depth: goal.lemmas, heading, lines });
    }
}
