//! Proving that no run faults. The program that pays for its faults has the cost 0 at every command, if the supporting
//! invariants exclude each fault.

use crate::outcome::Certified;
use crate::proof::{Derivation, Goal, Operand, Question, Step, Summary, SummaryId, write_certificate};
use crate::support::Model;
use std::collections::BTreeSet;
use std::rc::Rc;
use std::time::Instant;
use tickproof_algebra::budget::{with_stack, work};
use tickproof_algebra::inequality::{Node, Prover};
use tickproof_algebra::terms::{Names, Poly};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Command, Condition, Expr, Place, Query};
use tickproof_certificate::{Certificate, Claim, Mode, Rule, Side, StatedQuery};
use tickproof_readers::Source;

/// The work for the whole proof, and its share for each command.
const LEAST_WORK: u64 = 6_000_000;
const WORK_PER_COMMAND: u64 = 20_000;
/// The work for the conditions of one hazard that are no plain inequalities.
const HAZARD_WORK: u64 = 300_000;

/// The certificate, or else the numbers of the hazards that were not excluded, in the order of their places.
pub fn prove(source: &Source, deadline: Option<Instant>) -> Result<Certificate, BTreeSet<usize>> {
    let all = || BTreeSet::from_iter(0..source.program().hazards().len());
    let metered = source.metered(&Query::Faults).expect("faults are metered");
    let program = metered.program();
    let model = || Model::new(program, Names::new(program, []), &BTreeSet::new());
    let search = || {
        let by_stronger = |open| model().strengthened().map_or(Err(open), |model| certificate(&metered, &model));
        certificate(&metered, &model()).or_else(by_stronger)
    };
    let allowance = LEAST_WORK + WORK_PER_COMMAND * program.places().len() as u64;
    let certificate = work::phase(allowance, deadline, search).map_err(|_| all())??;
    Ok(Certified::check(certificate.ok_or_else(all)?).map_err(|_| all())?.as_part())
}

fn certificate(source: &Source, model: &Model) -> Result<Option<Certificate>, BTreeSet<usize>> {
    let program = model.program;
    let ticks: Vec<_> = program.places().filter_map(|place| free_tick(model, place)).collect();
    let open: BTreeSet<_> = (0..ticks.len()).filter(|&number| ticks[number].goals[1].proof.is_none()).collect();
    if !open.is_empty() {
        return Err(open);
    }
    let zeros = Zeros { model, ticks };
    let summary = |body| Some(Summary { step: zeros.step(body), goals: vec![trivial(Point::before(body)); 2] });
    let derivation = Derivation {
        upper: Some(zeros.step(program.main())),
        summaries: program.procedures().iter().map(|procedure| summary(procedure.body)).collect(),
        ..Derivation::of(Claim::new(StatedQuery::Faults, Some("0".into()), None))
    };
    Ok(write_certificate(source, model, &derivation))
}

fn cost_of(place: Place) -> Question {
    Question { place, mode: Mode::Cost, side: Side::Upper, post: Poly::zero() }
}

/// 0 ≥ 0.
fn trivial(point: Point) -> Goal {
    Goal { point, poly: Poly::zero(), proof: Some([Node::Sum(Vec::new())].into()) }
}

/// The step by which this command pays nothing, if it is a tick. Its second goal has no proof if none was found.
fn free_tick(model: &Model, place: Place) -> Option<Rc<Step>> {
    let Command::Tick(amount @ Expr::Bracket(faults)) = &model.program[place] else { return None };
    let Condition::Not(safe) = &**faults else { return None };
    let (point, paid) = (Point::before(place), model.names.poly(amount).norm());
    let conditions = model.coin_conditions(place, safe);
    let rest = -&model.names.guard(&conditions.open, false, &Poly::one()).norm();
    let proof = work::attempt(HAZARD_WORK, || Prover::default().prove(&rest, model.invariant(point))).ok().flatten();
    let proof = proof.map(|proof| [&conditions.lemmas[..], &proof].concat().into());
    let goals = vec![trivial(point), Goal { point, poly: -&paid, proof }];
    let exact = Rc::new(Step::new(Rule::Tick, &cost_of(place), paid));
    Some(Rc::new(Step::new(Rule::Weaken, &cost_of(place), Poly::zero()).from(vec![exact]).requiring(goals)))
}

/// Writes the steps that conclude "this command pays nothing".
struct Zeros<'m> {
    model: &'m Model<'m>,
    /// In the order of their places.
    ticks: Vec<Rc<Step>>,
}

impl Zeros<'_> {
    fn step(&self, place: Place) -> Rc<Step> {
        let command = &self.model.program[place];
        let by = |rule| Step::new(rule, &cost_of(place), Poly::zero());
        let by_parts =
            |rule| by(rule).from(command.parts().into_iter().map(|part| with_stack(|| self.step(part))).collect());
        Rc::new(match command {
            _ if !self.model.effects(place).ticks => by(Rule::Zero),
            Command::Skip | Command::Halt | Command::Assume(_) | Command::Assign(..) | Command::Draw(..) => {
                by(Rule::Zero)
            }
            Command::Tick(_) => {
                return self.ticks[self.ticks.partition_point(|tick| tick.question.place < place)].clone();
            }
            Command::Sequence(_) => by_parts(Rule::Sequence),
            Command::If { .. } => by_parts(Rule::If),
            Command::Random(_) => by_parts(Rule::Random),
            Command::Demonic(..) => by_parts(Rule::Demonic),
            Command::While { .. } => by_parts(Rule::Loop).requiring(vec![trivial(Point::head(place)); 3]),
            Command::Call(callee) => by(Rule::Call).using(Operand::Summary(SummaryId(callee.0))),
        })
    }
}
