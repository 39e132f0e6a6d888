//! A precondition that excludes faults, by counterexample-guided inference: find a run that faults, reverse one
//! comparison on its path, and repeat until the program is proved safe.

use super::literal::Literal;
use super::runs::{Policy, run};
use super::safety;
use crate::analysis::{Options, quick_bound};
use crate::outcome::{AnalysisError, FaultingRun};
use crate::semantics::admitted_stores;
use crate::survey::Domain;
use std::collections::BTreeSet;
use std::time::Instant;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::Names;
use tickproof_certificate::Certificate;
use tickproof_certificate::syntax::{Condition, Expr, Place, Program, Query};
use tickproof_readers::Source;

const POLICIES: [Policy; 6] =
    [Policy::Last, Policy::First, Policy::Seeded(1), Policy::Seeded(2), Policy::Seeded(3), Policy::Seeded(4)];
/// The work for the runs from one domain, or for tracing one run.
const RUNNING_WORK: u64 = 1_000_000;
/// The work of a whole search for the bound 0, where the supporting invariants alone do not give it.
const SEARCHING_WORK: u64 = 1_000_000;
/// How many of the last comparisons on a path may be reversed.
const MOST_REVERSALS: usize = 6;
/// A precondition that takes more counterexamples than this is not simple.
const MOST_ROUNDS: usize = 12;

/// A program in which no fault has been found.
pub struct Settled {
    pub source: Source,
    /// What had to be assumed for that.
    pub precondition: Option<String>,
    /// That no run faults, if there is a hazard and this was proved.
    pub proof: Option<Certificate>,
}

pub fn settle(source: &Source, deadline: Option<Instant>) -> Result<Settled, AnalysisError> {
    let program = source.program();
    let as_given = |proof| Ok(Settled { source: source.clone(), precondition: None, proof });
    if program.hazards().is_empty() {
        return as_given(None);
    }
    if let Ok(proof) = safety::prove(source, deadline) {
        return as_given(Some(proof));
    }
    let mut refinement = Refinement { program, names: Names::new(program, []), deadline, literals: Vec::new() };
    let Some(first) = refinement.survey(&[]).fault else { return as_given(by_search(source, deadline)) };
    let error = |(run, _): Counterexample| AnalysisError::Fault(run.into());
    let faulty = refinement.exclude(first.clone()).map_err(error)?;
    let precondition = Vec::from_iter(refinement.literals.iter().map(|it| it.text(&refinement.names))).join(" && ");
    let source = source.assuming(&precondition).map_err(|_| error(first.clone()))?;
    let proof = match safety::prove(&source, deadline) {
        Ok(proof) => Some(proof),
        Err(open) => {
            let is_open = |(number, place)| open.contains(&number) && faulty.contains(place);
            let proof = by_search(&source, deadline);
            if proof.is_none() && program.hazards().keys().enumerate().any(is_open) {
                return Err(error(first));
            }
            proof
        }
    };
    Ok(Settled { source, precondition: Some(precondition), proof })
}

fn by_search(source: &Source, deadline: Option<Instant>) -> Option<Certificate> {
    let certified = quick_bound(source, &Query::Faults, &Options::default(), SEARCHING_WORK, deadline)?;
    certified.theorem().open_hazards().next().is_none().then(|| certified.as_part())
}

type Counterexample = (FaultingRun, Policy);

/// What the runs from one domain show.
#[derive(Default)]
struct Survey {
    /// The fault from the smallest store.
    fault: Option<Counterexample>,
    /// The hazards that some run passes without ever faulting at them.
    passed: BTreeSet<Place>,
}

struct Refinement<'p> {
    program: &'p Program,
    names: Names,
    deadline: Option<Instant>,
    literals: Vec<Literal>,
}

impl Refinement<'_> {
    /// Adds literals until no fault is found, and gives the hazards at which there were some. Otherwise it gives a run
    /// that no literal excludes.
    fn exclude(&mut self, first: Counterexample) -> Result<BTreeSet<Place>, Counterexample> {
        let (mut counterexample, mut faulty) = (first.clone(), BTreeSet::new());
        for _ in 0..MOST_ROUNDS {
            faulty.insert(counterexample.0.place);
            // A condition that only keeps runs away from the hazard would hide the mistake.
            let helps = |literal: Literal| {
                let weaker = self.literals.iter().filter(|earlier| !literal.implies(earlier)).cloned();
                let literals: Vec<_> = weaker.chain([literal.clone()]).collect();
                let survey = self.survey(&literals);
                survey.passed.is_superset(&faulty).then_some((literals, survey.fault))
            };
            let Some((literals, next)) = self.reversals(&counterexample).into_iter().find_map(helps) else {
                return Err(counterexample);
            };
            self.literals = literals;
            let Some(next) = next else { return Ok(faulty) };
            counterexample = next;
        }
        Err(first)
    }

    /// The conditions that would turn the run away, the latest first.
    fn reversals(&self, (fault, policy): &Counterexample) -> Vec<Literal> {
        let mut literals = Vec::new();
        let _ = work::phase(RUNNING_WORK, self.deadline, || {
            let path = run(self.program, &fault.start, *policy, Some(&self.names)).path;
            let all = path.iter().rev().flat_map(|(gap, it)| Literal::reversals(gap, *it, &fault.start, &self.names));
            for literal in all {
                if literals.len() < MOST_REVERSALS && !literals.iter().any(|later| literal.implies(later)) {
                    literals.push(literal);
                }
            }
        });
        literals
    }

    fn survey(&self, literals: &[Literal]) -> Survey {
        let condition = |literal: &Literal| match Expr::parse(&format!("[{}]", literal.text(&self.names))) {
            Ok(Expr::Bracket(condition)) => *condition,
            _ => Condition::Constant(false),
        };
        let conditions: Vec<_> = literals.iter().map(condition).collect();
        let domain = Domain::of(self.program).and(&conditions);
        let stores = admitted_stores(self.program, &domain);
        let mut survey = Survey::default();
        // What the runs have shown stands when the work runs out.
        let _ = work::phase(RUNNING_WORK, self.deadline, || {
            for store in stores {
                for policy in POLICIES {
                    let mut run = run(self.program, &store, policy, None);
                    run.passed.retain(|place| run.fault.as_ref().is_none_or(|fault| fault.place != *place));
                    survey.passed.extend(run.passed);
                    survey.fault = survey.fault.take().or(run.fault.map(|fault| (fault, policy)));
                    if survey.fault.is_some()
                        && (literals.is_empty() || survey.passed.len() == self.program.hazards().len())
                    {
                        return;
                    }
                    if !run.has_chosen {
                        break;
                    }
                }
            }
        });
        survey
    }
}
