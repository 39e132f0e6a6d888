//! The powers that a loop's invariant is likely to have.

use super::roots::first_values;
use super::states::State;
use super::transitions::{Base, Node, Probe, Transitions, canonical};
use crate::inference::context::Context;
use crate::inference::rules::Loop;
use std::collections::BTreeSet;
use tickproof_algebra::terms::{Function, Monomial, Poly, Q, Test, Var};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Command, Place};
use tickproof_certificate::{Mode, Side};

/// A marker lies about one over this above a base, where no program has a base of its own.
const MARK: i64 = 10_007;
const MOST_DISTANCES: usize = 3;
const MOST_ATOMS: usize = 12;
/// A distance with fewer values than this can have a piece for each.
const FEW_VALUES: i64 = 100;

/// What the powers do for a bound, from the least to the most needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Trend {
    /// They sharpen one that a polynomial could give.
    Decay,
    Growth,
}

/// Terms for a template, each a monomial times powers.
pub struct Powers {
    pub atoms: Vec<Poly>,
    pub trend: Trend,
    /// Whether their coefficients differ from one state of the flags and retry counters to the next.
    pub need_states: bool,
    /// Whether a base stands for an irrational one.
    pub are_rounded: bool,
    pub splits: Vec<Test>,
    /// The variables of their exponents.
    pub counters: BTreeSet<Var>,
}

/// Whether a term has a power that the loop changes.
pub fn has_changing_powers(the_loop: &Loop, term: &Poly) -> bool {
    let is_changed = |variables: &[Var]| variables.iter().any(|x| the_loop.effects.assigned.contains(x));
    term.has_applications()
        && term.applications().iter().any(|atom| atom.function == Function::Power && is_changed(&atom.variables))
}

/// The powers that the monomials of the `sources` turn into over many iterations. `sources` is only
/// called if the loop may have some. Distances with few values count only if `is_last_resort`.
pub fn powers_of(
    cx: &Context,
    the_loop: &Loop,
    is_last_resort: bool,
    sources: impl FnOnce() -> Option<Vec<Poly>>,
) -> Option<Powers> {
    let distances = distances(cx, the_loop, is_last_resort);
    let commands = || the_loop.effects.commands.iter().map(|&place| &cx.model.program[place]);
    let pays_powers = commands().any(|command| match command {
        Command::Tick(amount) => has_changing_powers(the_loop, &cx.model.names.poly(amount)),
        _ => false,
    });
    let scales = pays_powers
        || is_last_resort
        || has_changing_powers(the_loop, &the_loop.question.post)
        || the_loop.effects.commands.iter().any(|&place| may_scale(cx, the_loop, place));
    let is_random = commands().any(|command| matches!(command, Command::Random(_) | Command::Draw(..)));
    (!distances.is_empty() && (scales || is_random && !is_plain_walk(cx, the_loop))).then_some(())?;
    let sources = sources()?;
    let mut powers = Powers {
        atoms: Vec::new(),
        trend: Trend::Decay,
        need_states: false,
        are_rounded: false,
        splits: Vec::new(),
        counters: BTreeSet::new(),
    };
    for distance in &distances {
        let states = State::all(cx, the_loop, distance);
        let probe = Probe { cx, the_loop, distance, states: &states, marker: marked(the_loop, &Q::from(2)) };
        powers.add_distance(probe, seeds(the_loop, &states, &sources), scales);
    }
    powers.atoms.truncate(MOST_ATOMS);
    (!powers.atoms.is_empty()).then_some(powers)
}

/// The atoms of an inner loop's template, if the enclosing one or the loop's own cost has powers.
pub fn inherited_powers(cx: &Context, the_loop: &Loop, costs: &[Poly]) -> Vec<Poly> {
    let sources = [costs, std::slice::from_ref(&the_loop.question.post)].concat();
    let has_powers = |term: &Poly| term.applications().iter().any(|atom| atom.function == Function::Power);
    let is_suited = sources.iter().any(has_powers) && cx.model.effects(the_loop.body).calls.is_empty();
    let powers = is_suited.then(|| powers_of(cx, the_loop, true, || Some(sources))).flatten();
    powers.map_or(Vec::new(), |powers| powers.atoms)
}

/// Whether the question is the cost of a walk that steps alike everywhere, and has one way out. That is
/// a polynomial if the walk drifts to the exit, and infinite if not.
fn is_plain_walk(cx: &Context, the_loop: &Loop) -> bool {
    let (question, body) = (&the_loop.question, cx.model.effects(the_loop.body));
    let branches = body.commands.iter().any(|&place| matches!(cx.model.program[place], Command::If { .. }));
    let steps_alike = body.is_straight() && !branches;
    let has_one_exit = !the_loop.effects.may_halt && the_loop.guard_tests().len() == 1;
    question.mode == Mode::Cost && question.post.is_zero() && steps_alike && has_one_exit
}

/// Each loop has its own marker, since an inner one is asked about that of the outer one.
fn marked(the_loop: &Loop, base: &Q) -> Q {
    base + &Q::ratio(1, MARK + the_loop.body.0 as i64)
}

/// For each test of the guard that the loop works on, the term that is 1 in the last iteration.
fn distances(cx: &Context, the_loop: &Loop, is_last_resort: bool) -> Vec<Poly> {
    let inside = cx.model.invariant(Point::before(the_loop.body));
    let fewest = if is_last_resort { 2 } else { FEW_VALUES };
    let is_counter = |test: &Test| {
        test.form.is_linear()
            && test.form.is_integer()
            && test.form.factors().any(|factor| the_loop.effects.changes(factor))
            && inside.interval(test.key).and_then(|interval| interval.count()).is_none_or(|count| count >= fewest)
    };
    // The tests of `a != b` are those of `a == b`, and the loop runs on the other side of one.
    let sides = the_loop.guard_tests().into_iter().filter(is_counter).map(|test| match inside.decide(&test) {
        Some(false) => test.negated(),
        _ => test,
    });
    sides.map(|test| test.margin().shift(1)).take(MOST_DISTANCES).collect()
}

