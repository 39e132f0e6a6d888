//! Commands that cannot do what they were written for.

use crate::input::warning::MOST_OF_A_KIND;
use crate::reach::Reach;
use std::collections::BTreeSet;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::tree::Draw;
use tickproof_certificate::syntax::{Command, Comparison, Condition, Distribution, Expr, Origin, Place, Program};

#[derive(Clone, Copy, PartialEq)]
pub enum Flaw {
    NeverPassed,
    EmptyRange,
    NoProbability,
    NeverPositive,
    /// A step of the cost variable is not seen to be at least 0.
    MayBeNegative,
}

/// A flaw that a command may have, and the condition whose possibility before it decides that.
struct Doubt {
    place: Place,
    flaw: Flaw,
    condition: Condition,
}

/// The first few flaws of the commands that runs may reach.
pub fn flaws(program: &Program, is_counter_step: &dyn Fn(Place) -> bool) -> Vec<(Place, Flaw)> {
    let generated = generated_places(program);
    let passed = passed_assumptions(program);
    let written = program.places().filter(|place| !generated.contains(place) && !passed.contains(place));
    let doubts: Vec<_> = written.flat_map(|place| doubts(program, place, is_counter_step)).collect();
    if doubts.is_empty() {
        return Vec::new();
    }
    let confirmed = Reach::survey(program, |reach| {
        let is_confirmed = |doubt: &&Doubt| {
            let is_possible = reach.is_possible(Point::before(doubt.place), &doubt.condition);
            is_possible == (doubt.flaw == Flaw::MayBeNegative)
                && reach.is_possible(Point::before(doubt.place), &Condition::Constant(true))
        };
        doubts.iter().filter(is_confirmed).take(MOST_OF_A_KIND).map(|doubt| (doubt.place, doubt.flaw)).collect()
    });
    confirmed.unwrap_or_default()
}

/// The leading `assume`s, as far as the store of zeros passes them. That spares most programs a survey.
fn passed_assumptions(program: &Program) -> BTreeSet<Place> {
    let is_passed = |&place: &Place| match &program[place] {
        Command::Assume(condition) => condition.holds(&Default::default()) == Ok(true),
        _ => false,
    };
    program[program.main()].parts().into_iter().take_while(is_passed).collect()
}

/// The commands inside what a coin, `geo`, `bin` or `any` has become.
fn generated_places(program: &Program) -> BTreeSet<Place> {
    let mut generated = BTreeSet::new();
    // A whole has a later place than its parts.
    for place in program.places().rev() {
        if generated.contains(&place) || program.origin(place).is_some() {
            generated.extend(program[place].parts());
        }
    }
    generated
}

fn doubts(program: &Program, place: Place, is_counter_step: &dyn Fn(Place) -> bool) -> Vec<Doubt> {
    let before = |flaw, condition| Doubt { place, flaw, condition };
    let compared = |left: &Expr, comparison, right: &Expr| left.clone().is(comparison, right.clone());
    let zero = Expr::integer(0);
    let mut doubts = match &program[place] {
        // In a branch, a plain `assume(false)` is a way to write `halt`.
        Command::Assume(Condition::Constant(false)) if !program[program.main()].parts().contains(&place) => Vec::new(),
        Command::Assume(condition) | Command::While { assumed: condition, .. } => {
            vec![before(Flaw::NeverPassed, condition.clone())]
        }
        Command::Draw(_, Distribution::Uniform(low, high)) => {
            vec![before(Flaw::EmptyRange, compared(low, Comparison::AtMost, high))]
        }
        Command::Sequence(_) => match program.origin(place) {
            Some(Origin::Draw(_, Draw::Any(Some((low, high))))) => {
                vec![before(Flaw::EmptyRange, compared(low, Comparison::AtMost, high))]
            }
            Some(Origin::Coin { valid, .. }) => vec![before(Flaw::NoProbability, valid.clone())],
            _ => Vec::new(),
        },
        Command::Tick(cost) if !cost.variables().is_empty() => {
            let refund =
                is_counter_step(place).then(|| before(Flaw::MayBeNegative, compared(cost, Comparison::Less, &zero)));
            [before(Flaw::NeverPositive, compared(cost, Comparison::Greater, &zero))]
                .into_iter()
                .chain(refund)
                .collect()
        }
        _ => Vec::new(),
    };
    // Most programs have only doubts about constants, which need no survey.
    doubts.retain(|doubt| {
        let is_constant = doubt.condition.operands().iter().all(|operand| operand.variables().is_empty());
        !is_constant || doubt.condition.holds(&Default::default()) == Ok(false)
    });
    doubts
}
