//! The powers that a cycle's invariant is likely to have.

use super::roots::first_values;
use super::states::State;
use super::transitions::{Base, Inner, Node, Probe, Transitions, canonical};
use crate::inference::cycle::Cycle;
use crate::inference::generators::{Basis, Generator, Proposal};
use std::collections::BTreeSet;
use tickproof_algebra::terms::{Function, Monomial, Poly, Q, Test};
use tickproof_certificate::{Mode, Side};

/// A marker lies about one over this above a base, where no program has a base of its own.
const MARK: i64 = 10_007;
const MOST_DISTANCES: usize = 3;
const MOST_ATOMS: usize = 12;
/// A distance with fewer values than this can have a piece for each.
const FEW_VALUES: i64 = 100;

pub const POWERS: Generator =
    Generator { name: "powers", propose: |cycle, added| propose(cycle, added, Inner::Skipped) };
/// The same through inner loops, and for distances with few values too. That is dear, so it is a last resort.
pub const SOLVED_POWERS: Generator =
    Generator { name: "powers", propose: |cycle, added| propose(cycle, added, Inner::Solved) };

fn propose(cycle: &Cycle, added: &Poly, inner: Inner) -> Vec<Proposal> {
    let sources = [added.clone(), cycle.post.clone()];
    let mut basis = powers_of(cycle, &sources, inner);
    basis.is_optional &= !sources.iter().any(|source| has_changing_powers(cycle, source));
    basis.sources = vec![added.clone()];
    if basis.atoms.is_empty() { Vec::new() } else { vec![Proposal::Template(basis)] }
}

/// The atoms of an inner loop's template, if the enclosing one or the loop's own cost has powers.
pub fn inherited_powers(cycle: &Cycle, costs: &[Poly]) -> Vec<Poly> {
    let sources = [costs, std::slice::from_ref(&cycle.post)].concat();
    let has_powers = |term: &Poly| term.applications().iter().any(|atom| atom.function == Function::Power);
    let is_suited = sources.iter().any(has_powers) && cycle.effects.calls.is_empty();
    if is_suited { powers_of(cycle, &sources, Inner::Solved).atoms } else { Vec::new() }
}

fn has_changing_powers(cycle: &Cycle, term: &Poly) -> bool {
    term.applications().into_iter().any(|atom| atom.function == Function::Power && cycle.changes(&atom.into()))
}

/// The powers that the monomials of the sources turn into over many rounds.
fn powers_of(cycle: &Cycle, sources: &[Poly], inner: Inner) -> Basis {
    let fewest = if inner == Inner::Solved { 2 } else { FEW_VALUES };
    let is_counter = |distance: &Poly| {
        let count = cycle.inside.interval(Test::new(distance).key).and_then(|interval| interval.count());
        distance.is_integer() && count.is_none_or(|count| count >= fewest)
    };
    let mut basis = Basis { is_optional: true, ..Basis::default() };
    let exits = cycle.distances();
    for distance in cycle.thresholds().iter().filter(|distance| is_counter(distance)).take(MOST_DISTANCES) {
        let states = State::all(cycle, distance);
        let probe = Probe { cycle, distance, states: &states, inner, marker: marked(cycle, &Q::from(2)) };
        let chance = || seeds(cycle, &states, &[Poly::one()]);
        if exits.contains(distance) {
            add_distance(&mut basis, probe, seeds(cycle, &states, sources));
        } else if probe.follow(chance()).is_some_and(|found| !found.resets.is_empty()) {
            // A streak that may be broken off ends the cycle only if it reaches the threshold.
            add_distance(&mut basis, probe, chance());
        }
    }
    basis.atoms.truncate(MOST_ATOMS);
    basis
}

/// Each cycle has its own marker, since an inner one is asked about that of the outer one.
fn marked(cycle: &Cycle, base: &Q) -> Q {
    base + &Q::ratio(1, MARK + cycle.body().0 as i64)
}

/// The monomials of the sources in each state.
fn seeds(cycle: &Cycle, states: &[State], sources: &[Poly]) -> Vec<Node> {
    let mut seeds = Vec::new();
    for (index, state) in states.iter().enumerate() {
        // A norm that is 0 around the sample grows on the other side.
        let norms = sources.iter().flat_map(Poly::guarded_terms).filter(|guarded| guarded.is_norm);
        let sizes = norms.map(|norm| norm.body.clone()).filter(|size| size.is_linear() && cycle.changes(size));
        let terms: Vec<_> = sources.iter().cloned().chain(sizes).map(|source| state.nearby(&source)).collect();
        for (monomial, _) in terms.iter().flat_map(Poly::terms) {
            let node = canonical(cycle, monomial).map(|(_, monomial)| Node { state: index, monomial });
            seeds.extend(node.filter(|node| !seeds.contains(node)));
        }
    }
    seeds
}

