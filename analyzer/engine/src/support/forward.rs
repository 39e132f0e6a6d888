//! Guessing the supporting invariants, by abstract interpretation with widening.

use super::Model;
use super::comparisons::conditions;
use super::transfer::{join, join_also_on};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use tickproof_algebra::budget::work;
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Key, Poly, Q, Sense, Test};
use tickproof_certificate::flow::{Action, Point};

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

/// A region for each point. They are likely to be inductive, and are checked afterwards.
pub fn candidates(model: &Model) -> Vec<Region> {
    let guessed = work::attempt(allowance(model), || fixed_point(model, &[None]).remove(0));
    guessed.unwrap_or_else(|_| vec![Region::default(); model.flow.incoming().len()])
}

/// For a test and its negation, a region for each point that holds the stores there which pass it.
pub fn on_each_side(model: &Model, sides: &[Test; 2]) -> Option<Vec<Vec<Region>>> {
    work::attempt(allowance(model), || fixed_point(model, &sides.each_ref().map(Some))).ok()
}

fn allowance(model: &Model) -> u64 {
    BASE_WORK + WORK_PER_POINT * model.flow.incoming().len() as u64
}

/// What an edge brings from all sides to one of them. No side stands for every store.
fn arrival(from_each_side: &[Region], side: Option<&Test>) -> Region {
    let reached = from_each_side.iter().filter(|region| !region.is_nowhere());
    let parts = reached.filter_map(|region| side.map_or(Some(region.clone()), |side| region.meet(side)));
    parts.reduce(|all, part| join(&all, &part)).unwrap_or_else(Region::nowhere)
}

/// The regions of each side.
fn fixed_point(model: &Model, sides: &[Option<&Test>]) -> Vec<Vec<Region>> {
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
    let mut equated = FxHashMap::default();
    let mut all = vec![vec![Region::nowhere(); incoming.len()]; sides.len()];
    for (regions, side) in all.iter_mut().zip(sides) {
        regions[order[0].0] = side.cloned().into_iter().collect();
    }
    let mut pending: BTreeSet<usize> = dependants[order[0].0].iter().copied().collect();
    while let Some(point) = pending.pop_first().map(|rank| order[rank]) {
        work::checkpoint();
        let along = |edge| all.iter().map(|regions| model.transfer(edge, point, regions)).collect();
        let moved: Vec<Vec<Region>> = incoming[point.0].iter().map(along).collect();
        let place = point.place();
        let is_head = model.is_loop_head(point);
        // A counter must be seen not to step past the value that it is compared with.
        let forms: &[Poly] = match is_head || junctions.contains(&point) {
            true => equated
                .entry(place)
                .or_insert_with(|| [model.equated_forms(place), model.counting_forms(place)].concat()),
            false => &[],
        };
        for ((regions, widening), &side) in all.iter_mut().zip(&mut widenings).zip(sides) {
            let arrivals = moved.iter().map(|regions| arrival(regions, side));
            let joined = arrivals.reduce(|all, arrival| join_also_on(forms, &all, &arrival));
            let mut region = joined.unwrap_or_else(Region::nowhere);
            if is_head && !region.is_nowhere() {
                // What the loop leaves alone is as it was on entry, and needs no widening.
                let assigned = &model.effects(place).assigned;
                let changes = |test: &Test| test.form.variables().iter().any(|variable| assigned.contains(variable));
                let entry = arrival(&moved[0], side.filter(|side| !changes(side)));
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
