//! The forms that a program's conditions compare.

use super::Model;
use rustc_hash::FxHashSet;
use tickproof_algebra::terms::{Key, Poly, Test};
use tickproof_certificate::syntax::{Command, Comparison, Condition, Place};

/// The conditions of this very command.
pub fn conditions(command: &Command) -> Vec<&Condition> {
    match command {
        Command::Assume(guard) | Command::If { guard, .. } => vec![guard],
        Command::While { assumed, guard, .. } => vec![assumed, guard],
        _ => Vec::new(),
    }
}

/// What a comparison asks of its two sides.
#[derive(Clone, Copy, PartialEq)]
enum Relation {
    Equality,
    Order,
}

impl From<Comparison> for Relation {
    fn from(comparison: Comparison) -> Relation {
        if matches!(comparison, Comparison::Equal | Comparison::Unequal) { Relation::Equality } else { Relation::Order }
    }
}

impl Model<'_> {
    /// The linear forms that the commands test for this relation.
    fn compared_forms(&self, places: impl Iterator<Item = Place>, relation: Relation) -> Vec<Poly> {
        let mut pending: Vec<_> = places.flat_map(|place| conditions(&self.program[place])).collect();
        let mut forms = Vec::new();
        while let Some(condition) = pending.pop() {
            match condition {
                Condition::Constant(_) => {}
                Condition::Not(inner) => pending.push(inner),
                Condition::And(parts) | Condition::Or(parts) => pending.extend(parts),
                Condition::Compare(left, comparison, right) => {
                    if Relation::from(*comparison) == relation {
                        forms.push(Test::new(&(&self.names.poly(left) - &self.names.poly(right))).form);
                    }
                }
            }
        }
        forms.retain(Poly::is_linear);
        forms
    }

    /// The forms in several variables that a command, or one inside it, tests for equality.
    pub(super) fn equated_forms(&self, place: Place) -> Vec<Poly> {
        let mut forms = self.compared_forms(self.effects(place).commands.iter().copied(), Relation::Equality);
        forms.retain(|form| form.terms().len() > 1);
        forms
    }

    /// The keys of the forms that the program tests for order.
    pub(super) fn ordered_forms(&self) -> FxHashSet<Key> {
        self.compared_forms(self.program.places(), Relation::Order).iter().map(Poly::key).collect()
    }
}