/// Whether a round only adds to the monomial's variables what it does not change. It then has the base of 1.
fn is_shifted(cycle: &Cycle, monomial: &Monomial) -> bool {
    let is_step = |x: Poly| {
        let images = cycle.images(&x);
        !images.are_incomplete() && images.values().all(|image| !cycle.changes(&(&image - &x)))
    };
    let changing = monomial.iter().filter(|factor| cycle.effects.changes(factor));
    changing.map(|factor| Poly::from(factor.clone())).all(|factor| factor.is_linear() && is_step(factor))
}

fn add_distance(basis: &mut Basis, mut probe: Probe, mut seeds: Vec<Node>) -> Option<()> {
    let (cycle, mut shifted) = (probe.cycle, Vec::new());
    if seeds.iter().all(|seed| is_shifted(cycle, &seed.monomial)) {
        shifted = seeds.iter_mut().map(|seed| std::mem::take(&mut seed.monomial)).collect();
        seeds.dedup();
    }
    let mut found = probe.follow(seeds.clone())?;
    if cycle.effects.is_demonic
        && let Some(Base::Number(root)) = found.components().iter().find_map(|component| found.base(component))
    {
        probe.marker = marked(cycle, &root.high);
        found = probe.follow(seeds)?;
    }
    for component in found.components() {
        let Some(base) = found.base(&component) else { continue };
        let reached = found.reached_from(component[0]).into_iter().map(|node| &found.nodes[node].monomial);
        // Away from the sample, a guard may take away the factors that the cycle leaves alone.
        let changed = |monomial: &Monomial| monomial.iter().filter(|f| cycle.effects.changes(f)).cloned().collect();
        let monomials: BTreeSet<Monomial> =
            reached.chain(&shifted).flat_map(|monomial| [monomial.clone(), changed(monomial)]).collect();
        for power in powers_for(basis, &probe, &found, &component, &base) {
            let atoms = monomials.iter().map(|monomial| &power * &monomial.clone().into());
            let new: Vec<_> = atoms.filter(|atom| atom.has_applications() && !basis.atoms.contains(atom)).collect();
            basis.atoms.extend(new);
        }
        let state = |node: usize| &probe.states[found.nodes[node].state];
        basis.needs_states |= component.iter().any(|&node| state(node).differs_from(state(component[0])));
        if let Base::Number(root) = &base
            && root.low != root.high
        {
            basis.is_rounded = true;
            if root.low > Q::ONE && found.order(&component) > 1 {
                basis.splits = first_values(probe.distance);
            }
        }
    }
    Some(())
}

/// The factors that a component's monomials get.
fn powers_for(basis: &mut Basis, probe: &Probe, found: &Transitions, component: &[usize], base: &Base) -> Vec<Poly> {
    let Probe { cycle, distance, .. } = *probe;
    let is_cost = cycle.question.mode == Mode::Cost;
    let decays = match base {
        Base::Number(root) => root.high < Q::ONE,
        Base::Term(term) => {
            probe.states[0].sample.of(term) < Q::ONE
                || term.applications().iter().any(|atom| atom.function == Function::Reciprocal)
        }
    };
    // If the way to the exit is unlikely and there is no other, it takes about r^−d attempts from the far end.
    let retries = decays && is_cost && (!found.resets.is_empty() || found.is_closed(component));
    basis.is_optional &= decays && !retries;
    let bases = match base {
        Base::Term(term) => vec![term.clone()],
        Base::Number(root) => {
            let is_upper = cycle.question.side == Side::Upper;
            let safe = if is_upper == retries { &root.low } else { &root.high };
            match retries || found.is_closed(component) {
                true => vec![safe.clone().into()],
                false => root.bases(cycle.question.side).into_iter().map(Poly::from).collect(),
            }
        }
    };
    let mut powers = Vec::new();
    for base in &bases {
        if retries {
            let fixed = distance.partition(|monomial, _| !cycle.effects.touches(monomial)).0;
            let far = found.resets.first().unwrap_or(&fixed);
            powers.extend([far.clone(), far - distance].map(|exponent| base.reciprocal().raised_to(&exponent)));
        } else {
            // Each fresh start has the chance of going all the way.
            let starts = found.resets.iter().filter(|_| decays);
            powers.extend([distance].into_iter().chain(starts).map(|exponent| base.raised_to(exponent)));
        }
    }
    // A geometric sum divides by the base's distance from 1.
    if let (Base::Term(term), true) = (base, is_cost) {
        let divisor = (&Poly::one() - term).reciprocal();
        powers = powers.iter().chain([&Poly::one()]).map(|power| power * &divisor).chain(powers.clone()).collect();
    }
    powers
}
