//! One linear program: the unknowns and inequalities of a derivation that is still open.

use super::Analyzer;
use super::effort::{Detail, Effort};
use super::quality::{Share, Typical, weight};
use super::recursion::Recursion;
use super::search::Aim;
use crate::algebra::{Factor, Key, Poly, Q, Unknown};
use crate::inequality::{Constraints, Opaque};
use crate::linear::{Affine, Region, Sample, Spread};
use crate::proof::{Goal, Step, SummaryId};
use crate::support::Model;
use crate::work;
use tickproof_certificate::Side;
use tickproof_certificate::flow::Point;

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
    /// The inequalities that say that a template is kept by a step.
    pub inductive: Vec<Key>,
    /// Set when a rule has given away something that no inequality's slack shows.
    pub hidden_slack: bool,
    /// Set while sketching a lower invariant, whose steps are not kept: loops may then be negative.
    pub ignores_signs: bool,
    unknowns: u32,
    goals: Vec<(Goal, Opaque)>,
}

/// The unknowns' values, and how good they are.
pub struct Solution {
    pub values: Vec<Q>,
    /// The step's bound with those values.
    pub bound: Poly,
    pub typical: Typical,
    /// A rough estimate of how much of the bound is slack.
    pub looseness: Share,
}

/// The stores at which the objective measures a bound.
struct Samples {
    typical: Typical,
    /// Initial stores with some small values, which pin down the lower-order terms.
    lopsided: Vec<Sample>,
    /// Stores that only later iterations reach. They just break ties.
    later: Vec<Sample>,
}

impl Samples {
    fn without_large(self) -> Samples {
        Samples { typical: self.typical.without_large(), lopsided: Vec::new(), ..self }
    }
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
            ignores_signs: false,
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
        let goals: Vec<_> = self.goals.iter().map(|(goal, _)| (goal.point, &goal.poly)).collect();
        let uses_gaps = self.effort.detail == Detail::Signs && goals.iter().any(|(_, goal)| goal.degree() > 1);
        Key::of((goals, uses_gaps))
    }

    /// The values that make the step's bound best at typical stores, and nowhere above the ceiling there.
    pub fn solve(&self, model: &Model, step: &Step, Aim { ceiling, modest, .. }: Aim) -> Option<Solution> {
        let mut constraints = Constraints::new(self.unknowns as usize, self.effort.detail == Detail::Signs);
        let mut slacks = Vec::new();
        for (goal, opaque) in &self.goals {
            let (is_inductive, region) = (self.inductive.contains(&goal.poly.key()), model.invariant(goal.point));
            let inspect = |slack: &Poly, case: &Region| {
                slacks.extend(is_inductive.then(|| (slack.clone(), case.clone(), region)))
            };
            constraints.require(&goal.poly, region, opaque, inspect).ok()?;
        }
        let (mut program, place) = (constraints.program, step.question.place);
        let samples = self.objective_samples(model.invariant(Point::before(place)), model.effects(place).unit());
        let Samples { typical, lopsided, later } = if modest { samples.without_large() } else { samples };
        // A value that branches on its unknowns is no objective; any solution will do there.
        let value = |sample: &Sample| {
            Some(step.pre.evaluate(|variable| sample.value(variable))).filter(|value| Affine::new(value).is_some())
        };
        // The ceiling holds on entry only. Without it a lower bound has no greatest value.
        let mut objective: Vec<_> = later.iter().filter(|_| ceiling.is_none()).filter_map(value).collect();
        for sample in typical.samples().chain(&lopsided) {
            let Some(value) = value(sample) else { continue };
            if let Some(ceiling) = ceiling {
                program.require_non_negative(Affine::new(&(&Poly::from(sample.of(ceiling)) - &value))?);
            }
            objective.push(value.scale(&weight(sample)));
        }
        let objective =
            objective.into_iter().sum::<Poly>().partition(|monomial, _| !monomial.is_empty()).0.primitive().1;
        let objective = if step.question.side == Side::Upper { objective } else { -&objective };
        let values = program.minimise(Affine::new(&objective)?)?;
        let (bound, is_carried) = (step.pre.instantiate(&values), |x| model.is_live(Point::before(place), x));
        let looseness = self.looseness(&slacks, &values, &typical, typical.mean(&bound), is_carried);
        Some(Solution { values, bound, typical, looseness })
    }

    fn objective_samples(&self, entry: &Region, unit: i64) -> Samples {
        let mut samples = Samples { typical: Typical::new(unit), lopsided: Vec::new(), later: Vec::new() };
        for piece in self.target.iter().flat_map(|target| &target.pieces) {
            let initial: Region = piece.tests().chain(entry.tests()).collect();
            samples.typical.add(&initial);
            samples.lopsided.extend(initial.samples(&[Spread::Mixed(0), Spread::Mixed(1), Spread::Corner], unit));
            if initial != *piece {
                samples.later.extend(piece.samples(&[Spread::Medium(0)], unit));
            }
        }
        samples
    }
}

impl Analyzer<'_> {
    pub(super) fn system(&mut self) -> &mut System {
        self.system.as_mut().expect("templates are built only while a linear program is collected")
    }
}
