//! Upper bounds on a cycle.

use super::advice::advice;
use super::engine::Engine;
use crate::inference::answer::{Answer, Declined, Found, Stop};
use crate::inference::cycle::Cycle;
use crate::inference::generators::claim::CLAIM;
use crate::inference::generators::increments::INCREMENTS;
use crate::inference::generators::periods::PERIODS;
use crate::inference::generators::phases::PHASES;
use crate::inference::generators::powers::{POWERS, SOLVED_POWERS};
use crate::inference::generators::records::RECORDS;
use crate::inference::generators::recurrences::RECURRENCES;
use crate::inference::generators::ruin::RUIN;
use crate::inference::generators::scales::SCALES;
use crate::inference::generators::sums::SUMS;
use crate::inference::generators::thresholds::THRESHOLDS;
use crate::inference::generators::{Basis, Candidate, Generator, Proposal};
use crate::inference::induction::{Template, aim_for, by_minimum_of_counters, fit_inner_loops, prove_invariant};
use crate::inference::search::{Aim, search};
use crate::inference::simplify::simplified;
use crate::inference::templates::{Detail, Objective, VERY_LOOSE, typical_for};
use crate::inference::trace::{show_question, show_term};
use crate::proof::Step;
use std::rc::Rc;
use tickproof_algebra::linear::Spread;
use tickproof_algebra::terms::{Poly, Test};
use tickproof_certificate::syntax::{Command, Distribution, Place};
use tickproof_certificate::{Mode, Side};
use tracing::{Level, debug, debug_span, enabled};

/// These say what kind of function the bound is. They go before the plain template, unless they must solve inner loops.
const LEADING: [Generator; 8] = [CLAIM, RECURRENCES, RUIN, RECORDS, SCALES, PERIODS, SUMS, POWERS];
/// These mend a plain template that is far off.
const MENDING: [Generator; 3] = [INCREMENTS, PHASES, THRESHOLDS];
/// With so many inner loops that work on the outer one's state, piecewise templates get too large.
const MANY_ENTANGLED_LOOPS: usize = 3;

pub(super) fn upper_bound(cycle: &Cycle) -> Answer {
    let (cx, question) = (cycle.cx, &cycle.question);
    let _span = debug_span!("question", "{}", show_question(cx, question)).entered();
    let mut engine = Engine::new(cycle);
    let plain = match engine.wants_more().then(|| plain_basis(cycle)) {
        Some(Ok(plain)) => plain,
        // An inner loop that has no bound by itself has none in company either.
        Some(Err(stop)) => {
            engine.run("a round", || Err(stop.clone().into()));
            return engine.conclude(|| Err(stop));
        }
        None => Basis::default(),
    };
    let added = plain.sources.first().cloned().unwrap_or_default();
    let by_polynomials = |engine: &mut Engine| {
        if let Some(minimum) = engine.wants_more().then(|| by_minimum_of_counters(cycle, &added)).flatten() {
            engine.run("a minimum", || minimum);
        }
        engine.offer("polynomials", || Ok(by_plain_template(cycle, &plain)?));
    };
    let (mut optional, mut tried) = (Vec::new(), Vec::new());
    if cycle.is_entangled() {
        by_polynomials(&mut engine);
    }
    for generator in &LEADING {
        for proposal in engine.proposals(generator, &added) {
            tried.extend(if let Proposal::Template(basis) = &proposal {
                Some((generator.name, basis.clone()))
            } else {
                None
            });
            match proposal {
                // A polynomial bound on a value can be far off with no slack to show it.
                Proposal::Template(basis) if basis.is_optional => match question.mode {
                    _ if is_summed_elsewhere(cycle, &basis) => {}
                    Mode::Value if !cx.refines() => {}
                    Mode::Value => engine.offer(generator.name, || by_basis(cycle, basis)),
                    Mode::Cost => optional.push((generator.name, basis)),
                },
                proposal => engine.offer(generator.name, || by_proposal(cycle, proposal)),
            }
        }
    }
    if !cycle.is_entangled() {
        by_polynomials(&mut engine);
    }
    for (name, basis) in optional {
        engine.offer(name, || by_basis(cycle, basis));
    }
    let is_far_off = |engine: &Engine| engine.best().is_none_or(|best| !best.has_slack_within(VERY_LOOSE));
    for generator in &MENDING {
        for proposal in if is_far_off(&engine) { engine.proposals(generator, &added) } else { Vec::new() } {
            engine.offer(generator.name, || by_proposal(cycle, proposal));
        }
    }
    tried.dedup_by_key(|(name, _)| *name);
    if tried.len() > 1 && is_far_off(&engine) {
        let atoms = tried.into_iter().flat_map(|(_, basis)| basis.atoms).collect();
        engine.offer("all atoms together", || by_basis(cycle, Basis::matching(&added).with_atoms(atoms)));
    }
    if enabled!(Level::DEBUG) && is_far_off(&engine) {
        advice(|| cycle.clone()).iter().for_each(|line| debug!("{line}"));
    }
    engine
        .conclude(|| by_plain_template(cycle, &plain))
        .or_else(|stop| by_powers(cycle, &SOLVED_POWERS, &added).ok_or(stop))
}

