//! Guessing the supporting invariants, by abstract interpretation with widening.

use super::comparisons::conditions;
use super::functions::cases;
use super::transfer::{join, join_also_on};
use super::{Execution, Model};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use tickproof_algebra::budget::work;
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Key, Poly, Q, Sense, Test};
use tickproof_certificate::Mode;
use tickproof_certificate::flow::{Action, Edge, Point};
use tickproof_certificate::syntax::{Command, Place};

/// A bound may move this many times, then jumps to a threshold. After two jumps it is dropped.
const DELAY: usize = 3;

/// The work that guessing may take on any program, and the more for each point.
const BASE_WORK: u64 = 2_000_000;
const WORK_PER_POINT: u64 = 20_000;

struct Widening {
    /// The tests that the program's conditions make, and their negations.
    thresholds: FxHashMap<(Key, Sense), Vec<Q>>,
    moves: FxHashMap<(Point, Key, Sense), usize>,
    visits: FxHashMap<Point, usize>,
}

/// The forms that are bounded at a loop's head, besides those that its edges bring.
#[derive(Clone, Copy, PartialEq)]
pub enum Forms {
    /// Those that it tests for equality.
    Written,
    /// Also those of its guard one round earlier, which tell where a round is the last.
    PulledBack,
}

/// A region for each point. They are likely to be inductive, and are checked afterwards.
pub fn candidates(model: &Model, forms: Forms) -> Vec<Region> {
    let guessed = work::attempt(allowance(model), || fixed_point(model, &[Region::default()], forms).remove(0));
    guessed.unwrap_or_else(|_| vec![Region::default(); model.flow.incoming().len()])
}

/// For each of some sides, which cover all stores, a region for each point that holds the stores there on that side.
pub fn on_each_side(model: &Model, sides: &[Region]) -> Option<Vec<Vec<Region>>> {
    work::attempt(allowance(model), || fixed_point(model, sides, Forms::Written)).ok()
}

fn allowance(model: &Model) -> u64 {
    BASE_WORK + WORK_PER_POINT * model.flow.incoming().len() as u64
}

/// What an edge brings from all sides to one of them.
fn arrival(from_each_side: &[Region], side: &Region) -> Region {
    let reached = from_each_side.iter().filter(|region| !region.is_nowhere());
    let parts = reached.filter_map(|region| side.tests().try_fold(region.clone(), |part, test| part.meet(&test)));
    parts.reduce(|all, part| join(&all, &part)).unwrap_or_else(Region::nowhere)
}

/// The regions with which an edge arrives. Where there are sides, the cases of an assignment stay apart, as they may
/// end on different ones, and so may a call.
fn along(model: &Model, edge: &Edge, to: Point, all: &[Vec<Region>]) -> Vec<Region> {
    let at = |point: Point| all.iter().map(move |regions| &regions[point.0]).filter(|region| !region.is_nowhere());
    let transfer = |before: &Region| model.transfer(edge, to, before, before);
    match edge.action {
        Action::Return(call) => {
            let pairs = at(edge.from).flat_map(|before| at(model.callee_end(call)).map(move |end| (before, end)));
            pairs.map(|(before, end)| model.transfer(edge, to, before, end)).collect()
        }
        Action::Assign(_, value) if all.len() > 1 => {
            let value = model.names.poly(value);
            at(edge.from).flat_map(|before| cases(&value, before)).map(|(_, case)| transfer(&case)).collect()
        }
        _ => at(edge.from).map(transfer).collect(),
    }
}

fn forms_at(model: &Model, place: Place, wanted: Forms) -> Vec<Poly> {
    let mut forms = [model.equated_forms(place), model.counting_forms(place)].concat();
    forms.extend(scaled_forms(model, place));
    if let (Command::While { guard, body, .. }, Forms::PulledBack) = (&model.program[place], wanted) {
        let running = model.names.guard(guard, true, &Poly::one());
        let earlier = Execution::new(model, Mode::Value).before(*body, &running).tests();
        forms.extend(
            earlier.into_iter().map(|test| test.form).filter(|form| form.is_linear() && form.terms().len() > 1),
        );
    }
    forms
}

/// What the forms that are tested for equality become once a variable is multiplied, as a table's room is when it is full.
fn scaled_forms(model: &Model, place: Place) -> Vec<Poly> {
    let scaling = |&inner: &Place| {
        let Command::Assign(target, value) = &model.program[inner] else { return None };
        let (x, value) = (model.names.var(target), model.names.poly(value));
        (value.is_linear() && value.slope(x) > Q::ONE).then(|| (x, Poly::from(x).scale(&value.slope(x).recip())))
    };
    let (equated, scalings) = (model.equated_forms(place), model.effects(place).commands.iter().filter_map(scaling));
    let scaled = scalings.flat_map(|(x, earlier)| equated.iter().map(move |form| form.substitute(x, &earlier)));
    scaled.map(|form| Test::new(&form).form).filter(|form| !equated.contains(form)).collect()
}

