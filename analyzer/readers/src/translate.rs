//! The stages of a translation to `.pw`, in order.

use super::error::{Cause, Read, ReadError};
use super::options::ReadOptions;
use super::print::{SourceMap, print};
use super::term::{Arithmetic, Term};
use super::tree::Tree;
use super::warning::Warning;
use super::{imp, koat, mistakes, pgcl, pw, rewrite};
use std::collections::BTreeSet;
use tickproof_certificate::Dialect;
use tickproof_certificate::limits::TEXT_BYTES;
use tickproof_certificate::syntax::{Program, Span, Variable};

pub struct Translation {
    pub text: String,
    pub map: SourceMap,
    pub variables: BTreeSet<Variable>,
    pub final_variables: BTreeSet<Variable>,
    pub remarks: Remarks,
}

/// What a translation noted that its text does not show.
#[derive(Clone, Debug)]
pub struct Remarks {
    pub warnings: Vec<Warning>,
    /// The declared ranges, as a `.pw` condition.
    pub ranges: Option<String>,
    /// The expression that the text asks about.
    pub query: Option<String>,
    /// The statements that step the cost variable, where the file's home tool would refund.
    pub counter_steps: Vec<Span>,
}

pub fn translate(text: &str, dialect: Dialect, options: &ReadOptions) -> Read<Translation> {
    let mut cost_variables = Vec::from_iter(options.cost_var.as_deref());
    let (mut tree, declarations) = match dialect {
        Dialect::Pw => (pw::tree(&Program::parse(text).map_err(|error| mistakes::explained(text, error))?), None),
        Dialect::Imp => {
            let tree;
            (tree, cost_variables) = imp::read(text, options)?;
            (tree, None)
        }
        Dialect::Pgcl => {
            pgcl::read(text, options.pgcl_subtraction).map(|(tree, declarations)| (tree, Some(declarations)))?
        }
        Dialect::Koat if options.cost_flags().is_empty() => (koat::read(text, options.koat_draws)?, None),
        Dialect::Koat => {
            let cause =
                Cause::Refused("--cost-var or --count-iterations on a .koat file", "its rules state their costs");
            return Err(ReadError::new(0..0, cause));
        }
    };
    let arithmetic = if declarations.is_some() { Arithmetic::Natural } else { Arithmetic::Integer };

    let mut counter_steps = Vec::new();
    for name in cost_variables {
        counter_steps.extend(rewrite::charge_variable(&mut tree, name, arithmetic)?);
    }
    if options.count_iterations {
        rewrite::charge_iterations(&mut tree);
    }
    tree.warnings.extend(about_cost(&tree, arithmetic, dialect, options));
    rewrite::hoist_choices_from_conditions(&mut tree);
    if let Some(declarations) = declarations {
        pgcl::make_naturals_explicit(&mut tree, &declarations, options.pgcl_subtraction)?;
    }
    rewrite::avoid_keywords(&mut tree);
    if dialect != Dialect::Pw {
        rewrite::avoid_built_ins(&mut tree);
    }

    let query = tree.query.take().filter(|_| options.cost_flags().is_empty());
    let query = query.map(|value| value.to_string());
    tree.warnings.extend(query.clone().filter(|_| tree.pays()).map(Warning::DefaultQuery));

    let (text, map) = print(&tree);
    if text.len() > TEXT_BYTES {
        return Err(ReadError::new(0..0, Cause::TranslationSize));
    }
    let variable = |name: &String| Variable::new(name);
    Ok(Translation {
        text,
        map,
        variables: tree.inputs.iter().map(variable).collect(),
        final_variables: tree.inputs.difference(&tree.without_final_value).map(variable).collect(),
        remarks: Remarks {
            warnings: tree.warnings,
            ranges: (!tree.ranges.is_empty()).then(|| Term::all(tree.ranges).to_string()),
            query,
            counter_steps: if dialect == Dialect::Imp { counter_steps } else { Vec::new() },
        },
    })
}

/// What a translation would say of a program that needs none.
pub fn warnings_of_pw(program: &Program) -> Vec<Warning> {
    let mut tree = pw::tree(program);
    tree.warnings.extend(about_cost(&tree, Arithmetic::Integer, Dialect::Pw, &ReadOptions::default()));
    tree.warnings
}

fn about_cost(tree: &Tree, arithmetic: Arithmetic, dialect: Dialect, options: &ReadOptions) -> Option<Warning> {
    if tree.pays() {
        None
    } else if dialect == Dialect::Koat {
        Some(Warning::FreeRules)
    } else if tree.dropped_a_tick_or_loop {
        // The procedure that is never called is the cause, and has its own warning.
        None
    } else if options.count_iterations {
        Some(Warning::NothingToCount)
    } else {
        Some(Warning::NoCost { counter: rewrite::counters(tree, arithmetic).pop_first() })
    }
}
