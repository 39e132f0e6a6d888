//! The variables that a template has to depend on.

use super::shape::{data_variables, varying_tests};
use crate::support::{Effects, Model};
use std::collections::BTreeSet;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Poly, Test, Var};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Command, Expr};

fn variables_of(model: &Model, expressions: Vec<&Expr>) -> impl Iterator<Item = Var> {
    expressions.into_iter().flat_map(Expr::variables).map(|variable| model.names.var(&variable))
}

/// What the command's ticks and inner guards read: all that its cost may depend on directly.
pub fn cost_variables(model: &Model, effects: &Effects) -> BTreeSet<Var> {
    let commands = effects.commands.iter().map(|&place| &model.program[place]);
    let costly = commands.filter(|command| matches!(command, Command::Tick(_) | Command::While { .. }));
    costly.flat_map(|command| variables_of(model, command.operands())).collect()
}

/// The variables, live at `point`, whose values flow into the seeds, into what the command
/// changes of the sources, or into the changing ones among the tests; but not the excluded ones.
pub fn active_variables(
    model: &Model,
    point: Point,
    effects: &Effects,
    (mut active, excluded): (BTreeSet<Var>, &BTreeSet<Var>),
    sources: &[Poly],
    tests: &[Test],
) -> BTreeSet<Var> {
    let data: BTreeSet<Var> = sources.iter().flat_map(|source| data_variables(source, |_| false)).collect();
    active.extend(data.intersection(&effects.assigned));
    let mut inner: Vec<_> = sources.iter().flat_map(|source| varying_tests(source, effects)).collect();
    inner.retain(|test| !test.form.variables().is_disjoint(&data));
    let changing = inner.iter().chain(tests).filter(|test| test.form.factors().any(|factor| effects.changes(factor)));
    active.extend(changing.flat_map(|test| test.form.variables()));
    loop {
        active = &active - excluded;
        let known = active.clone();
        work::spend(effects.commands.len());
        for &place in &effects.commands {
            let command = &model.program[place];
            let feeds = match command {
                Command::Assign(target, _) | Command::Draw(target, _) => active.contains(&model.names.var(target)),
                Command::While { .. } => {
                    model.effects(place).assigned.iter().any(|&v| active.contains(&v) && model.is_live(point, v))
                }
                _ => false,
            };
            if feeds {
                active.extend(variables_of(model, command.operands()));
            }
        }
        if &active - excluded == known {
            active.retain(|variable| known.contains(variable) && model.is_live(point, *variable));
            return active;
        }
    }
}
