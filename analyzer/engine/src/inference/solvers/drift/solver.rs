//! The solver itself: the sum as it stands if that is an invariant, else a template of its atoms.

use super::chain::{Total, total};
use super::pace::{Pace, paces, projected_post, running_region};
use super::witness::add_witness;
use crate::inference::answer::{Answer, Found};
use crate::inference::context::{Context, Scope};
use crate::inference::rules::{Loop, complete, loop_rule, settle};
use crate::inference::solvers::polynomial::upper_with_atoms;
use crate::inference::solvers::solver::{Declined, Problem, Solver, Subject};
use crate::inference::templates::{NEGLIGIBLE, gain};
use crate::inference::trace::show_term;
use crate::proof::{Question, Step};
use tickproof_algebra::budget::work;
use tickproof_algebra::linear::Spread;
use tickproof_algebra::terms::Poly;
use tickproof_certificate::syntax::{Command, Distribution};
use tickproof_certificate::{Mode, Side};
use tracing::debug;

/// The work for finding the paces, for proving one sum, and for all templates together.
const PACE_WORK: u64 = 1_000_000;
const SUM_WORK: u64 = 2_500_000;
const TEMPLATE_WORK: u64 = 3_000_000;

/// The highest degree of the polynomial that multiplies an atom, beyond that of the loop's costs.
const EXTRA_DEGREE: usize = 1;

/// Bounds a loop by quotients and harmonic numbers. It has two turns among the solvers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Drift {
    /// For a loop with quotients or parameters, where no polynomial is likely to be tight.
    Early,
    /// For any other loop, once polynomials have failed or left slack.
    Late,
}

impl Solver for Drift {
    fn name(&self) -> &'static str {
        "drift"
    }

    fn solve(&self, problem: &Problem) -> Result<Found, Declined> {
        let (cx, Subject::Loop(the_loop)) = (problem.cx, problem.subject) else {
            return Err(Declined::because("it is no loop"));
        };
        // A template that bounds the mean of a draw loses what no inequality's slack shows.
        let is_slack_hidden = *self == Drift::Late && has_varying_range(cx, the_loop) && cx.refines();
        if !is_slack_hidden {
            problem.unless_settled()?;
        }
        if (*self == Drift::Early) != is_fractional(cx, the_loop) {
            return Err(Declined::because("this is not its turn"));
        }
        let paces = work::attempt(PACE_WORK, || paces(cx, the_loop)).unwrap_or_default();
        let mut totals: Vec<_> = paces.iter().map(|pace| (pace, total(pace, &pace.rate, the_loop.effects))).collect();
        totals.retain(|(_, total)| *self == Drift::Early || total.atoms.iter().any(Poly::has_applications));
        if totals.is_empty() {
            return Err(Declined::because("no distance shrinks at a rate that is a quotient"));
        }
        if let Some((pace, total)) = totals.first_mut()
            && let Some(post) = projected_post(cx, the_loop, pace)
            && !(the_loop.effects.ticks && problem.question.mode == Mode::Cost)
        {
            total.sum = Some(&post - &problem.question.post);
        }
        let by_sum = best_sum(cx, the_loop, &totals);
        let is_tight = |found: &Found| found.has_slack_within(NEGLIGIBLE) || !cx.refines();
        // From below, the polynomial solver takes the atoms from the upper bound.
        let wants_more = problem.question.side == Side::Upper && !by_sum.as_ref().is_some_and(is_tight);
        let by_template = wants_more.then(|| by_template(cx, the_loop, &totals)).flatten();
        better(cx, by_sum, by_template).ok_or(Declined::because("no sum over a distance gives an invariant"))
    }
}

/// Whether the loop divides or reads a parameter, or what follows it has an application.
fn is_fractional(cx: &Context, the_loop: &Loop) -> bool {
    let program = cx.model.program;
    let mut operands = the_loop.effects.commands.iter().flat_map(|&place| program[place].operands());
    the_loop.question.post.has_applications()
        || operands.any(|operand| {
            let term = cx.model.names.poly(operand);
            !term.is_discrete() || term.has_coin_denominator()
        })
}