/// Whether the command does more to a variable that iterations carry than add to it what they do not.
fn may_scale(cx: &Context, the_loop: &Loop, place: Place) -> bool {
    let Command::Assign(target, value) = &cx.model.program[place] else { return false };
    let is_carried = |x: &Var| the_loop.effects.assigned.contains(x) && cx.model.is_live(the_loop.head, *x);
    let target = cx.model.names.var(target);
    is_carried(&target) && (&cx.model.names.poly(value) - &target.into()).variables().iter().any(is_carried)
}

/// The monomials of the sources in each state.
fn seeds(the_loop: &Loop, states: &[State], sources: &[Poly]) -> Vec<Node> {
    let mut seeds = Vec::new();
    for (index, state) in states.iter().enumerate() {
        let terms: Vec<_> = sources.iter().map(|source| state.nearby(source)).collect();
        for (monomial, _) in terms.iter().flat_map(Poly::terms) {
            let node = canonical(the_loop, monomial).map(|(_, monomial)| Node { state: index, monomial });
            seeds.extend(node.filter(|node| !seeds.contains(node)));
        }
    }
    seeds
}

impl Powers {
    fn add_distance(&mut self, mut probe: Probe, seeds: Vec<Node>, scales: bool) -> Option<()> {
        // Where nothing is scaled, all monomials have the base of the monomial 1.
        let riders: Vec<Monomial> = seeds.iter().filter(|_| !scales).map(|seed| seed.monomial.clone()).collect();
        let mut seeds = seeds;
        if !scales {
            seeds.iter_mut().for_each(|seed| seed.monomial.clear());
            seeds.dedup();
        }
        let mut found = probe.follow(seeds.clone())?;
        if probe.the_loop.effects.is_demonic
            && let Some(Base::Number(root)) = found.components().iter().find_map(|component| found.base(component))
        {
            probe.marker = marked(probe.the_loop, &root.high);
            found = probe.follow(seeds)?;
        }
        for component in found.components() {
            let Some(base) = found.base(&component) else { continue };
            let reached = found.reached_from(component[0]).into_iter().map(|node| &found.nodes[node].monomial);
            // Away from the sample, a guard may take away the factors that the loop leaves alone.
            let changed = |monomial: &Monomial| {
                monomial.iter().filter(|factor| probe.the_loop.effects.changes(factor)).cloned().collect()
            };
            let monomials: BTreeSet<Monomial> =
                reached.chain(&riders).flat_map(|monomial| [monomial.clone(), changed(monomial)]).collect();
            self.are_rounded |= matches!(&base, Base::Number(root) if root.low != root.high);
            for power in self.powers_for(&probe, &found, &component, &base) {
                monomials.iter().for_each(|monomial| self.add(&power * &monomial.clone().into()));
            }
            self.need_states |=
                component.iter().any(|&node| found.nodes[node].state != found.nodes[component[0]].state);
            if matches!(&base, Base::Number(root) if root.low != root.high && root.low > Q::ONE && component.len() > 1)
            {
                self.splits = first_values(probe.distance);
            }
            self.counters.extend(probe.distance.variables());
        }
        Some(())
    }

    /// The factors that a component's monomials get.
    fn powers_for(&mut self, probe: &Probe, found: &Transitions, component: &[usize], base: &Base) -> Vec<Poly> {
        let Probe { the_loop, distance, .. } = *probe;
        let is_cost = the_loop.question.mode == Mode::Cost;
        let decays = match base {
            Base::Number(root) => root.high < Q::ONE,
            Base::Term(term) => {
                probe.states[0].sample.of(term) < Q::ONE
                    || term.applications().iter().any(|atom| atom.function == Function::Reciprocal)
            }
        };
        // If the way to the exit is unlikely and there is no other, it takes about r^−d attempts from the far end.
        let retries = decays && is_cost && (!found.resets.is_empty() || found.is_closed(component));
        if retries || !decays {
            self.trend = Trend::Growth;
        }
        let bases = match base {
            Base::Term(term) => vec![term.clone()],
            Base::Number(root) => {
                let is_upper = the_loop.question.side == Side::Upper;
                let safe = if is_upper == retries { &root.low } else { &root.high };
                match retries || found.is_closed(component) {
                    true => vec![safe.clone().into()],
                    false => root.bases(the_loop.question.side).into_iter().map(Poly::from).collect(),
                }
            }
        };
        let mut powers = Vec::new();
        for base in &bases {
            if retries {
                let fixed = distance.partition(|monomial, _| !the_loop.effects.touches(monomial)).0;
                let far = found.resets.first().unwrap_or(&fixed);
                powers.extend([far.clone(), far - distance].map(|exponent| base.reciprocal().raised_to(&exponent)));
            } else {
                powers.push(base.raised_to(distance));
            }
        }
        // A geometric sum divides by the base's distance from 1.
        if let (Base::Term(term), true) = (base, is_cost) {
            let divisor = (&Poly::one() - term).reciprocal();
            powers = powers.iter().chain([&Poly::one()]).map(|power| power * &divisor).chain(powers.clone()).collect();
        }
        powers
    }

    fn add(&mut self, atom: Poly) {
        if atom.has_applications() && !self.atoms.contains(&atom) {
            self.atoms.push(atom);
        }
    }
}
