//! The stages of a translation to `.pw`, in order.

use super::error::{Cause, Read};
use super::print::{SourceMap, print};
use super::term::Arithmetic;
use super::{ReadError, ReadOptions, Warning, imp, names, pgcl, pw, rewrite, warning};
use std::collections::BTreeSet;
use tickproof_certificate::Dialect;
use tickproof_certificate::limits::TEXT_BYTES;
use tickproof_certificate::syntax::{Program, Variable};

pub struct Translation {
    pub text: String,
    pub map: SourceMap,
    pub variables: BTreeSet<Variable>,
    pub final_variables: BTreeSet<Variable>,
    pub warnings: Vec<Warning>,
}

pub fn translate(text: &str, dialect: Dialect, options: &ReadOptions) -> Read<Translation> {
    let cost_var = options.cost_var.as_deref();
    let (mut tree, declarations) = match dialect {
        Dialect::Pw => (pw::tree(&Program::parse(text)?), None),
        Dialect::Imp => (imp::read(text, cost_var)?, None),
        Dialect::Pgcl => pgcl::read(text).map(|(tree, declarations)| (tree, Some(declarations)))?,
        _ => return Err(ReadError::new(0..0, Cause::Unsupported("this language"))),
    };
    let arithmetic = if declarations.is_some() { Arithmetic::Natural } else { Arithmetic::Integer };

    if let Some(name) = cost_var {
        rewrite::charge_variable(&mut tree, name, arithmetic)?;
    }
    if options.count_iterations {
        rewrite::charge_iterations(&mut tree);
    }
    if cost_var.is_none() || !tree.pays() {
        let about_cost = warning::about_cost(&tree, arithmetic, dialect);
        tree.warnings.extend(about_cost);
    }
    rewrite::hoist_draws_from_ticks(&mut tree);
    rewrite::hoist_choices_from_conditions(&mut tree);
    rewrite::remove_breaks(&mut tree);
    if let Some(declarations) = declarations {
        pgcl::make_naturals_explicit(&mut tree, &declarations)?;
    }
    names::avoid_keywords(&mut tree);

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
        warnings: tree.warnings,
    })
}
