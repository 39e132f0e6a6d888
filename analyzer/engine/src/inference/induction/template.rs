//! The template of a cycle's invariant: its variables, its parameters and its terms.

use super::pieces::{Pieces, varying_and_fixed};
use crate::inference::answer::{Answer, Stop};
use crate::inference::context::Scope;
use crate::inference::cycle::{Cycle, Form};
use crate::inference::generators::Basis;
use crate::inference::rules::{by_invariant, induct};
use crate::inference::search::Aim;
use crate::inference::templates::{
    Detail, Objective, Shape, System, active_variables, cost_variables, flat_template, template,
};
use std::collections::BTreeSet;
use tickproof_algebra::terms::{Factor, Monomial, Poly, Q, Test, Var};
use tickproof_certificate::Mode;
use tickproof_certificate::syntax::Command;

/// An atom is multiplied by at most this many products of what the cycle leaves alone.
const MOST_PARAMETERS: usize = 4;

/// The templates of one basis, for each head of a cycle.
pub struct Template<'c> {
    heads: Vec<Pieces<'c>>,
}

/// How far to search with this basis. Atoms make large linear programs, so few efforts are tried.
pub fn aim_for<'a>(basis: &Basis, ceiling: Option<&'a Poly>) -> Aim<'a> {
    let objective = Objective { ignores_large_stores: basis.has_powers(), ceiling };
    let aim = Aim { objective, rounds: basis.is_rounded, ..Aim::default() };
    match basis.atoms.is_empty() {
        true if basis.extras.is_empty() && basis.degree == 0 => aim,
        true => aim.up_to(1, Detail::Guard),
        false => aim.up_to(1, if basis.has_powers() { Detail::States } else { Detail::Branches }),
    }
}

/// The step that closes the cycle with these invariants: its own, and then those of its peers.
pub(super) fn close(cycle: &Cycle, system: &mut System, mut invariants: Vec<Poly>) -> Answer {
    match &cycle.form {
        Form::Loop(the_loop) => by_invariant(cycle.cx, &mut Scope::Open(system), the_loop, invariants.remove(0)),
        Form::Recursion(bodies) => Ok(induct(cycle.cx, system, &cycle.question, bodies, invariants)?.remove(0)),
    }
}

impl<'c> Template<'c> {
    pub fn new(cycle: &Cycle<'c>, mut basis: Basis) -> Self {
        let peers = cycle.peers();
        // Each procedure's bound may depend on what the others pay.
        basis.sources.extend(peers.iter().filter_map(|peer| peer.added().ok()));
        Template {
            heads: [cycle.clone()].into_iter().chain(peers).map(|head| Pieces::new(head, basis.clone())).collect(),
        }
    }

    /// The step for the templates at the linear program's effort.
    pub fn step(&self, system: &mut System) -> Answer {
        let invariants = self.terms(system)?;
        close(&self.heads[0].cycle, system, invariants)
    }

    /// Those templates.
    pub(super) fn terms(&self, system: &mut System) -> Result<Vec<Poly>, Stop> {
        let each = |pieces: &Pieces| {
            let Pieces { cycle, basis, .. } = pieces;
            let detail = system.effort.detail;
            if basis.needs_states && detail != Detail::States {
                return Err(Stop::Defeated(cycle.question.place));
            }
            if detail == Detail::Norms {
                return Ok(norm_template(cycle, basis, system));
            }
            let shape = shape(
                cycle,
                basis,
                pieces.splits(system, &|splits, detail| shape(cycle, basis, splits, detail))?,
                detail,
            );
            Ok(template(cycle.model(), system, cycle.head, &shape, &cycle.running, &cycle.finished))
        };
        self.heads.iter().map(each).collect()
    }
}

