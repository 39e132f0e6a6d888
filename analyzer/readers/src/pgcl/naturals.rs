//! Statements over naturals and Booleans as statements over integers.

use super::declaration::{Declaration, Sort};
use super::draws::{count_failures, expand_repeated_draws};
use super::facts::Facts;
use super::truncation::{Case, Splitter, is_negative_constant};
use crate::error::{Cause, Read, ReadError};
use crate::options::PgclSubtraction;
use crate::term::{Function, Term};
use crate::tree::{self, Block, Call, Kind, Receiver, Statement, Tree};

use std::collections::BTreeSet;
use tickproof_certificate::syntax::{Comparison, Span};

/// Assumes the declarations at the start, and keeps every variable natural from there on.
pub fn make_naturals_explicit(
    tree: &mut Tree,
    declarations: &[Declaration],
    subtraction: Option<PgclSubtraction>,
) -> Read<()> {
    let booleans = declarations.iter().filter(|declaration| matches!(declaration.sort, Sort::Boolean));
    let mut splitter = Splitter::new(booleans.map(|declaration| declaration.name.as_str()).collect(), subtraction);
    splitter.reals = &tree.reals | &tree.parameters;
    let nothing = Facts::new();
    expand_repeated_draws(tree);
    for body in [&mut tree.main].into_iter().chain(tree.procedures.iter_mut().map(|function| &mut function.body)) {
        *body = block(std::mem::take(body), nothing.clone(), &mut splitter)?;
    }
    count_failures(tree);
    keep_counters_local(tree);
    if let Some(first) = declarations.first() {
        let end = declarations.iter().map(|declaration| declaration.span.end).max().unwrap_or_default();
        let initially = Term::all(declarations.iter().map(constraint));
        tree.main.insert(0, Kind::Assume(initially).at(&(first.span.start..end)));
    }
    Ok(())
}

/// A function that calls itself inside `loop` must not share that loop's counter.
fn keep_counters_local(tree: &mut Tree) {
    for function in &mut tree.procedures {
        let made: BTreeSet<_> = function.globals().filter(|name| tree.names.is_made(name)).map(String::from).collect();
        function.locals.extend(made);
    }
}

fn constraint(declaration: &Declaration) -> Term {
    let bound = |comparison, end| Term::name(&declaration.name).compare(comparison, Term::integer(end));
    match declaration.sort {
        Sort::Natural => bound(Comparison::AtLeast, 0),
        Sort::Boolean => Term::all([bound(Comparison::AtLeast, 0), bound(Comparison::AtMost, 1)]),
    }
}

fn block(statements: Block, mut facts: Facts, splitter: &mut Splitter) -> Read<Block> {
    let mut translated = Block::new();
    for next in statements {
        let before = facts.clone();
        let inside = tree::statements(std::slice::from_ref(&next));
        inside.filter_map(|inner| inner.kind.target()).for_each(|target| facts.forget(target));
        if tree::statements(std::slice::from_ref(&next)).any(|inner| matches!(inner.kind, Kind::Call(_))) {
            facts.forget_all();
        }
        // A loop's guard and body also run after the body has.
        let known = if next.kind.is_loop() { &facts } else { &before };
        translated.extend(statement(next, known, splitter)?);
    }
    Ok(translated)
}

fn statement(statement: Statement, facts: &Facts, splitter: &mut Splitter) -> Read<Block> {
    let Statement { span, mut kind } = statement;

    let here = |cause: Cause| ReadError::new(span.clone(), cause);
    splitter.admit_reals(&kind).map_err(here)?;
    let known_in_blocks = match &mut kind {
        Kind::Assign(target, value) => return assignment(target, value, &span, facts, splitter).map_err(here),
        Kind::Tick(cost) => {
            // `tick` itself stops at 0.
            let pay =
                |cost| vec![Kind::Tick(if is_negative_constant(&cost) { Term::integer(0) } else { cost }).at(&span)];
            return Ok(by_cases(splitter.cases_before_last_truncation(cost, facts).map_err(here)?, &span, pay));
        }
        Kind::If(guard, ..) | Kind::While { guard, .. } | Kind::Observe(guard) => {
            *guard = splitter.condition(guard, facts).map_err(here)?;
            if splitter.reads_real(guard) {
                Vec::new()
            } else {
                vec![facts.given(guard), facts.given(&guard.clone().opposite())]
            }
        }
        Kind::Call(Call { receiver: Receiver::Variable(target), .. }) if splitter.is_boolean(target) => {
            return Err(here(Cause::NotBoolean(target.clone())));
        }
        _ => Vec::new(),
    };
    let mut known_in_blocks = known_in_blocks.into_iter();
    for inner in kind.blocks_mut() {
        *inner = block(std::mem::take(inner), known_in_blocks.next().unwrap_or_else(|| facts.clone()), splitter)?;
    }
    Ok(vec![kind.at(&span)])
}

fn assignment(target: &str, value: &Term, span: &Span, facts: &Facts, splitter: &mut Splitter) -> Result<Block, Cause> {
    let is_truth_value = match value {
        Term::Name(name) => splitter.is_boolean(name),
        Term::Apply(Function::Bernoulli, _) | Term::Bracket(_) => true,
        _ => value.is_condition() || [0, 1].map(Term::integer).contains(value),
    };
    if splitter.is_boolean(target) && !is_truth_value {
        return Err(Cause::NotBoolean(target.into()));
    }
    let is_natural = !splitter.reals.contains(target);
    let may_stop = is_natural && splitter.may_be_negative(value);
    let assign = |value: Term| {
        let reset = Kind::set(target, 0).at(span);
        if is_natural && is_negative_constant(&value) {
            return vec![reset];
        }
        let needs_clamp = may_stop && !facts.is_never_negative(&value);
        let is_negative = Term::name(target).compare(Comparison::Less, Term::integer(0));
        let clamp = needs_clamp.then(|| Kind::If(is_negative, vec![reset], Block::new()).at(span));
        [Kind::Assign(target.into(), value).at(span)].into_iter().chain(clamp).collect()
    };
    Ok(by_cases(splitter.cases_before_last_truncation(value, facts)?, span, assign))
}

/// A chain of conditionals that runs `action` on the value of the case that holds.
fn by_cases(mut cases: Vec<Case>, span: &Span, action: impl Fn(Term) -> Block) -> Block {
    let last = cases.pop().map(|case| action(case.value)).unwrap_or_default();
    let before = |otherwise, case: Case| vec![Kind::If(Term::all(case.when), action(case.value), otherwise).at(span)];
    cases.into_iter().rev().fold(last, before)
}
