//! One inequality and its proof, case by case.

use super::given;
use crate::formula::{Assumptions, Instance, Reader, Relation};
use crate::notation::{PLAIN, plain};
use crate::reserved::{steers_a_draw, without_flags};
use tickproof_algebra::terms::{Factor, Poly, Test};
use tickproof_certificate::syntax::{Comparison, Condition, Expr};
use tickproof_certificate::{Product, ProofNode, Term};
use tickproof_checker::Inequality;

/// A side is restated in each case only while it has at most this many symbols.
const LARGEST_RESTATED: usize = 40;
/// A case is headed by at most this many of its latest splits.
const LONGEST_PATH: usize = 24;

/// The proof of one inequality, in words.
pub struct Argument {
    /// What it is needed for.
    pub title: String,
    /// The facts that it starts from.
    pub given: Option<String>,
    /// What it shows.
    pub inequality: String,
    /// The leaves of its tree.
    pub cases: Vec<Case>,
}

/// A leaf of the proof, or the statement of a lemma or a law.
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
    Lemmas(Vec<Test>),
}

impl Goal {
    /// That of a subtree which is not shown.
    fn hidden() -> Self {
        Goal { scope: Poly::zero(), left: Poly::zero(), right: Poly::zero(), lemmas: 0 }
    }
}

/// The tests that a law's conclusion stands for. No conclusion is strict.
fn tests(Relation { left, comparison, right }: &Relation) -> Vec<Test> {
    let at_least = (*comparison != Comparison::AtMost).then(|| Test::new(&(left - right)));
    let at_most = (*comparison != Comparison::AtLeast).then(|| Test::new(&(right - left)));
    at_least.into_iter().chain(at_most).collect()
}

impl Argument {
    /// `None` if it is plain at sight, or about the workings of `break`, `return` or a draw.
    pub(super) fn new(title: String, inequality: &Inequality, reader: &mut Reader) -> Option<Self> {
        let [left, right] = [&inequality.low, &inequality.high].map(|side| reader.audited(side));
        let constants = left.as_constant().zip(right.as_constant());
        if left == right || constants.is_some_and(|(low, high)| low <= high) {
            return None;
        }
        let mut facts: Vec<_> = inequality.facts.iter().map(|fact| reader.audited(fact)).collect();
        let scope = reader.audit.guard(&without_flags(&inequality.given), true, &Poly::one());
        let is_after_an_exit =
            scope.is_zero() || facts.iter().any(|fact| fact.as_constant().is_some_and(|c| c.is_negative()));
        if is_after_an_exit || [&left, &right, &scope].iter().any(|term| reader.mentions(term, steers_a_draw)) {
            return None;
        }
        facts.retain(|fact| fact.as_constant().is_none());
        let [low, high] = [&left, &right].map(|side| plain(&reader.writer.expression(side)));
        // Terms that differ only in whether a norm tests `> 0` or `≥ 0` are written alike.
        if low == high {
            return None;
        }
        let facts: Vec<_> = facts.iter().map(Test::new).collect();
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
                    let term = self.reader.term(test);
                    let test = Test::new(&term);
                    // A test on a flag has become a constant.
                    open.extend(match term.as_constant() {
                        Some(value) if value.is_negative() => [then(goal, None), then(Goal::hidden(), None)],
                        Some(_) => [then(Goal::hidden(), None), then(goal, None)],
                        None => [test.negated(), test].map(|side| then(goal.clone(), Some(Assumed::Case(side)))),
                    });
                }
                ProofNode::Lemma(lemma) => {
                    let right = self.reader.term(lemma);
                    let proved = Assumed::Lemmas(vec![Test::new(&right)]);
                    let claim = self.lemma(&goal, right);
                    open.extend([then(goal, Some(proved)), then(claim, None)]);
                }
                ProofNode::Law { name, arguments } => {
                    let instance = self.reader.instance(*name, arguments);
                    self.law(&goal, &instance);
                    open.push(then(goal, Some(Assumed::Lemmas(instance.conclusions.iter().flat_map(tests).collect()))));
                    let conditions = instance.conditions.iter().map(Relation::terms).sum();
                    open.extend((0..conditions).map(|_| then(Goal::hidden(), None)));
                }
                ProofNode::Replace { atom, by } => open.push(then(self.replaced(goal, atom, by), None)),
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
        match assumed {
            Some(Assumed::Case(fact)) => {
                self.path.push(fact.clone());
                self.assumptions.assume(fact);
            }
            Some(Assumed::Lemmas(facts)) => facts.into_iter().for_each(|fact| self.assumptions.assume(fact)),
            None => {}
        }
        let [scope, left, right] = [goal.scope, goal.left, goal.right].map(|term| self.assumptions.resolve(&term));
        Goal { scope, left, right, lemmas: goal.lemmas }
    }

    /// Adds a line under the present case's heading, unless the case is not shown.
    fn remark(&mut self, goal: &Goal, kind: &str, words: impl FnOnce(&mut Self) -> String) {
        if !goal.scope.is_zero() {
            let heading = format!("{kind}, {}: {}", self.heading(), words(self));
            self.cases.push(Case { depth: goal.lemmas, heading, lines: Vec::new() });
        }
    }

    /// States a lemma, and gives its goal.
    fn lemma(&mut self, goal: &Goal, right: Poly) -> Goal {
        self.remark(goal, "lemma", |walk| format!("0  ≤  {}", walk.written(&right)));
        if goal.scope.is_zero() {
            return Goal::hidden();
        }
        Goal { scope: Poly::one(), left: Poly::zero(), right, lemmas: goal.lemmas + 1 }
    }

    fn law(&mut self, goal: &Goal, instance: &Instance) {
        self.remark(goal, &format!("law {}", instance.name), |walk| {
            let open = instance
                .conditions
                .iter()
                .filter(|condition| (&condition.left - &condition.right).as_constant().is_none());
            let conditions = walk.relations(open);
            let conclusions = walk.relations(instance.conclusions.iter());
            if conditions.is_empty() { conclusions } else { format!("{conclusions}, as {conditions}") }
        });
    }

    fn relations<'r>(&mut self, relations: impl Iterator<Item = &'r Relation>) -> String {
        let written = relations.map(|Relation { left, comparison, right }| {
            format!("{} {} {}", self.written(left), (PLAIN.comparison)(*comparison), self.written(right))
        });
        written.collect::<Vec<_>>().join(" and ")
    }

    fn replaced(&mut self, goal: Goal, atom: &Term, by: &Term) -> Goal {
        let [atom, by] = [atom, by].map(|term| self.reader.term(term));
        let Some(factor) = atom.factors().next() else { return goal };
        self.remark(&goal, "equal", |walk| format!("put {} for {}", walk.written(&by), walk.written(&atom)));
        let [scope, left, right] = [goal.scope, goal.left, goal.right].map(|term| match factor {
            Factor::Var(variable) => term.substitute(*variable, &by),
            Factor::Applied(applied) => term.replace_applied(applied, &by),
            Factor::Guarded(guarded) => term.replace_guarded(guarded.key, &by),
            Factor::Unknown(_) => term,
        });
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
        // A fact about a flag has become 0.
        let products = products.iter().map(|product| self.product(product)).filter(|(_, term)| !term.is_zero());
        let (written, summands): (Vec<_>, Vec<_>) = products.unzip();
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