/// The first bound with the powers of this generator.
pub(super) fn by_powers(cycle: &Cycle, generator: &Generator, added: &Poly) -> Option<Rc<Step>> {
    let proposals = cycle.cx.memory.agenda.attempt(|| (generator.propose)(cycle, added))?;
    proposals.into_iter().find_map(|proposal| Some(by_proposal(cycle, proposal).ok()?.step))
}

fn plain_basis(cycle: &Cycle) -> Result<Basis, Stop> {
    let may_probe = cycle.cx.strategy.modular || cycle.inner_cycles().next().is_none();
    match may_probe.then(|| cycle.added()) {
        Some(Ok(added)) => Ok(Basis::matching(&added)),
        Some(Err(Stop::Hint(..))) | None => Ok(Basis { is_partial: true, ..Basis::default() }),
        Some(Err(stop)) => Err(stop),
    }
}

fn by_proposal(cycle: &Cycle, proposal: Proposal) -> Result<Found, Declined> {
    match proposal {
        Proposal::Template(basis) => by_basis(cycle, basis),
        Proposal::Candidate(Candidate { invariant, rounds }) => {
            let step = cycle.cx.memory.agenda.attempt(|| prove_invariant(cycle, &invariant).ok()).flatten();
            let step =
                step.ok_or_else(|| Declined::because(format!("{} is not proved", show_term(cycle.cx, &invariant))))?;
            Ok(Found { slack: slack(cycle, &step, &rounds).filter(|_| cycle.peers().is_empty()), step })
        }
    }
}

fn by_basis(cycle: &Cycle, basis: Basis) -> Result<Found, Declined> {
    let terms = || basis.atoms.iter().chain(&basis.extras).map(|term| show_term(cycle.cx, term)).collect::<Vec<_>>();
    let _span = debug_span!("atoms", "with {}", terms().join(", ")).entered();
    let (aim, template) = (aim_for(&basis, None), Template::new(cycle, basis));
    let found = search(cycle.cx, &cycle.question, aim, &|system| template.step(system));
    let found = found.map_err(|_| Declined::because("no template with those terms fits"))?;
    // Where no atom has helped, the finer polynomial templates must get their turn.
    let given = cycle.post.applications();
    let has_helped =
        aim.limit == Some((1, Detail::Guard)) || found.step.pre.applications().iter().any(|atom| !given.contains(atom));
    Ok(if has_helped { found } else { Found { slack: None, ..found } })
}

