//! Numbering the locations, and giving each position of the arguments one name.

use super::guards::{alternatives, requirements};
use super::written::{self, File, Target};
use crate::error::{Cause, Read, ReadError};
use crate::koat::system::{Action, Location, Outcome, Rule, START, System, Updates, constant, substituted};
use crate::names::Names;
use crate::term::Term;
use crate::text::line_at;
use crate::tree::Tree;
use crate::warning::{MOST_OF_A_KIND, Warning};
use std::collections::{BTreeMap, BTreeSet};
use tickproof_certificate::limits::TEXT_BYTES;
use tickproof_certificate::syntax::{Expr, Problem, Span};

pub fn system(file: File, text: &str) -> Read<(System, Tree)> {
    let mut resolver = Resolver {
        text,
        sources: file.rules.iter().map(|rule| rule.source).collect(),
        locations: BTreeMap::from([(file.start, START)]),
        copies_left: TEXT_BYTES,
        ..Default::default()
    };
    resolver.name_positions(&file);
    let mut rules = Vec::new();
    for rule in &file.rules {
        let source = resolver.location(rule.source, rule.parameters.len(), &rule.span)?;
        let copies = resolver.rule(rule)?;
        rules.resize_with(resolver.locations.len(), Vec::new);
        rules[source].extend(copies);
    }
    rules.resize_with(resolver.locations.len(), Vec::new);
    if rules[START].is_empty() {
        return Err(ReadError::new(0..0, Cause::NoFirstRule(file.start.into())));
    }
    Ok((System { rules }, resolver.tree))
}

#[derive(Default)]
struct Resolver<'t> {
    text: &'t str,
    sources: BTreeSet<&'t str>,
    locations: BTreeMap<&'t str, Location>,
    arities: BTreeMap<&'t str, usize>,
    /// The variable for each position of the arguments.
    positions: Vec<String>,
    /// The variable for each name that is a temporary in some rule.
    temporaries: BTreeMap<String, String>,
    /// How many more subterms the copies of rules may have.
    copies_left: usize,
    tree: Tree,
}

/// A free name of `.pw` that is close to this one.
fn variable_for(written: &str, names: &mut Names) -> String {
    let plain = written.replace(['.', '\'', '!'], "_");
    let is_keyword = !matches!(Expr::parse(&plain), Ok(Expr::Variable(_)));
    names.fresh(&if is_keyword { plain + "_" } else { plain })
}

impl<'t> Resolver<'t> {
    /// The inputs are named by the first rule of the start, and further positions by the first rule that has them.
    fn name_positions(&mut self, file: &File<'t>) {
        let inputs = file.rules.iter().find(|rule| rule.source == file.start).map_or(&[][..], |rule| &rule.parameters);
        let is_plain = |name: &&str| matches!(Expr::parse(name), Ok(Expr::Variable(_)));
        self.tree.names = Names::avoiding(inputs.iter().copied().filter(is_plain));
        for input in inputs {
            let name = if is_plain(input) { input.to_string() } else { variable_for(input, &mut self.tree.names) };
            if name != *input {
                self.tree.warnings.push(Warning::Respelt { from: input.to_string(), to: name.clone() });
            }
            self.positions.push(name);
        }
        self.tree.inputs = self.positions.iter().cloned().collect();
        for rule in &file.rules {
            for name in rule.parameters.iter().skip(self.positions.len()) {
                self.positions.push(variable_for(name, &mut self.tree.names));
            }
        }
    }

    fn location(&mut self, name: &'t str, given: usize, span: &Span) -> Read<Location> {
        let expected = *self.arities.entry(name).or_insert(given);
        if given != expected {
            return Err(ReadError::new(span.clone(), Problem::Arity { name: name.into(), expected, given }));
        }
        let next = self.locations.len();
        Ok(*self.locations.entry(name).or_insert(next))
    }

