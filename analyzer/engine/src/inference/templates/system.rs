//! One linear program: the unknowns and inequalities of a derivation that is still open.

use super::effort::{Detail, Effort};
use crate::proof::{Goal, SummaryId};
use crate::support::Model;
use std::collections::BTreeMap;
use tickproof_algebra::budget::work;
use tickproof_algebra::inequality::Opaque;
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Factor, Key, Poly, Test, Unknown};
use tickproof_certificate::Mode;
use tickproof_certificate::syntax::Place;

/// A linear program with more unknowns than this would not be solved within its allowance.
const MOST_UNKNOWNS: u32 = 2_500;

/// The template whose value the objective measures.
pub struct Target {
    /// The regions on which it is one polynomial.
    pub pieces: Vec<Region>,
    /// Their least value at a store is about the number of iterations that are left.
    pub distances: Vec<Poly>,
}

/// The summaries that are being sought together: one question, of procedures that call each other.
#[derive(Clone)]
pub struct Recursion {
    pub post: Poly,
    pub mode: Mode,
    /// From below, the depth at which the calls of the body at hand use the summaries.
    pub depth: Option<Poly>,
    /// For each procedure's body, its summary's number and bound.
    pub assumed: BTreeMap<Place, (SummaryId, Poly)>,
}

/// What has been collected for one linear program.
pub struct System {
    pub effort: Effort,
    /// The degree of the first template, which those inside it must keep up with.
    pub degree: usize,
    pub opaque: Opaque,
    pub target: Option<Target>,
    pub recursion: Option<Recursion>,
    /// A fixed bound that must be met. Every loop then joins this program, and may borrow its shape.
    pub prescribed: Option<Poly>,
    /// Further splits for one loop's template, where a claim needs a finer one.
    pub refinement: Option<(Place, Vec<Test>)>,
    /// The summaries that have this program's unknowns.
    pub summaries: Vec<SummaryId>,
    /// The inequalities that say that a template is kept by a step.
    pub inductive: Vec<Key>,
    /// Set when a rule has given away something that no inequality's slack shows.
    pub hidden_slack: bool,
    /// Set while sketching a lower invariant, whose steps are not kept: loops may then be negative.
    pub ignores_signs: bool,
    /// Set while measuring a cycle: no inequality is proved, and the mean of a draw is exact even if it is a quotient.
    pub is_probe: bool,
    pub(super) unknowns: u32,
    pub(super) goals: Vec<(Goal, Opaque)>,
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
            refinement: None,
            summaries: Vec::new(),
            inductive: Vec::new(),
            hidden_slack: false,
            ignores_signs: false,
            is_probe: false,
            unknowns: 0,
            goals: Vec::new(),
        }
    }

    /// One whose steps are thrown away.
    pub fn probe() -> System {
        System { is_probe: true, ignores_signs: true, ..System::new(Effort::LEAST) }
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

    /// The numbers of unknowns, pieces and inequalities.
    pub fn size(&self) -> (u32, usize, usize) {
        (self.unknowns, self.target.as_ref().map_or(0, |target| target.pieces.len()), self.goals.len())
    }

    /// Whether the command may call a procedure whose summary is still being sought.
    pub fn assumes_summary_in(&self, model: &Model, place: Place) -> bool {
        let Some(recursion) = &self.recursion else { return false };
        model.effects(place).calls.iter().any(|&callee| recursion.assumed.contains_key(&model.program[callee].body))
    }
}
