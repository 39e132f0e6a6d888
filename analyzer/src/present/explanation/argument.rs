//! One inequality and its proof, case by case.

use super::given;
use crate::algebra::{Poly, Test};
use crate::present::formula::{Assumptions, Reader};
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
#[derive(Clone)]
struct Goal {
    scope: Poly,
    left: Poly,
    right: Poly,
    lemmas: usize,
}

/// A subtree that is still to come.
struct Open {
    goal: Goal,
    /// How many assumptions, and how many splits, it inherits.
    inherited: (usize, usize),
    assumed: Option<Assumed>,
}

enum Assumed {
    Case(Test),
    Lemma(Test),
}

impl Argument {
    /// `None` if it is plain at sight.
    pub(super) fn new(title: String, inequality: &Inequality, reader: &mut Reader) -> Option<Self> {
        let [left, right] = [&inequality.low, &inequality.high].map(|side| reader.audit.poly(side));
        let constants = left.as_constant().zip(right.as_constant());
        if left == right || constants.is_some_and(|(low, high)| low <= high) {
            return None;
        }
        let [low, high] = [&left, &right].map(|side| plain(&reader.writer.expression(side)));
        // Terms that differ only in whether a norm tests `> 0` or `≥ 0` are written alike.
        if low == high {
            return None;
        }
        let facts: Vec<_> = inequality.facts.iter().map(|fact| Test::new(&reader.audit.poly(fact))).collect();
        let scope = reader.audit.guard(&inequality.given, true, &Poly::one());
        let given = given::combined(&facts, &inequality.given, &mut reader.writer);
        let mut walk = Walk { reader, assumptions: Assumptions::default(), path: Vec::new(), cases: Vec::new() };
        facts.into_iter().for_each(|fact| walk.assumptions.assume(fact));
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
    path: Vec<Test>,
    cases: Vec<Case>,
}

fn is_small(term: &Poly) -> bool {
    term.size() <= LARGEST_RESTATED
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
                    let test = self.reader.test(test);
                    open.extend([test.negated(), test].map(|side| then(goal.clone(), Some(Assumed::Case(side)))));
                }
                ProofNode::Lemma(lemma) => {
                    let right = self.reader.term(lemma);
                    let heading = format!("lemma, {}: 0  ≤  {}", self.heading(), self.written(&right));
                    self.cases.push(Case { depth: goal.lemmas, heading, lines: Vec::new() });
                    let proved = Assumed::Lemma(Test::new(&right));
                    let claim = Goal { scope: Poly::one(), left: Poly::zero(), right, lemmas: goal.lemmas + 1 };
                    open.extend([then(goal, Some(proved)), then(claim, None)]);
                }
                ProofNode::Sum(_) | ProofNode::Absurd(_) if goal.scope.is_zero() => {}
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
        if let Some(Assumed::Case(fact)) = &assumed {
            self.path.push(fact.clone());
        }
        if let Some(Assumed::Case(fact) | Assumed::Lemma(fact)) = assumed {
            self.assumptions.assume(fact);
        }
        let [scope, left, right] = [goal.scope, goal.left, goal.right].map(|term| self.assumptions.resolve(&term));
        Goal { scope, left, right, lemmas: goal.lemmas }
    }

    fn written(&mut self, term: &Poly) -> String {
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
    fn product(&mut self, Product { weight, facts }: &Product) -> (String, Poly) {
        let resolved = |term| self.assumptions.resolve(&self.reader.term(term));
        let weight = resolved(weight);
        let facts: Vec<_> = facts.iter().map(resolved).collect();
        let whole = facts.iter().fold(weight.clone(), |whole, fact| &whole * fact);
        let mut factors = vec![self.reader.writer.expression(&weight)];
        for (fact, exponent) in powers(&facts) {
            let fact = self.reader.writer.expression(fact);
            factors.push(if exponent == 1 { fact } else { Expr::Power(fact.into(), exponent) });
        }
        let text = plain(&Expr::Product(factors));
        // A lone fact stays recognisable by its multiplier, even if that is 1.
        let is_lone = facts.len() == 1 && weight == Poly::one();
        (if is_lone { format!("1·({text})") } else { text }, whole)
    }

    /// The products' sum as written, and the term that it comes to.
    fn products(&mut self, products: &[Product]) -> (String, Poly) {
        let (written, summands): (Vec<_>, Vec<_>) = products.iter().map(|product| self.product(product)).unzip();
        let text = written.into_iter().reduce(|sum, next| match next.strip_prefix('-') {
            Some(magnitude) => format!("{sum} - {magnitude}"),
            None => format!("{sum} + {next}"),
        });
        (text.unwrap_or("0".into()), summands.into_iter().sum())
    }

    /// Names the facts that are 0 in this case and have a multiplier that could be negative.
    fn vanishing(&mut self, products: &[Product]) -> String {
        let mut zeros = Vec::new();
        for product in products {
            if self.reader.term(&product.weight).as_constant().is_some_and(|weight| weight.is_positive()) {
                continue;
            }
            let facts = product.facts.iter().map(|fact| self.reader.term(fact));
            zeros.extend(facts.filter(|fact| self.assumptions.knows(&Test::new(&-fact))));
        }
        let zeros: Vec<_> = powers(&zeros).into_iter().map(|(fact, _)| format!("{} = 0", self.written(fact))).collect();
        if zeros.is_empty() { String::new() } else { format!(", where {}", zeros.join(" and ")) }
    }

    fn sum(&mut self, Goal { scope, left, right, lemmas }: Goal, products: &[Product]) {
        let (sum, total) = self.products(products);
        let sides_are_small = is_small(&left) && is_small(&right);
        let mut lines = Vec::new();
        if left == right && sides_are_small {
            lines.push(format!("both sides are {}", self.written(&left)));
        } else {
            if sides_are_small && !left.is_zero() && !self.path.is_empty() {
                lines.push(format!("left = {},  right = {}", self.written(&left), self.written(&right)));
            }
            let is_unguarded = scope == Poly::one() || &right - &left == total;
            let subject = if is_unguarded { "right - left" } else { "[given]·(right - left)" };
            let expanded = is_small(&total).then(|| self.written(&total)).filter(|total| *total != sum);
            let expanded = expanded.map_or(String::new(), |total| total + " = ");
            lines.push(format!("{subject} = {expanded}{sum}{}", self.vanishing(products)));
        }
        let heading = self.heading();
        self.cases.push(Case { depth: lemmas, heading, lines });
    }

    fn absurd(&mut self, goal: Goal, products: &[Product]) {
        let (sum, total) = self.products(products);
        let heading = self.heading();
        let lines = vec![format!("impossible, as {sum} = {}{}", self.written(&total), self.vanishing(products))];
        self.cases.push(Case { depth: goal.lemmas, heading, lines });
    }
}

/// Each different factor, in order, and how often it occurs.
fn powers(factors: &[Poly]) -> Vec<(&Poly, usize)> {
    let mut powers: Vec<(&Poly, usize)> = Vec::new();
    for factor in factors {
        match powers.iter_mut().find(|(known, _)| *known == factor) {
            Some((_, exponent)) => *exponent += 1,
            None => powers.push((factor, 1)),
        }
    }
    powers
}
