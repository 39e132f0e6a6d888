//! One inequality and its proof, case by case.

use super::given;
use crate::present::evidence::Reader;
use crate::present::formula::{Assumptions, TermId, Terms};
use crate::present::notation::{PLAIN, plain};
use num_traits::Signed;
use std::collections::BTreeSet;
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
    /// `None` if it is plain at sight. `guarded` has the terms of the audit's `$k`.
    pub fn new(title: String, inequality: &Inequality, guarded: &[TermId], reader: &mut Reader) -> Option<Self> {
        let terms = &mut reader.writer.terms;
        let (left, right) = (terms.translate(&inequality.low, guarded), terms.translate(&inequality.high, guarded));
        let constants = terms.as_constant(left).zip(terms.as_constant(right));
        if left == right || constants.is_some_and(|(low, high)| low <= high) {
            return None;
        }
        let facts: Vec<_> = inequality.facts.iter().map(|fact| terms.translate(fact, guarded)).collect();
        let scope = terms.guard(&inequality.given, true, Terms::ONE, &[]);
        let [low, high] = [left, right].map(|side| plain(&reader.writer.expression(side)));
        // Terms that differ only in whether a norm tests `> 0` or `≥ 0` are written alike.
        if low == high {
            return None;
        }
        let given = given::combined(&facts, &inequality.given, &mut reader.writer);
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

    /// A multiplier times facts, and the term that it comes to.
    fn product(&mut self, Product { weight, facts }: &Product) -> (String, TermId) {
        let mut factors: Vec<_> = [weight].into_iter().chain(facts).map(|term| self.reader.term(term)).collect();
        factors.iter_mut().for_each(|factor| *factor = self.resolved(*factor));
        factors[1..].sort();
        let writer = &mut self.reader.writer;
        let whole = factors.iter().fold(Terms::ONE, |whole, factor| writer.terms.times(whole, *factor));
        let weight = writer.expression(factors[0]);
        let powers = factors[1..].chunk_by(TermId::eq).map(|equal| match (writer.expression(equal[0]), equal.len()) {
            (fact, 1) => fact,
            (fact, exponent) => Expr::Power(fact.into(), exponent),
        });
        let text = plain(&Expr::Product([weight].into_iter().chain(powers).collect()));
        // A lone fact stays recognisable by its multiplier, even if that is 1.
        (if matches!(factors[..], [Terms::ONE, _]) { format!("1·({text})") } else { text }, whole)
    }

    /// The products' sum as written, and the term that it comes to.
    fn products(&mut self, products: &[Product]) -> (String, TermId) {
        let (written, summands): (Vec<_>, Vec<_>) = products.iter().map(|product| self.product(product)).unzip();
        let text = written.into_iter().reduce(|sum, next| match next.strip_prefix('-') {
            Some(magnitude) => format!("{sum} - {magnitude}"),
            None => format!("{sum} + {next}"),
        });
        (text.unwrap_or("0".into()), self.reader.writer.terms.sum(&summands))
    }

    /// Names the facts that are 0 in this case and have a multiplier that could be negative.
    fn vanishing(&mut self, products: &[Product]) -> String {
        let mut zeros = BTreeSet::new();
        for product in products {
            let weight = self.reader.term(&product.weight);
            if self.reader.writer.terms.as_constant(weight).is_some_and(|weight| weight.is_positive()) {
                continue;
            }
            for fact in &product.facts {
                let (fact, terms) = (self.reader.term(fact), &mut self.reader.writer.terms);
                let negated = terms.minus(Terms::ZERO, fact);
                zeros.extend(self.assumptions.knows(terms, negated).then_some(fact));
            }
        }
        let zeros: Vec<_> = zeros.into_iter().map(|fact| format!("{} = 0", self.written(fact))).collect();
        if zeros.is_empty() { String::new() } else { format!(", where {}", zeros.join(" and ")) }
    }

    fn sum(&mut self, Goal { scope, left, right, lemmas }: Goal, products: &[Product]) {
        let ((sum, total), mut lines) = (self.products(products), Vec::new());
        let terms = &mut self.reader.writer.terms;
        let (gap, small) = (terms.minus(right, left), |term| terms.size(term) <= LARGEST_RESTATED);
        let (sides_are_small, total_is_small) = (small(left) && small(right), small(total));
        if left == right && sides_are_small {
            lines.push(format!("both sides are {}", self.written(left)));
        } else {
            if sides_are_small && left != Terms::ZERO && !self.path.is_empty() {
                lines.push(format!("left = {},  right = {}", self.written(left), self.written(right)));
            }
            let subject = if scope == Terms::ONE || gap == total { "right - left" } else { "[given]·(right - left)" };
            let expanded = total_is_small.then(|| self.written(total)).filter(|total| *total != sum);
            let expanded = expanded.map_or(String::new(), |total| total + " = ");
            lines.push(format!("{subject} = {expanded}{sum}{}", self.vanishing(products)));
        }
        let heading = self.heading();
        self.cases.push(Case { depth: lemmas, heading, lines });
    }

    fn absurd(&mut self, goal: Goal, products: &[Product]) {
        let ((sum, total), heading) = (self.products(products), self.heading());
        let lines = vec![format!("impossible, as {sum} = {}{}", self.written(total), self.vanishing(products))];
        self.cases.push(Case { depth: goal.lemmas, heading, lines });
    }
}
