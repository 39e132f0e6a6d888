//! The steps of a derivation, as the analyzer builds them.

use super::tables::Tables;
use std::rc::Rc;
use tickproof_algebra::inequality::Node;
use tickproof_algebra::terms::{Key, Poly, Q, Spline};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::Place;
use tickproof_certificate::{Mode, Rule, Side};

/// A request for a bound on `et_mode[place](post)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Question {
    pub place: Place,
    pub mode: Mode,
    pub side: Side,
    pub post: Poly,
}

impl Question {
    pub fn about(&self, place: Place) -> Question {
        Question { place, ..self.clone() }
    }

    pub fn with_post(&self, post: Poly) -> Question {
        Question { post, ..self.clone() }
    }

    /// The upper bound on the command's cost alone.
    pub fn upper_cost(&self) -> Question {
        Question { place: self.place, mode: Mode::Cost, side: Side::Upper, post: Poly::zero() }
    }

    /// The upper bound on the expected value of `post` after the command.
    pub fn upper_value(&self, post: Poly) -> Question {
        Question { place: self.place, mode: Mode::Value, side: Side::Upper, post }
    }

    /// The bound on the command's cost alone, from this question's side.
    pub fn cost_part(&self) -> Question {
        Question { side: self.side, ..self.upper_cost() }
    }

    /// The bound on the expected value of `post`, from this question's side.
    pub fn value_part(&self, post: Poly) -> Question {
        Question { side: self.side, ..self.upper_value(post) }
    }

    /// What must be non-negative for `bound` to lie on this question's side of `truth`.
    pub fn slack(&self, truth: &Poly, bound: &Poly) -> Poly {
        match self.side {
            Side::Upper => bound - truth,
            Side::Lower => truth - bound,
        }
    }
}

/// An inequality of a step: `poly ≥ 0` wherever Γ at the point holds.
#[derive(Clone, Debug)]
pub struct Goal {
    pub point: Point,
    pub poly: Poly,
    /// Absent while `poly` has unknowns.
    pub proof: Option<Rc<[Node]>>,
}

impl Goal {
    pub fn new(point: Point, poly: Poly) -> Goal {
        Goal { point, poly, proof: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SummaryId(pub usize);

/// What a rule takes besides premises.
#[derive(Clone, Debug, Default)]
pub enum Operand {
    #[default]
    None,
    /// The factor of `frame`, or the witness of `uniform`.
    Term(Poly),
    /// The pieces of `integral`.
    Spline(Spline),
    /// The linear context of `concave`: a constant or an unknown for each premise.
    Weights(Vec<Poly>),
    /// The context of `concave` that is the smaller of its one premise and this constant.
    Ceiling(Q),
    /// The context of `concave` that is the least of its premises: the first, or the least of the others.
    Least,
    Summary(SummaryId),
    /// The summary of `recursion`, and the depth at which it is used.
    Depth {
        summary: SummaryId,
        depth: Poly,
        /// Whether the step lies outside the summary's own induction.
        is_settled: bool,
    },
    /// The box and the rows of `table`.
    Tables(Rc<Tables>),
}

#[derive(Clone, Debug)]
pub struct Step {
    pub rule: Rule,
    pub question: Question,
    pub pre: Poly,
    pub operand: Operand,
    pub premises: Vec<Rc<Step>>,
    pub goals: Vec<Goal>,
    /// Whether it, or a premise, waits for a linear program's solution.
    pub is_open: bool,
}

impl Step {
    pub fn new(rule: Rule, question: &Question, pre: Poly) -> Step {
        let (premises, goals) = (Vec::new(), Vec::new());
        Step { rule, question: question.clone(), pre, operand: Operand::None, premises, goals, is_open: false }
    }

    /// Equal for steps that conclude the same.
    pub fn judgement(&self) -> Key {
        Key::of((&self.question, &self.pre))
    }

    pub fn from(self, premises: Vec<Rc<Step>>) -> Step {
        Step { premises, ..self }
    }

    pub fn using(self, operand: Operand) -> Step {
        Step { operand, ..self }
    }

    pub fn requiring(self, goals: Vec<Goal>) -> Step {
        Step { goals, ..self }
    }
}

/// A step about a procedure's body that calls may cite.
#[derive(Clone, Debug)]
pub struct Summary {
    pub step: Rc<Step>,
    pub goals: Vec<Goal>,
}
