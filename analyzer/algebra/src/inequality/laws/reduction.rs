//! From a case with applications to one in which they are indeterminates with facts.

use super::case::{Case, Progress, ProveTest};
use super::{bits, equalities, harmonic, power, quotient, reciprocal, root};
use crate::budget::work;
use crate::linear::Region;
use crate::terms::{Applied, Function, Poly, Test};
use std::rc::Rc;

/// No useful case takes more replacements than this.
const MOST_REWRITES: usize = 200;

/// The conditions of a later stage's laws are often about the atoms of an earlier one.
const STAGES: [&[Function]; 3] =
    [&[Function::Quotient, Function::Root], &[Function::Bits], &[Function::Harmonic, Function::Power]];

pub enum Reduction<'p> {
    /// The laws apply only on each side of this test.
    Split(Test),
    Reduced(Case<'p>),
}

/// The facts that bear on a goal. One without variables can hold only because the case is empty.
fn facts_about(goal: &Poly, region: &Region) -> Region {
    let variables = goal.variables();
    if variables.is_empty() { region.clone() } else { region.about(&variables) }
}

/// Whether the goal has applications, or the facts about it have.
pub fn are_needed(goal: &Poly, region: &Region) -> bool {
    goal.has_applications() || region.has_applications() && facts_about(goal, region).has_applications()
}

/// A split that may help a goal without a proof: below 1, these functions are 0.
pub fn vanishing_test(goal: &Poly, region: &Region) -> Option<Test> {
    let atoms = goal.applications().into_iter();
    let vanishing = atoms.filter(|atom| matches!(atom.function, Function::Harmonic | Function::Bits));
    let mut tests = vanishing.map(|atom| Test::new(&atom.arguments[0].shift(-1)));
    tests.find(|test| !test.form.is_zero() && !region.entails(test) && !region.entails(&test.negated()))
}

/// Applies the laws to a resolved goal, which may have unknowns, and to the facts about it.
pub fn reduce<'p>(goal: &Poly, region: &Region, prove: ProveTest<'p>) -> Reduction<'p> {
    let inner_test = |atom: &Rc<Applied>| atom.arguments.iter().flat_map(Poly::tests).next();
    if let Some(test) = goal.applications().iter().find_map(inner_test) {
        return Reduction::Split(test);
    }
    let mut case = Case::new(goal, facts_about(goal, region), prove);
    let split = STAGES.iter().find_map(|functions| apply_laws(&mut case, functions));
    match split.or_else(|| reciprocal::clear_denominators(&mut case)) {
        Some(test) => Reduction::Split(test),
        None => Reduction::Reduced(case),
    }
}

/// Rewrites the atoms of these functions and adds their facts, or gives a test to split on first.
fn apply_laws(case: &mut Case, functions: &[Function]) -> Option<Test> {
    for _ in 0..MOST_REWRITES {
        work::checkpoint();
        match rewrite_once(case, functions) {
            Progress::Unchanged => break,
            Progress::Changed => {}
            Progress::Split(test) => return Some(test),
        }
    }
    functions.iter().for_each(|&function| add_facts(case, function));
    None
}

fn rewrite_once(case: &mut Case, functions: &[Function]) -> Progress {
    if equalities::substitute_fixed_variable(case) {
        return Progress::Changed;
    }
    let atoms = case.atoms();
    for atom in atoms.iter().filter(|atom| functions.contains(&atom.function)) {
        let progress = match atom.function {
            Function::Quotient => quotient::rewrite(case, atom),
            Function::Harmonic => harmonic::rewrite(case, atom, &of(atom.function, &atoms)),
            Function::Bits => bits::rewrite(case, atom),
            Function::Root => root::rewrite(case, atom),
            Function::Power => power::rewrite(case, atom, &of(atom.function, &atoms)),
            Function::Reciprocal | Function::Denominator => Progress::Unchanged,
        };
        if !matches!(progress, Progress::Unchanged) {
            return progress;
        }
    }
    Progress::Unchanged
}

fn add_facts(case: &mut Case, function: Function) {
    let atoms = of(function, &case.atoms());
    for atom in atoms.iter().filter(|atom| atom.evident) {
        case.add_lemma(&atom.clone().into());
    }
    match function {
        Function::Quotient => quotient::add_facts(case, &atoms),
        Function::Harmonic => harmonic::add_facts(case, &atoms),
        Function::Bits => bits::add_facts(case, &atoms),
        Function::Root => root::add_facts(case, &atoms),
        Function::Power => power::add_facts(case, &atoms),
        Function::Reciprocal | Function::Denominator => {}
    }
}

fn of(function: Function, atoms: &[Rc<Applied>]) -> Vec<Rc<Applied>> {
    atoms.iter().filter(|atom| atom.function == function).cloned().collect()
}
