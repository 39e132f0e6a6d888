//! A program, and what is known of it.

use super::{Effects, Meter};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;
use std::cell::OnceCell;
use std::collections::BTreeSet;
use tickproof_algebra::inequality::Node;
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Key, Names, Var};
use tickproof_certificate::flow::{Flow, Point};
use tickproof_certificate::syntax::{Command, Condition, Place, Procedure, ProcedureId, Program};

/// A coin's conditions, divided into those that are proved and the rest.
pub struct CoinConditions {
    /// Lemmas with their proofs, after which the guards of the proved conditions resolve.
    pub lemmas: Vec<Node>,
    pub open: Condition,
}

/// A program and what is known of it.
pub struct Model<'p> {
    pub program: &'p Program,
    pub flow: Flow<'p>,
    pub names: Names,
    /// Present if the program is metered for a moment.
    pub meter: Option<Meter>,
    effects: Vec<OnceCell<Effects>>,
    pub(super) coins: Vec<OnceCell<CoinConditions>>,
    pub(super) live: Vec<FixedBitSet>,
    /// The forms that some condition tests for order.
    pub(super) ordered: FxHashSet<Key>,
    pub(super) invariants: Vec<Region>,
    pub(super) negatives: OnceCell<BTreeSet<Var>>,
}

impl<'p> Model<'p> {
    /// The program, before the passes have found anything out.
    pub(super) fn blank(program: &'p Program, names: Names) -> Self {
        let effects = program.places().map(|_| OnceCell::new()).collect();
        let coins = program.places().map(|_| OnceCell::new()).collect();
        let (live, ordered, invariants, negatives) = Default::default();
        let meter = Meter::of(program, &names);
        Model { program, flow: Flow::new(program), names, meter, effects, coins, live, ordered, invariants, negatives }
    }

    /// Γ at a point.
    pub fn invariant(&self, point: Point) -> &Region {
        &self.invariants[point.0]
    }

    /// Whether the variable's value at this point may be read later.
    pub fn is_live(&self, point: Point, variable: Var) -> bool {
        self.live[point.0].contains(variable.0 as usize)
    }

    pub fn effects(&self, place: Place) -> &Effects {
        self.effects[place.0].get_or_init(|| Effects::of(self.program, &self.flow, &self.names, place))
    }

    pub(super) fn is_loop_head(&self, point: Point) -> bool {
        point == Point::head(point.place()) && matches!(self.program[point.place()], Command::While { .. })
    }

    /// Whether the procedure may call itself.
    pub fn is_recursive(&self, procedure: ProcedureId) -> bool {
        self.effects(self.program[procedure].body).calls.contains(&procedure)
    }

    pub(super) fn callee(&self, call: Place) -> &Procedure {
        let Command::Call(callee) = self.program[call] else { unreachable!("only calls return") };
        &self.program[callee]
    }

    pub(super) fn callee_end(&self, call: Place) -> Point {
        self.flow.after(self.callee(call).body)
    }

    /// The points in the order in which a run meets them, the program's before its procedures'.
    pub(super) fn points_in_order(&self) -> Vec<Point> {
        let mut points = Vec::new();
        for body in [self.program.main()].into_iter().chain(self.program.procedures().iter().map(|p| p.body)) {
            let mut pending = vec![body];
            while let Some(place) = pending.pop() {
                points.push(Point::before(place));
                if matches!(self.program[place], Command::While { .. }) {
                    points.push(Point::head(place));
                }
                pending.extend(self.program[place].parts().into_iter().rev());
            }
            points.push(self.flow.after(body));
        }
        points
    }
}