/// The regions of each side.
fn fixed_point(model: &Model, sides: &[Region], wanted: Forms) -> Vec<Vec<Region>> {
    let (incoming, order) = (model.flow.incoming(), model.points_in_order());
    let mut dependants = vec![Vec::new(); incoming.len()];
    for (rank, point) in order.iter().enumerate() {
        for edge in &incoming[point.0] {
            dependants[edge.from.0].push(rank);
            if let Action::Return(call) = edge.action {
                dependants[model.callee_end(call).0].push(rank);
            }
        }
    }
    // Calls in a row close a cycle through the callee, as recursion does.
    let bodies = model.program.procedures().iter().map(|procedure| procedure.body);
    let junctions: BTreeSet<Point> = bodies.flat_map(|body| [Point::before(body), model.flow.after(body)]).collect();
    let mut widenings: Vec<_> = sides.iter().map(|_| Widening::new(model)).collect();
    let (mut equated, scaled) = (FxHashMap::default(), scaled_forms(model, model.program.main()));
    let mut all = vec![vec![Region::nowhere(); incoming.len()]; sides.len()];
    for (regions, side) in all.iter_mut().zip(sides) {
        regions[order[0].0] = side.clone();
    }
    let mut pending: BTreeSet<usize> = dependants[order[0].0].iter().copied().collect();
    while let Some(point) = pending.pop_first().map(|rank| order[rank]) {
        work::checkpoint();
        let moved: Vec<Vec<Region>> = incoming[point.0].iter().map(|edge| along(model, edge, point, &all)).collect();
        let place = point.place();
        let is_head = model.is_loop_head(point);
        // A counter must be seen not to step past the value that it is compared with.
        let forms: &[Poly] = match is_head || junctions.contains(&point) {
            true => equated.entry(place).or_insert_with(|| forms_at(model, place, wanted)),
            false => &scaled,
        };
        for ((regions, widening), side) in all.iter_mut().zip(&mut widenings).zip(sides) {
            let arrivals = moved.iter().map(|regions| arrival(regions, side));
            let joined = arrivals.reduce(|all, arrival| join_also_on(forms, &all, &arrival));
            let mut region = joined.unwrap_or_else(Region::nowhere);
            if is_head && !region.is_nowhere() {
                // What the loop leaves alone is as it was on entry, and needs no widening.
                let assigned = &model.effects(place).assigned;
                let changes = |test: &Test| test.form.variables().iter().any(|variable| assigned.contains(variable));
                let entry = arrival(&moved[0], &side.tests().filter(|test| !changes(test)).collect());
                let widened = widening.widen(point, &regions[point.0], &region);
                region = widened.tests().filter(changes).chain(entry.tests().filter(|test| !changes(test))).collect();
            } else if junctions.contains(&point) {
                region = widening.widen(point, &regions[point.0], &region);
            }
            if region != regions[point.0] {
                regions[point.0] = region;
                pending.extend(&dependants[point.0]);
            }
        }
    }
    all
}

impl Widening {
    fn new(model: &Model) -> Self {
        let mut thresholds: FxHashMap<_, Vec<Q>> = FxHashMap::default();
        let conditions = model.program.places().flat_map(|place| conditions(&model.program[place]));
        for test in conditions.flat_map(|condition| model.names.guard(condition, true, &Poly::one()).tests()) {
            for test in [test.negated(), test] {
                thresholds.entry((test.key, test.sense)).or_default().push(test.bound);
            }
        }
        Widening { thresholds, moves: FxHashMap::default(), visits: FxHashMap::default() }
    }

    /// A region that holds both, such that repeating this at one point comes to an end.
    fn widen(&mut self, point: Point, old: &Region, new: &Region) -> Region {
        if old.is_nowhere() {
            return new.clone();
        }
        let visits = self.visits.entry(point).and_modify(|visits| *visits += 1).or_default();
        let may_add_forms = *visits < 2 * DELAY;
        let joined = join(old, new);
        let widened = joined.tests().filter_map(|test| match old.interval(test.key) {
            Some(interval) if interval.tests().any(|earlier| test.implies(&earlier)) => Some(test),
            Some(interval) if interval.tests().any(|earlier| earlier.sense == test.sense) => self.relax(point, test),
            _ if may_add_forms => self.relax(point, test),
            _ => None,
        });
        widened.collect()
    }

    fn relax(&mut self, point: Point, test: Test) -> Option<Test> {
        let moves = self.moves.entry((point, test.key, test.sense)).or_default();
        *moves += 1;
        if *moves >= 3 * DELAY {
            return None;
        }
        if !moves.is_multiple_of(DELAY) {
            return Some(test);
        }
        let bounds = self.thresholds.get(&(test.key, test.sense)).into_iter().flatten().chain([&Q::ZERO]);
        let weaker = bounds.map(|bound| test.with(test.sense, bound.clone())).filter(|weaker| test.implies(weaker));
        let jumped = weaker.reduce(|a, b| if a.implies(&b) { a } else { b });
        if jumped.is_none() {
            *moves = 3 * DELAY;
        }
        jumped
    }
}