    /// One copy of the rule for each alternative of its guard.
    fn rule(&mut self, rule: &written::Rule<'t>) -> Read<Vec<Rule>> {
        let here = |cause: Cause| ReadError::new(rule.span.clone(), cause);
        let (renaming, temporaries) = self.renaming(rule)?;
        let mut conditions = vec![substituted(&rule.guard, &renaming)];
        let mut outcomes = Vec::new();
        for outcome in &rule.outcomes {
            let target = self.only_target(&outcome.targets)?;
            let arguments: Vec<_> = target.arguments.iter().map(|update| substituted(update, &renaming)).collect();
            conditions.extend(arguments.iter().flat_map(Term::subterms).flat_map(requirements));
            // Positions beyond these belong to a location without rules, so nothing reads them.
            let updates = self.positions.iter().cloned().zip(arguments);
            outcomes.push(Outcome {
                weight: substituted(&outcome.weight, &renaming),
                updates: updates.filter(|(name, value)| *value != Term::name(name)).collect(),
                target: self.location(target.location, target.arguments.len(), &target.span)?,
            });
        }
        if conditions[1..].iter().any(is_plainly_false) {
            let line = rule.span.start;
            self.warn(|text| Warning::SenselessDraw(line_at(text, line)));
        }
        outcomes.retain(|outcome| outcome.weight != Term::integer(0));
        let action = Action { picks: Vec::new(), cost: substituted(&rule.cost, &renaming), outcomes };
        let guard = Term::all(conditions);
        let guards = alternatives(&guard, &temporaries).map_err(here)?;
        let size: usize = action.terms().chain([&guard]).map(|term| term.subterms().count()).sum();
        self.copies_left = self.copies_left.checked_sub(size * guards.len()).ok_or(here(Cause::TranslationSize))?;
        let copy =
            |guard| Rule { span: rule.span.clone(), guard, temporaries: temporaries.clone(), action: action.clone() };
        Ok(guards.into_iter().map(copy).collect())
    }

    /// The variable for each name in the rule, and those of them that are temporaries.
    fn renaming(&mut self, rule: &written::Rule) -> Read<(Updates, BTreeSet<String>)> {
        let mut renaming = Updates::new();
        for (name, variable) in rule.parameters.iter().zip(&self.positions) {
            if renaming.insert(name.to_string(), Term::name(variable)).is_some() {
                return Err(ReadError::new(rule.span.clone(), Problem::Duplicate(name.to_string())));
            }
        }
        let arguments = rule.outcomes.iter().flat_map(|outcome| &outcome.targets).flat_map(|target| &target.arguments);
        let weights = rule.outcomes.iter().map(|outcome| &outcome.weight);
        let mut temporaries = BTreeSet::new();
        for name in arguments.chain(weights).chain([&rule.cost, &rule.guard]).flat_map(Term::names) {
            if renaming.contains_key(name) {
                continue;
            }
            if !self.temporaries.contains_key(name) {
                self.temporaries.insert(name.into(), variable_for(name, &mut self.tree.names));
                self.warn(|text| Warning::Temporary {
                    line: line_at(text, rule.span.start),
                    name: name.into(),
                    resembles: resembled(name, &rule.parameters),
                });
            }
            renaming.insert(name.into(), Term::name(&self.temporaries[name]));
            temporaries.insert(self.temporaries[name].clone());
        }
        Ok((renaming, temporaries))
    }

    fn warn(&mut self, warning: impl FnOnce(&str) -> Warning) {
        if self.tree.warnings.len() < 2 * MOST_OF_A_KIND {
            self.tree.warnings.push(warning(self.text));
        }
    }

    /// Of several targets at once, those without rules cost nothing.
    fn only_target<'r>(&self, targets: &'r [Target<'t>]) -> Read<&'r Target<'t>> {
        let mut active = targets.iter().filter(|target| self.sources.contains(target.location));
        let first = active.next().unwrap_or(&targets[0]);
        let cause = Cause::Refused("a second call in one rule", "a run is at one location at a time");
        active.next().map_or(Ok(first), |second| Err(ReadError::new(second.span.clone(), cause)))
    }
}

fn is_plainly_false(comparison: &Term) -> bool {
    let Term::Compare(left, comparison, right) = comparison else { return false };
    constant(left).zip(constant(right)).is_some_and(|(left, right)| !comparison.holds(&left, &right))
}

/// The argument that a temporary's name misspells, by its case or by one slip in a longer name.
fn resembled(name: &str, arguments: &[&str]) -> Option<String> {
    let allowed = usize::from(name.len() > 3);
    let is_near = |argument: &&&str| {
        let is_comparable = argument.len().abs_diff(name.len()) <= allowed && name.len() < 64;
        is_comparable && strsim::osa_distance(&argument.to_lowercase(), &name.to_lowercase()) <= allowed
    };
    arguments.iter().find(is_near).map(|argument| argument.to_string())
}
