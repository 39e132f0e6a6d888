//! Reducing arrays and parallel assignments. A cell is a variable, and an index is a case distinction.

use super::{Reduced, Reducer, read};
use crate::syntax::Comparison::AtMost;
use crate::syntax::tree::{Cell, Drawing, Storing, Target};
use crate::syntax::{Command, Condition, Expr, FaultKind, Place, Span, Variable};

impl Reducer<'_> {
    /// The `assume` that the index is one of the array's.
    fn within_array(&mut self, span: &Span, Cell { array, index }: &Cell) -> Reduced<Place> {
        self.pay(span, array.count() * index.size())?;
        let [low, high] = [array.indices.start(), array.indices.end()].map(|end| Expr::integer(*end));
        let safe = Condition::And(vec![low.is(AtMost, index.clone()), index.clone().is(AtMost, high)]);
        Ok(self.assumed_safe(span, FaultKind::Index, safe))
    }

    /// The command for the index's value, by bisection.
    fn by_index(
        &mut self,
        span: &Span,
        index: &Expr,
        (low, high): (i32, i32),
        case: &impl Fn(i32) -> Command,
    ) -> Place {
        if low == high {
            return self.add(span, case(low));
        }
        let middle = low + (high - low) / 2;
        let then = self.by_index(span, index, (low, middle), case);
        let otherwise = self.by_index(span, index, (middle + 1, high), case);
        self.add(span, Command::If { guard: index.clone().is(AtMost, Expr::integer(middle)), then, otherwise })
    }

    pub(super) fn load(&mut self, span: &Span, target: &Variable, cell: &Cell) -> Reduced<Place> {
        let case = |index| Command::Assign(target.clone(), read(&cell.array.cell(index)));
        let parts = vec![
            self.within_array(span, cell)?,
            self.by_index(span, &cell.index, cell.array.indices.clone().into_inner(), &case),
        ];
        Ok(self.group(span, parts))
    }

    /// All values and indices go into variables of their own, and then the targets are assigned from left to right.
    pub(super) fn store(
        &mut self,
        span: &Span,
        targets: &[Target],
        storing: Storing,
        values: &Drawing<Vec<Expr>>,
    ) -> Reduced<Vec<Place>> {
        let indices =
            targets.iter().filter_map(|target| if let Target::Cell(cell) = target { Some(&cell.index) } else { None });
        let mut parts = self.prelude(span, &values.draws, indices.chain(&values.value))?;
        let mut held = Vec::new();
        for (number, (target, value)) in targets.iter().zip(&values.value).enumerate() {
            let is_real = matches!(target, Target::Variable(x) if self.program.rational.contains(x));
            let [new, at] =
                [if is_real { "real" } else { "new" }, "at"].map(|role| Variable::new(&format!("@{role}{number}")));
            self.program.rational.extend(is_real.then(|| new.clone()));
            parts.push(self.assign(span, &new, value.clone()));
            if let Target::Cell(cell) = target {
                parts.extend([self.within_array(span, cell)?, self.assign(span, &at, cell.index.clone())]);
            }
            held.push((new, at));
        }
        for (target, (new, at)) in targets.iter().zip(held) {
            let assignment = |x: Variable| match storing {
                Storing::Replaced => Command::Assign(x, read(&new)),
                Storing::Added => Command::Assign(x.clone(), read(&x).plus(read(&new))),
            };
            parts.push(match target {
                Target::Variable(x) => self.add(span, assignment(x.clone())),
                Target::Cell(Cell { array, .. }) => {
                    self.by_index(span, &read(&at), array.indices.clone().into_inner(), &|index| {
                        assignment(array.cell(index))
                    })
                }
            });
        }
        Ok(parts)
    }
}
