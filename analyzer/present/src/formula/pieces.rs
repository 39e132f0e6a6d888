//! A bound by cases, where its brackets would nest.

use crate::notation::plain;
use num_rational::BigRational;
use tickproof_certificate::syntax::{Comparison, Condition, Expr};
use tickproof_engine::Domain;

/// A formula of at most this many characters is read at a glance, however it nests.
const LONGEST_WHOLE: usize = 45;
const LONGEST_LINE: usize = 60;
const MOST_PIECES: usize = 6;
/// A formula of more characters than this has too many.
const LONGEST_SPLIT: usize = 2_000;

/// What a bound equals on some stores.
pub struct Piece {
    /// The bound there.
    pub value: Expr,
    /// Which stores they are, unless they are all.
    pub condition: Option<Condition>,
}

/// Pieces whose conditions part the domain, each equal to the bound on its part.
pub fn pieces(domain: &Domain, bound: &Expr) -> Vec<Piece> {
    let (whole, mut pieces) = (domain.simplified(bound), Vec::new());
    let width = |value: &Expr| plain(value).chars().count();
    let mut pending = vec![(Vec::new(), whole.clone())];
    for _ in 0..4 * MOST_PIECES {
        let Some((tests, value)) = pending.pop() else { break };
        let part = domain.clone().and(&tests);
        let is_long = (LONGEST_WHOLE + 1..LONGEST_SPLIT).contains(&width(&value));
        // Once there are cases, a long line is split at any bracket.
        let any_test =
            || brackets(&value).first().copied().filter(|_| !tests.is_empty() && width(&value) > LONGEST_LINE);
        match outer_test(&value).or_else(any_test).filter(|_| is_long) {
            None => pieces.push(Piece { value, condition: shortest_condition(domain, tests) }),
            Some(test) => {
                let sides = [negation(test), test.clone()].into_iter().filter_map(|side| {
                    let half = part.clone().and([&side]);
                    let value = (!half.is_seen_empty()).then(|| half.simplified(&value))?;
                    Some(([&tests[..], &[side]].concat(), value))
                });
                pending.extend(sides.collect::<Vec<_>>());
            }
        }
    }
    let is_better = pending.is_empty()
        && (2..=MOST_PIECES).contains(&pieces.len())
        && pieces.iter().all(|piece| width(&piece.value) < width(&whole));
    if is_better { pieces } else { vec![Piece { value: whole, condition: None }] }
}

fn brackets(value: &Expr) -> Vec<&Condition> {
    let mut found = Vec::new();
    value.walk(&mut |part| {
        if let Expr::Bracket(test) = part {
            found.push(&**test);
        }
    });
    found
}

/// The first test of a bracket that multiplies another bracket.
fn outer_test(value: &Expr) -> Option<&Condition> {
    match value {
        Expr::Sum(parts) => parts.iter().find_map(outer_test),
        Expr::Product(_) => match brackets(value)[..] {
            [Condition::And(parts), _, ..] => parts.first(),
            [test, _, ..] => Some(test),
            _ => None,
        },
        _ => None,
    }
}

fn negation(test: &Condition) -> Condition {
    match test {
        Condition::Compare(left, comparison, right) => {
            Condition::Compare(left.clone(), comparison.negated(), right.clone())
        }
        _ => Condition::Not(test.clone().into()),
    }
}

/// The tests without those that the rest imply on the domain, and with an equation where they leave one value.
fn shortest_condition(domain: &Domain, mut tests: Vec<Condition>) -> Option<Condition> {
    let equations = tests.iter().flat_map(|test| {
        let Condition::Compare(left, _, right) = test else { return Vec::new() };
        let Expr::Number(end) = &**right else { return Vec::new() };
        let near = [-1, 0, 1].map(|step| Expr::Number(end + BigRational::from_integer(step.into())));
        near.map(|value| (**left).clone().is(Comparison::Equal, value)).into()
    });
    let all = domain.clone().and(&tests);
    let equation = equations.into_iter().find(|equation| all.implies(equation));
    tests.splice(0..0, equation);
    for index in (0..tests.len()).rev() {
        let test = tests.remove(index);
        if !domain.clone().and(&tests).implies(&test) {
            tests.insert(index, test);
        }
    }
    if tests.len() > 1 { Some(Condition::And(tests)) } else { tests.pop() }
}
