//! One linear program: the unknowns and inequalities of a derivation that is still open.

use super::recursion::Recursion;
use super::search::Effort;
use super::{Analyzer, Answer, Stop};
use crate::algebra::{Factor, Key, Poly, Q, Unknown};
use crate::inequality::{Constraints, Opaque, Prover};
use crate::linear::{Affine, Region, Sample, Spread};
use crate::proof::{Goal, Operand, Step, Summary, SummaryId};
use crate::support::Model;
use crate::work;
use std::rc::Rc;
use tickproof_certificate::flow::Point;
use tickproof_certificate::{Rule, Side};

/// A linear program with more unknowns than this would not be solved within its allowance.
const MOST_UNKNOWNS: u32 = 2_500;

/// The template whose value the objective measures.
pub struct Target {
    /// The regions on which it is one polynomial.
    pub pieces: Vec<Region>,
    /// Their least value at a store is about the number of iterations that are left.
    pub distances: Vec<Poly>,
}

pub struct System {
    pub effort: Effort,
    /// The degree of the first template, which those inside it must keep up with.
    pub degree: usize,
    pub opaque: Opaque,
    pub target: Option<Target>,
    pub recursion: Option<Recursion>,
    /// A fixed bound that must be met. Every loop then joins this program, and may borrow its shape.
    pub prescribed: Option<Poly>,
    /// The summaries that have this program's unknowns.
    pub summaries: Vec<SummaryId>,
    /// The points whose inequalities say that a template is kept by a step.
    pub inductive: Vec<Key>,
    /// Set when a rule has given away something that no inequality's slack shows.
    pub hidden_slack: bool,
    unknowns: u32,
    goals: Vec<(Goal, Opaque)>,
}

/// The unknowns' values, and how good they are.
pub struct Solution {
    pub values: Vec<Q>,
    /// Typical initial stores with their weights, for comparing bounds.
    pub samples: Vec<(Sample, Q)>,
    /// A rough estimate of the share of the bound that is slack.
    pub looseness: f64,
}

impl System {
    pub fn new(effort: Effort) -> System {
        System {
            effort,
            degree: 0,
            opaque: Opaque::default(),
            target: None,
            recursion: None,
            prescribed: None,
            summaries: Vec::new(),
            inductive: Vec::new(),
            hidden_slack: false,
            unknowns: 0,
            goals: Vec::new(),
        }
    }

    pub fn unknown(&mut self) -> Factor {
        self.unknowns += 1;
        if self.unknowns > MOST_UNKNOWNS {
            work::abandon();
        }
        Factor::Unknown(Unknown(self.unknowns - 1))
    }

    pub fn require(&mut self, goal: Goal) {
        self.goals.push((goal, self.opaque.clone()));
    }

    /// Equal for systems with the same inequalities, which need solving only once.
    pub fn fingerprint(&self) -> Key {
        Key::of(self.goals.iter().map(|(goal, _)| (goal.point, &goal.poly)).collect::<Vec<_>>())
    }

    /// The values that make the step's bound best at typical stores, and nowhere above `ceiling` there.
    pub fn solve(&self, model: &Model, step: &Step, ceiling: Option<&Poly>) -> Option<Solution> {
        let mut constraints = Constraints::new(self.unknowns as usize);
        let mut slacks = Vec::new();
        for (goal, opaque) in &self.goals {
            let is_inductive = self.inductive.contains(&goal.poly.key());
            let inspect =
                |slack: &Poly, case: &Region| slacks.extend(is_inductive.then(|| (slack.clone(), case.clone())));
            constraints.require(&goal.poly, model.invariant(goal.point), opaque, inspect).ok()?;
        }
        let mut program = constraints.program;
        let weighted = self.objective_samples(model.invariant(Point::before(step.question.place)));
        let mut objective = Vec::new();
        for (sample, weight, _) in &weighted {
            // A bound that branches on its unknowns is no objective; any solution will do there.
            let value = step.pre.evaluate(|variable| sample.value(variable));
            if let Some(row) = ceiling.and_then(|ceiling| Affine::new(&(&Poly::from(sample.of(ceiling)) - &value))) {
                program.require_non_negative(row);
            }
            objective.extend(Affine::new(&value).map(|_| value.scale(weight)));
        }
        let objective =
            Poly::from_iter(objective.into_iter().sum::<Poly>().split_constant().1.iter().cloned()).primitive().1;
        let objective = if step.question.side == Side::Upper { objective } else { -&objective };
        let values = program.minimise(Affine::new(&objective)?)?;
        let samples: Vec<_> =
            weighted.into_iter().filter(|sample| sample.2).map(|(sample, weight, _)| (sample, weight)).collect();
        let looseness = self.looseness(&slacks, &values, mean(&step.pre.instantiate(&values), &samples));
        Some(Solution { values, samples, looseness })
    }

