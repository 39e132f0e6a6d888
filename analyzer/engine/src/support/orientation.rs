//! Which variables a program keeps negative. People mostly ask about inputs that are not, so for any other
//! variable a negative value is unusual.

use super::Model;
use std::collections::{BTreeMap, BTreeSet};
use tickproof_algebra::terms::{Q, Var};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::Command;

/// The value of each input, well beyond most constants.
const INPUT: i64 = 1_000;

impl Model<'_> {
    /// The variables to which, from positive inputs, some assignment gives a negative value and none a positive one.
    pub fn usually_negative(&self) -> &BTreeSet<Var> {
        self.negatives.get_or_init(|| self.find_negatives())
    }

    /// Each assignment reads the first values of the variables.
    fn find_negatives(&self) -> BTreeSet<Var> {
        let start = Point::before(self.program.main());
        let (mut first, mut negative, mut positive) = (BTreeMap::new(), BTreeSet::new(), BTreeSet::new());
        for point in self.points_in_order() {
            let (target, ends) = match &self.program[point.place()] {
                _ if point != Point::before(point.place()) => continue,
                Command::Assign(target, value) => (target, vec![value.clone()]),
                Command::Draw(target, source) => (target, <[_; 2]>::from(source.range()).into()),
                _ => continue,
            };
            let target = self.names.var(target);
            for end in ends.iter().filter(|_| !self.is_live(start, target)) {
                let value = self.names.poly(end).estimate(|x| first.get(&x).cloned().unwrap_or(Q::from(INPUT)));
                let value = value.split_constant().0;
                negative.extend(value.is_negative().then_some(target));
                positive.extend(value.is_positive().then_some(target));
                first.entry(target).or_insert(value);
            }
        }
        &negative - &positive
    }
}
