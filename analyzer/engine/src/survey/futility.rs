//! Commands that may not do what they were written for.

use super::reach::Reach;
use std::collections::BTreeSet;
use tickproof_certificate::Dialect;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Command, Comparison, Condition, Expr, Place, Program};
use tickproof_readers::{MOST_OF_A_KIND, Source, Warning};

/// All that the author should know about how the program was read, and about what it cannot do.
pub fn warnings(source: &Source) -> Vec<Warning> {
    placed_warnings(source).into_iter().map(|(warning, _)| warning).collect()
}

/// The same, each with its command if it is about one.
pub fn placed_warnings(source: &Source) -> Vec<(Warning, Option<Place>)> {
    let placed = |warning: fn(usize) -> Warning| move |place| Some((warning(source.line_of(place)?), Some(place)));
    let mut warnings: Vec<_> = source.warnings().into_iter().map(|warning| (warning, None)).collect();
    // The commands made of a transition system are not the author's.
    if source.dialect() != Dialect::Koat {
        let ticks = varying_ticks(source.program(), Comparison::Greater).collect();
        warnings.extend(never_passed(source).into_iter().filter_map(placed(Warning::NeverPassed)));
        warnings.extend(never_holding(source.program(), ticks).into_iter().filter_map(placed(Warning::NeverPositive)));
        warnings.extend(refund(source).and_then(placed(Warning::Refund)));
    }
    warnings.dedup_by(|a, b| a.0 == b.0);
    warnings
}

/// The first few of the author's assumptions and assertions that runs may meet, and that none passes.
pub fn never_passed(source: &Source) -> Vec<Place> {
    let program = source.program();
    let (generated, top_level) = (generated_places(program), program[program.main()].parts());
    let assumption = |place: Place| match &program[place] {
        Command::While { assumed: Condition::Constant(true), .. } => None,
        // In a branch, a plain `assume(false)` is a way to write `halt`.
        Command::Assume(Condition::Constant(false)) if !top_level.contains(&place) => None,
        Command::Assume(assumed) | Command::While { assumed, .. } => Some((place, assumed.clone())),
        _ => None,
    };
    // That spares most programs a survey.
    let passed = program.assumptions().take_while(|assumed| assumed.holds(&Default::default()) == Ok(true)).count();
    let is_open = |place: &Place| !generated.contains(place) && !top_level[..passed].contains(place);
    never_holding(program, program.places().filter(is_open).filter_map(assumption).collect())
}

/// A step of Absynth's counter that may be negative. The program then pays more than the file means.
pub fn refund(source: &Source) -> Option<Place> {
    let steps = varying_ticks(source.program(), Comparison::Less).filter(|(place, _)| source.is_counter_step(*place));
    first_possible(source.program(), steps.collect())
}

/// Whether the amount of some tick may be negative.
pub fn has_negative_tick(program: &Program) -> bool {
    first_possible(program, varying_ticks(program, Comparison::Less).collect()).is_some()
}

/// Each tick that reads the store, and that its amount compares so with 0.
fn varying_ticks(program: &Program, comparison: Comparison) -> impl Iterator<Item = (Place, Condition)> {
    program.places().filter_map(move |place| match &program[place] {
        Command::Tick(amount) if !amount.variables().is_empty() && !program.charges().contains(&place) => {
            Some((place, amount.clone().is(comparison, Expr::integer(0))))
        }
        _ => None,
    })
}

/// The first command before which its condition is not seen to be impossible.
fn first_possible(program: &Program, doubts: Vec<(Place, Condition)>) -> Option<Place> {
    let (first, _) = *doubts.first()?;
    let possible = |reach: &Reach| doubts.iter().find(|(place, doubt)| reach.is_possible(Point::before(*place), doubt));
    Reach::survey(program, possible).map_or(Some(first), |found| Some(found?.0))
}

/// The first few commands that runs may meet, but never with their condition true.
fn never_holding(program: &Program, doubts: Vec<(Place, Condition)>) -> Vec<Place> {
    if doubts.is_empty() {
        return Vec::new();
    }
    let confirmed = Reach::survey(program, |reach| {
        let is_confirmed = |(place, condition): &&(Place, Condition)| {
            let is_possible = |condition| reach.is_possible(Point::before(*place), condition);
            !is_possible(condition) && is_possible(&Condition::Constant(true))
        };
        doubts.iter().filter(is_confirmed).take(MOST_OF_A_KIND).map(|(place, _)| *place).collect()
    });
    confirmed.unwrap_or_default()
}

/// The commands that check or make a draw.
fn generated_places(program: &Program) -> BTreeSet<Place> {
    let mut generated: BTreeSet<_> = program.hazards().keys().copied().collect();
    // A whole has a later place than its parts.
    for place in program.places().rev() {
        if generated.contains(&place) || program.origin(place).is_some() {
            generated.extend(program[place].parts());
        }
    }
    generated
}