    /// Stores with weights, and whether each is a typical initial one. Stores that only later
    /// iterations reach just break ties.
    fn objective_samples(&self, entry: &Region) -> Vec<(Sample, Q, bool)> {
        let mut weighted = Vec::new();
        for piece in self.target.iter().flat_map(|target| &target.pieces) {
            let initial: Region = piece.tests().chain(entry.tests()).collect();
            let weight = |sample: &Sample| Q::from(if sample.has_negative_values() { 1 << 12 } else { 1 << 16 });
            let typical = initial.samples(&[Spread::Large(0), Spread::Large(1), Spread::Large(2)]);
            weighted.extend(typical.into_iter().map(|sample| (sample.clone(), weight(&sample), true)));
            let lopsided = initial.samples(&[Spread::Mixed(0), Spread::Mixed(1), Spread::Corner]);
            weighted.extend(lopsided.into_iter().map(|sample| (sample.clone(), weight(&sample), false)));
            if initial != *piece {
                weighted.extend(piece.samples(&[Spread::Large(0)]).into_iter().map(|sample| (sample, Q::ONE, false)));
            }
        }
        weighted
    }

    /// The largest slack of a case, times the iterations that may be spent in it, over the bound.
    fn looseness(&self, slacks: &[(Poly, Region)], values: &[Q], bound: f64) -> f64 {
        let distances = self.target.as_ref().map_or(&[][..], |target| &target.distances);
        let losses = slacks.iter().filter_map(|(slack, case)| {
            let slack = Some(slack.instantiate(values)).filter(|slack| !slack.is_zero())?;
            let sample = case.samples(&[Spread::Large(0)]).pop()?;
            let steps = distances.iter().map(|distance| sample.of(distance).to_f64().abs()).reduce(f64::min);
            Some(sample.of(&slack).to_f64() * (1.0 + steps.unwrap_or(0.0)))
        });
        let loss = losses.fold(0.0, f64::max);
        match self.hidden_slack {
            true => 1.0,
            false if loss > 0.0 => loss / bound.abs(),
            false => 0.0,
        }
    }
}

/// The weighted mean of a polynomial's values.
pub fn mean(poly: &Poly, samples: &[(Sample, Q)]) -> f64 {
    let total: f64 = samples.iter().map(|(sample, weight)| sample.of(poly).to_f64() * weight.to_f64()).sum();
    total / samples.iter().map(|(_, weight)| weight.to_f64()).sum::<f64>().max(1.0)
}

impl Analyzer<'_> {
    pub(super) fn system(&mut self) -> &mut System {
        self.system.as_mut().expect("templates are built only while a linear program is collected")
    }

    /// The step, and the summaries that it cites, with the unknowns filled in and all proofs found.
    pub(super) fn close(&mut self, step: &Rc<Step>, summaries: &[SummaryId], values: &[Q]) -> Answer {
        for id in summaries {
            if let Some(Summary { step, goals }) = self.summaries[id.0].take() {
                let goals = self.close_goals(&goals, &step, values)?;
                self.summaries[id.0] = Some(Summary { step: self.close_step(&step, values)?, goals });
            }
        }
        self.close_step(step, values)
    }

    fn close_step(&mut self, open: &Rc<Step>, values: &[Q]) -> Answer {
        if !open.is_open {
            return Ok(open.clone());
        }
        let question = open.question.with_post(open.question.post.instantiate(values));
        let mut step = Step::new(open.rule, &question, open.pre.instantiate(values));
        let (mut premises, mut goals) = (open.premises.clone(), open.goals.clone());
        step.operand = match &open.operand {
            Operand::Term(term) => Operand::Term(term.instantiate(values)),
            Operand::Weights(weights) => {
                let mut weights: Vec<_> = weights.iter().map(|weight| weight.instantiate(values)).collect();
                // A premise of weight 0 would only add to the certificate.
                while let Some(unused) = weights.iter().position(Poly::is_zero).filter(|_| weights.len() > 1) {
                    (_, _, _) = (weights.remove(unused), premises.remove(unused), goals.remove(unused));
                }
                Operand::Weights(weights)
            }
            other => other.clone(),
        };
        step.premises = premises.iter().map(|premise| self.close_step(premise, values)).collect::<Result<_, _>>()?;
        if step.rule == Rule::Weaken && step.premises[0].question == question && step.premises[0].pre == step.pre {
            return Ok(step.premises.remove(0));
        }
        step.goals = self.close_goals(&goals, open, values)?;
        if step.rule == Rule::Loop && question.side == Side::Lower {
            self.add_witness(&mut step)?;
        }
        self.complete(step)
    }

    fn close_goals(&self, goals: &[Goal], step: &Step, values: &[Q]) -> Result<Vec<Goal>, Stop> {
        let closed = goals.iter().map(|goal| {
            if goal.proof.is_some() {
                return Ok(goal.clone());
            }
            let poly = goal.poly.instantiate(values);
            let proof = Prover::guided_by(&goal.poly).prove(&poly, self.model.invariant(goal.point));
            work::check()?;
            Ok(Goal { point: goal.point, poly, proof: Some(proof.ok_or(Stop::Defeated(step.question.place))?.into()) })
        });
        closed.collect()
    }
}
