//! The witness of a lower invariant: a V ≥ 0 that pays for the invariant in every round.

use super::template::Template;
use crate::inference::answer::Stop;
use crate::inference::context::{Context, Scope};
use crate::inference::cycle::Cycle;
use crate::inference::generators::Basis;
use crate::inference::generators::recurrences::total_over_rounds;
use crate::inference::generators::sums::{Drift, Fraction, drifts, rounds_left};
use crate::inference::rules::{Loop, complete, proved};
use crate::inference::search::{Aim, search};
use crate::inference::templates::Detail;
use crate::inference::trace::show_term;
use crate::proof::{Goal, Step};
use tickproof_algebra::terms::{Function, Poly};
use tickproof_certificate::Rule;
use tracing::debug_span;

/// Adds its witness to a lower loop step. The invariant times the rounds that are left is one, unless the loop can
/// move away from its exit. Then the variance must be paid for too, which takes a template.
pub fn add_witness(cx: &Context, step: &mut Step) -> Result<(), Stop> {
    let _span = debug_span!("witness", "a witness for {}", show_term(cx, &step.pre)).entered();
    let (lower, counting) = (step.pre.clone(), step.question.upper_value(Poly::zero()));
    let (cycle, the_loop) = (Cycle::of_loop(cx, &counting), Loop::new(cx.model, &counting));
    let (inside, mut atoms) = (cycle.inside.resolve(&lower), Vec::new());
    let is_linear = lower.is_discrete() && !lower.has_applications() && lower.degree() <= 1;
    if is_linear {
        return by_template(&cycle, step, Basis::matching(&lower), Aim::any_solution());
    }
    for drift in drifts(&cycle, &Poly::zero()) {
        let Some(rounds) = rounds_left(&cycle, &drift) else { continue };
        let mut witnesses = crude_rounds(&cycle, &drift).into_iter().chain([rounds.clone()]);
        if witnesses
            .any(|rounds| add_given_witness(cx, step, &the_loop, the_loop.while_running(&(&inside * &rounds)).poly))
        {
            return Ok(());
        }
        atoms.extend([&inside * &rounds, inside.clone(), &inside * &drift.rounds.term().power(2), rounds]);
    }
    let total = cx.memory.agenda.probe(|| total_over_rounds(&cycle, &inside)).flatten();
    if total.is_some_and(|total| add_given_witness(cx, step, &the_loop, the_loop.while_running(&total).poly)) {
        return Ok(());
    }
    if !lower.has_applications() {
        return by_template(&cycle, step, Basis::matching(&lower), Aim::any_solution());
    }
    let measured = vec![&inside * &measures(&cycle, &lower), inside.clone()];
    let of_atoms =
        [measured, atoms].into_iter().filter(|atoms| atoms.iter().all(|atom| !atom.is_zero()) && !atoms.is_empty());
    for atoms in of_atoms {
        if by_template(&cycle, step, Basis::default().with_atoms(atoms), Aim::any_solution().up_to(0, Detail::Branches))
            .is_ok()
        {
            return Ok(());
        }
    }
    // A power that the loop leaves alone counts its attempts.
    let powers = lower.applications().into_iter().filter(|atom| atom.function == Function::Power).map(Poly::from);
    let given = step.question.post.applications().into_iter().map(Poly::from).collect::<Vec<_>>();
    let attempts: Poly = powers.filter(|power| !cycle.changes(power) && !given.contains(power)).sum();
    by_template(&cycle, step, Basis::matching(&(&attempts.shift(1) * &lower)), Aim::any_solution())
}

/// A bound on the rounds that multiplies no harmonic numbers, as integer denominators are at least 1.
fn crude_rounds(cycle: &Cycle, drift: &Drift) -> Option<Poly> {
    let rational = drift.rounds.factors.iter().filter(|factor| !factor.is_discrete()).cloned().collect();
    let slowest = Fraction { factors: rational, ..drift.rounds.clone() }.term();
    drift.rounds.factors.iter().any(|factor| cycle.changes(factor)).then(|| &drift.distance * &slowest)
}

/// The sum of the invariant's logarithms and quotients that count rounds. A quotient by a constant counts only some.
fn measures(cycle: &Cycle, invariant: &Poly) -> Poly {
    let all = invariant.applications();
    let inner: Vec<_> = all.iter().flat_map(|atom| &atom.arguments).flat_map(Poly::applications).collect();
    let counting = all.iter().filter(|atom| match (atom.function, &atom.arguments[..]) {
        (Function::Bits, _) => !inner.contains(atom),
        (Function::Quotient, [_, divisor]) => !inner.contains(atom) && divisor.as_constant().is_none(),
        _ => false,
    });
    counting.cloned().map(Poly::from).filter(|atom| cycle.changes(atom)).sum()
}

/// The same with a witness that is already chosen. False if it is none.
pub fn add_given_witness(cx: &Context, step: &mut Step, the_loop: &Loop, witness: Poly) -> bool {
    let proofs = || {
        let sign = proved(cx, the_loop.head, witness.clone())?;
        let body = cx.answer(&the_loop.iteration(&witness)).ok()?;
        let pays = proved(cx, the_loop.head, the_loop.while_running(&(&witness - &(&step.pre + &body.pre))).poly)?;
        Some((body, [sign, pays]))
    };
    let Some((body, goals)) = proofs() else { return false };
    step.premises.push(body);
    step.goals.extend(goals);
    true
}

fn by_template(cycle: &Cycle, step: &mut Step, basis: Basis, aim: Aim) -> Result<(), Stop> {
    let (cx, the_loop) = (cycle.cx, Loop::new(cycle.model(), &cycle.question));
    // The witness must pay in a last round too.
    let everywhere = cycle.running_where(the_loop.running.clone());
    let template = Template::new(&everywhere, basis);
    // The search closes steps, so the premise and the inequalities travel in one.
    let carrier = search(cx, &cycle.question, aim, &|system| {
        let witness = template.terms(system)?.remove(0);
        let scope = &mut Scope::Open(system);
        let body = cx.answer_in(scope, &the_loop.iteration(&witness))?;
        let pays = the_loop.while_running(&(&witness - &(&step.pre + &body.pre)));
        let goals = vec![Goal::new(the_loop.head, witness), pays];
        complete(cx, scope, Step::new(Rule::Loop, &cycle.question, Poly::zero()).from(vec![body]).requiring(goals))
    })?;
    step.premises.extend(carrier.step.premises.iter().cloned());
    step.goals.extend(carrier.step.goals.iter().cloned());
    Ok(())
}