/// Whether the width of a draw in the loop reads the store.
fn has_varying_range(cx: &Context, the_loop: &Loop) -> bool {
    let names = &cx.model.names;
    the_loop.effects.commands.iter().any(|&place| match &cx.model.program[place] {
        Command::Draw(_, Distribution::Uniform(low, high)) => {
            (&names.poly(high) - &names.poly(low)).as_constant().is_none()
        }
        _ => false,
    })
}

/// The first, unless the second gains enough on it.
fn better(cx: &Context, first: Option<Found>, second: Option<Found>) -> Option<Found> {
    match (first, second) {
        (Some(first), Some(second)) => {
            let gains = gain(cx.model, first.step.question.side, &second.step, &first.step) > NEGLIGIBLE / 2.0;
            Some(if gains { second } else { first })
        }
        (first, second) => first.or(second),
    }
}

fn best_sum(cx: &Context, the_loop: &Loop, totals: &[(&Pace, Total)]) -> Option<Found> {
    let found = totals.iter().map(|(pace, total)| {
        let invariant = &the_loop.finished + &the_loop.while_running(total.sum.as_ref()?).poly;
        let step = work::attempt(SUM_WORK, || prove(cx, the_loop, invariant.clone()).ok()).ok().flatten();
        debug!(
            "the sum {} is {}",
            show_term(cx, &invariant),
            if step.is_some() { "an invariant" } else { "not proved" }
        );
        step.map(|step| Found { slack: slack(cx, the_loop, pace, &step), step })
    });
    found.fold(None, |best, next| better(cx, best, next))
}

fn prove(cx: &Context, the_loop: &Loop, invariant: Poly) -> Answer {
    let scope = &mut Scope::Closed;
    let mut step = loop_rule(cx, scope, the_loop, invariant)?;
    settle(cx, scope, &mut step.goals, the_loop.question.place)?;
    if the_loop.question.side == Side::Lower {
        add_witness(cx, &mut step)?;
    }
    complete(cx, scope, Step { is_open: false, ..step })
}

/// From above, what an iteration gives away times their number. From below, the gap to the upper bound.
fn slack(cx: &Context, the_loop: &Loop, pace: &Pace, step: &Step) -> Option<f64> {
    if step.question.side == Side::Lower {
        let upper = cx.answer(&Question { side: Side::Upper, ..step.question.clone() }).ok()?;
        return Some(gain(cx.model, Side::Lower, &upper, step));
    }
    let inside = running_region(cx, the_loop);
    let given_away = &step.pre - &step.premises[0].pre;
    let halves = given_away.tests().into_iter().flat_map(|test| [inside.and(&test), inside.and(&test.negated())]);
    let spreads = [Spread::Medium(0), Spread::Medium(1)];
    let samples = halves.chain([inside.clone()]).flat_map(|part| part.samples(&spreads, the_loop.effects.unit()));
    let losses = samples.filter(|sample| !sample.of(&the_loop.running).is_zero()).map(|sample| {
        let value = |term: &Poly| sample.of(term).to_f64();
        value(&given_away) * value(&pace.distance) * value(&pace.slowness.term()) / value(&step.pre)
    });
    losses.reduce(f64::max)
}

/// Atoms that the loop leaves alone make the smaller linear program, so they are tried alone first.
fn by_template(cx: &Context, the_loop: &Loop, totals: &[(&Pace, Total)]) -> Option<Found> {
    let is_steady =
        |total: &&Total| total.atoms.iter().all(|atom| atom.variables().is_disjoint(&the_loop.effects.assigned));
    let all = totals.iter().map(|(_, total)| total);
    let mut choices = vec![distinct_atoms(all.clone().filter(is_steady)), distinct_atoms(all)];
    choices.dedup();
    choices.into_iter().filter(|atoms| !atoms.is_empty()).find_map(|atoms| {
        debug!("atoms {}", atoms.iter().map(|atom| show_term(cx, atom)).collect::<Vec<_>>().join(", "));
        work::attempt(TEMPLATE_WORK, || upper_with_atoms(cx, the_loop, atoms, EXTRA_DEGREE).ok()).ok()?
    })
}

fn distinct_atoms<'t>(totals: impl Iterator<Item = &'t Total>) -> Vec<Poly> {
    let mut atoms: Vec<Poly> = Vec::new();
    for atom in totals.flat_map(|total| &total.atoms) {
        if atom.has_applications() && !atoms.contains(atom) {
            atoms.push(atom.clone());
        }
    }
    atoms
}