fn shape(cycle: &Cycle, basis: &Basis, splits: Vec<Test>, detail: Detail) -> Shape {
    let (model, effects) = (cycle.model(), cycle.effects);
    let (varying, fixed) = varying_and_fixed(cycle, detail);
    let sources = [&basis.sources[..], std::slice::from_ref(&varying)].concat();
    let mut seeds = if basis.is_partial { cost_variables(model, effects) } else { BTreeSet::new() };
    seeds.extend(basis.atoms.iter().flat_map(Poly::variables));
    // A source may have lost a moment's counter, which is 0 where the program's first loop starts.
    let pays = effects.ticks && cycle.question.mode == Mode::Cost;
    seeds.extend(model.meter.iter().filter(|meter| pays && !meter.is_mean()).map(|meter| meter.counter));
    let mut excluded = basis.excluded.clone();
    if detail == Detail::Additive && cycle.cx.strategy.modular {
        excluded.extend(cycle.inner_cycles().flat_map(|inner| &model.effects(inner).assigned));
    }
    let variables = active_variables(model, cycle.head, effects, (seeds, &excluded), &sources, &splits);
    let is_piecewise =
        |term: &Poly| !term.has_unknowns() && term.factors().any(|f| f.guarded().is_some() && effects.changes(f));
    let mut extras: Vec<_> =
        varying.terms().iter().map(|term| Poly::from(term.0.clone())).filter(is_piecewise).collect();
    extras.extend(basis.extras.iter().filter(|extra| !extras.contains(extra)).cloned().collect::<Vec<_>>());
    let mut shape = Shape::matching(&sources, variables, effects);
    shape.parameters.retain(|product| {
        product
            .iter()
            .flat_map(Factor::variables)
            .all(|&x| model.is_live(cycle.head, x) || !effects.assigned.contains(&x))
    });
    let constants = || shape.parameters.iter().filter(|product| !effects.touches(product)).cloned().map(Poly::from);
    let own =
        basis.atoms.iter().flat_map(|atom| constants().take(MOST_PARAMETERS).map(move |constant| atom * &constant));
    let limits =
        limits(cycle).flat_map(|limit| shape.parameters.iter().map(move |product| &limit * &product.clone().into()));
    let atoms = own.chain(limits).collect();
    Shape { splits, extras, atoms, offset: Some(fixed), degree: shape.degree.max(basis.degree), ..shape }
}

/// The applications that an exit compares a counter with, such as the `n div 2` of a `for`.
fn limits(cycle: &Cycle) -> impl Iterator<Item = Poly> {
    let compared = cycle.exits.iter().filter(|test| cycle.changes(&test.form)).flat_map(|test| test.form.factors());
    compared.filter(|factor| factor.applied().is_some() && !cycle.effects.changes(factor)).cloned().map(Poly::from)
}

/// A sum over the post-expectation's terms, and the products of the exits' distances, the inner loops' too, with
/// each other and with the sizes of the other variables.
fn norm_template(cycle: &Cycle, basis: &Basis, system: &mut System) -> Poly {
    let model = cycle.model();
    let inner = cycle.effects.commands[1..].iter().flat_map(|&place| match &model.program[place] {
        Command::While { guard, .. } => model.names.guard(guard, true, &Poly::one()).tests(),
        _ => Vec::new(),
    });
    let is_live = |test: &Test| test.form.variables().iter().all(|&variable| model.is_live(cycle.head, variable));
    let exits = inner.chain(cycle.running.tests()).filter(is_live);
    let distances: Poly = exits.map(|test| test.margin().shift(1).norm()).chain([Poly::one()]).sum();
    let sizes = size_products(cycle, basis, &distances.variables());
    let products = &distances.power(system.effort.extra_degree) * &(&distances + &sizes);
    let known = |(monomial, _): &(Monomial, Q)| {
        monomial.iter().filter(|factor| !matches!(factor, Factor::Unknown(_))).cloned().collect()
    };
    // The bracket pays for a last step that overshoots.
    let products = &products + &(&cycle.running * &sizes);
    // A queue that drains costs the square of its length.
    let drains =
        |(size, _): &&(Monomial, Q)| size.len() == 1 && cycle.effects.touches(size) && system.effort.extra_degree > 0;
    let products =
        &products + &sizes.terms().iter().filter(drains).map(|(size, _)| Poly::from(size.clone()).power(2)).sum();
    let terms = products.terms().iter().chain(cycle.finished.terms()).map(known);
    flat_template(
        model,
        system,
        cycle.head,
        terms.filter(|term: &Monomial| !term.iter().any(Factor::has_unknowns)).collect(),
    )
}

/// A sum of the products of ⟨x⟩ and ⟨−x⟩, for the variables that matter besides the counters.
fn size_products(cycle: &Cycle, basis: &Basis, counters: &BTreeSet<Var>) -> Poly {
    let shape = shape(cycle, basis, Vec::new(), Detail::Norms);
    let sizes = (&shape.variables - counters).into_iter().map(Poly::from).flat_map(|x| [x.norm(), (-&x).norm()]);
    let sizes: Poly = sizes.filter(|size| !cycle.model().invariant(cycle.head).resolve(size).is_zero()).sum();
    // The norms of x and of −x are never both positive.
    let is_mixed = |a: &Factor, b: &Factor| a != b && a.variables() == b.variables();
    let products = sizes.shift(1).power(shape.degree);
    products.partition(|monomial, _| !monomial.iter().any(|a| monomial.iter().any(|b| is_mixed(a, b)))).0
}
