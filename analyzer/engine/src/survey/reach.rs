//! Which stores may reach a point of a program, as far as its supporting invariants tell.

use crate::support::Model;
use tickproof_algebra::budget::with_stack;
use tickproof_algebra::budget::work;
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Names, Poly, Test};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Command, Comparison, Condition, Expr, Place, Program, Variable};

/// The work that a survey may take: a small share of an analysis.
const SURVEY_WORK: u64 = 3_000_000;
/// A condition with more cases than this is taken to be possible.
const MOST_CASES: usize = 32;

/// What the supporting invariants of one program tell.
pub struct Reach<'m>(&'m Model<'m>);

impl Reach<'_> {
    /// Puts questions about a program. There is no answer if the work runs out.
    pub fn survey<T>(program: &Program, ask: impl FnOnce(&Reach) -> T) -> Option<T> {
        metered(|| {
            let model = Model::new(program, Names::new(program, []), &Default::default());
            work::check().ok().map(|()| ask(&Reach(&model)))
        })?
    }

    /// Whether a run may meet the point with the condition true. Only a no is certain.
    pub fn is_possible(&self, point: Point, condition: &Condition) -> bool {
        let region = self.0.invariant(point);
        !region.is_nowhere() && !cases(&self.0.names, vec![region.clone()], condition, true).is_empty()
    }

    /// How many loops may go round, calls may be made, and ticks may cost something.
    pub fn work_done(&self) -> usize {
        let program = self.0.program;
        let works = |&place: &Place| match &program[place] {
            Command::While { guard, .. } => self.is_possible(Point::before(place), guard),
            Command::Call(_) => self.is_possible(Point::before(place), &Condition::Constant(true)),
            Command::Tick(amount) => {
                let costs = Condition::Compare(
                    amount.clone().into(),
                    Comparison::Greater,
                    Expr::Number(Default::default()).into(),
                );
                self.is_possible(Point::before(place), &costs)
            }
            _ => false,
        };
        program.places().filter(works).count()
    }

    /// Whether the variable keeps its initial value until a run enters this command.
    pub fn is_assigned_only_in(&self, place: Place, variable: &Variable) -> bool {
        let (program, inside) = (self.0.program, self.0.effects(place));
        let assigns = |&place: &Place| target_of(&program[place]) == Some(variable);
        // A procedure may be called from elsewhere too.
        program.places().filter(assigns).all(|place| inside.calls.is_empty() && inside.commands.contains(&place))
    }
}

/// The variable that this very command assigns or draws.
pub fn target_of(command: &Command) -> Option<&Variable> {
    match command {
        Command::Assign(target, _) | Command::Draw(target, _) => Some(target),
        _ => None,
    }
}

/// Puts questions about the stores that satisfy `assumed`: `ask` is given the test of whether a
/// condition surely holds on them. Conditions may mention the variables of `program` and `about`.
pub fn given<T>(
    program: &Program,
    assumed: &Condition,
    about: &Expr,
    ask: impl FnOnce(&dyn Fn(&Condition) -> bool) -> T,
) -> Option<T> {
    metered(|| {
        let names = Names::new(program, [about]);
        let regions = cases(&names, vec![Region::default()], assumed, true);
        ask(&|condition| cases(&names, regions.clone(), condition, false).is_empty())
    })
}

pub(super) fn metered<T>(run: impl FnOnce() -> T) -> Option<T> {
    with_stack(|| work::phase(SURVEY_WORK, None, run)).ok()
}

/// Regions that cover the stores of these at which the condition has this value.
fn cases(names: &Names, regions: Vec<Region>, condition: &Condition, value: bool) -> Vec<Region> {
    let narrowed = match (condition, value) {
        (Condition::Constant(truth), _) => return if *truth == value { regions } else { Vec::new() },
        (Condition::Not(inner), _) => return cases(names, regions, inner, !value),
        (Condition::And(parts), true) | (Condition::Or(parts), false) => {
            return parts.iter().fold(regions, |regions, part| cases(names, regions, part, value));
        }
        (Condition::And(parts) | Condition::Or(parts), _) => {
            parts.iter().flat_map(|part| cases(names, regions.clone(), part, value)).collect()
        }
        (Condition::Compare(left, comparison, right), _) => {
            let gap = &names.poly(left) - &names.poly(right);
            let comparison = if value { *comparison } else { comparison.negated() };
            regions.iter().flat_map(|region| compared_with_zero(region, &gap, comparison)).collect::<Vec<_>>()
        }
    };
    if narrowed.len() > MOST_CASES { regions } else { narrowed }
}

fn compared_with_zero(region: &Region, gap: &Poly, comparison: Comparison) -> Vec<Region> {
    if let Some(constant) = gap.as_constant() {
        return comparison.holds(&constant, &0.into()).then(|| region.clone()).into_iter().collect();
    }
    let (at_least, at_most) = (Test::new(gap), Test::new(&-gap));
    let below = || region.meet(&at_least.negated()).filter(|_| !gap.is_evident());
    let above = || region.meet(&at_most.negated()).filter(|_| !(-gap).is_evident());
    let cases = match comparison {
        Comparison::AtLeast => [region.meet(&at_least), None],
        Comparison::AtMost => [region.meet(&at_most), None],
        Comparison::Less => [below(), None],
        Comparison::Greater => [above(), None],
        Comparison::Equal => [region.meet(&at_least).and_then(|half| half.meet(&at_most)), None],
        Comparison::Unequal => [below(), above()],
    };
    cases.into_iter().flatten().collect()
}