/// What a round gives away, times the rounds that are left, as a share of the bound.
fn slack(cycle: &Cycle, step: &Step, rounds: &Poly) -> Option<f64> {
    let (inside, given_away) = (&cycle.inside, &step.pre - &step.premises[0].pre);
    let halves = given_away.tests().into_iter().flat_map(|test| [inside.and(&test), inside.and(&test.negated())]);
    let spreads = [Spread::Medium(0), Spread::Medium(1)];
    let samples = halves.chain([inside.clone()]).flat_map(|part| part.samples(&spreads, cycle.effects.unit()));
    let losses = samples.filter(|sample| !sample.of(&cycle.running).is_zero()).map(|sample| {
        let value = |term: &Poly| sample.of(term).to_f64();
        value(&given_away) * value(rounds) / value(&step.pre)
    });
    losses.reduce(f64::max)
}

fn by_plain_template(cycle: &Cycle, basis: &Basis) -> Result<Found, Stop> {
    let model = cycle.model();
    let reads_carried = |&inner: &Place| {
        let read = model.program[inner].operands().into_iter().flat_map(|operand| operand.variables());
        read.map(|name| model.names.var(&name)).any(|variable| cycle.carried().any(|x| x == variable))
    };
    let first = match cycle.inner_cycles().filter(reads_carried).count() {
        MANY_ENTANGLED_LOOPS.. => Some(Detail::Norms),
        _ => (!cycle.question.post.is_zero() && !cycle.effects.may_halt).then_some(Detail::Additive),
    };
    let template = Template::new(cycle, basis.clone());
    let found = search(cycle.cx, &cycle.question, Aim { first, ..Aim::default() }, &|system| template.step(system))?;
    Ok(minimum_with_counter(cycle, &found.step, &template).map_or(found, |step| Found { step, slack: None }))
}

/// A cycle that now and then stops early has a constant bound, but one that its counter may beat
/// by far. The minimum of two invariants is one too.
fn minimum_with_counter(cycle: &Cycle, constant: &Step, template: &Template) -> Option<Rc<Step>> {
    let (cx, question) = (cycle.cx, &cycle.question);
    let is_far = |test: &Test| cycle.inside.range(&test.margin()).1.is_none();
    let added = &constant.pre - &cycle.post;
    let is_level = || typical_for(cx.model, question, &[&cycle.running]).is_level(&added);
    if added.degree() > 1 || !cycle.exits.iter().any(is_far) || !is_level() || !cx.refines() {
        return None;
    }
    let objective = Objective { ignores_large_stores: true, ..Objective::default() };
    let counted = search(cx, question, Aim { objective, ..Aim::default() }, &|system| template.step(system)).ok()?.step;
    let least = simplified(&counted.pre.min(&constant.pre), cx.model.invariant(cycle.head));
    let gain = typical_for(cx.model, question, &[&counted.pre, &constant.pre]).gain(Side::Upper, &least, &constant.pre);
    (gain.usual > VERY_LOOSE).then(|| fit_inner_loops(cycle, &least).ok())?
}

/// Whether another loop, a recursion or a wide draw would have to sum the atoms, which a polynomial spares them.
pub(super) fn is_summed_elsewhere(cycle: &Cycle, basis: &Basis) -> bool {
    let (model, own) = (cycle.model(), cycle.question.place);
    let exponents = basis.atoms.iter().flat_map(Poly::applications).filter_map(|atom| atom.arguments.get(1).cloned());
    let counters = exponents.flat_map(|exponent| exponent.variables()).collect();
    let is_in_procedure = model.program.procedures().iter().any(|p| model.effects(p.body).commands.contains(&own));
    model.program.places().filter(|place| !cycle.effects.commands.contains(place)).any(|place| {
        let sums = match &model.program[place] {
            Command::While { .. } => place < own || is_in_procedure || model.effects(place).commands.contains(&own),
            Command::Call(callee) => model.is_recursive(*callee) && model.program[*callee].body != own,
            Command::Draw(_, Distribution::Uniform(..) | Distribution::Continuous(..)) => true,
            _ => false,
        };
        sums && !model.effects(place).assigned.is_disjoint(&counters)
    })
}
