//! From a command's states to a step about it.

use super::bounds::{extreme, listed};
use super::columns::Columns;
use super::numeric::{Solution, shortened};
use super::piecewise::by_piecewise_invariant;
use super::plans::Planner;
use super::space::{Entries, Uses};
use super::step::Space;
use super::symbolic::by_templates;
use crate::inference::answer::Declined;
use crate::inference::answer::{Found, Stop};
use crate::inference::context::Context;
use crate::proof::Question;
use tickproof_algebra::budget::progress::{self, Stage};
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Monomial, Poly, Q, is_evident_term};
use tickproof_certificate::Side;
use tracing::debug;

/// A bound has a case for each of at most this many initial states. With more it is one number.
pub const READABLE_CASES: usize = 130;
/// The same where a claim is stated in its place, so that nobody reads it.
const PROVABLE_CASES: usize = 1_100;
/// With fewer states than this, a template for each is no more than the polynomial solver has tried.
const FEWEST_TEMPLATES: usize = 3;

/// A step about any command, from its states.
pub fn tabulate(cx: &Context, question: &Question) -> Result<Found, Declined> {
    tabulate_by(&Planner::new(cx, question)?)
}

pub fn tabulate_by(planner: &Planner) -> Result<Found, Declined> {
    planner.solve(|space| solve(space, &planner.uses), |found| found.slack.is_some())
}

fn solve(space: &Space, uses: &Uses) -> Result<Found, Declined> {
    let (model, graph, question) = (space.cx.model, &space.graph, space.question);
    if let Some(columns) = Columns::new(space) {
        return by_columns(space, &columns);
    }
    let most_states = graph.heads.values().map(|head| head.rows.len()).max().unwrap_or(0);
    if !graph.has_symbolic_weights()
        || !graph.rests.is_empty()
        || graph.symbolic_exit.is_some()
        || most_states < FEWEST_TEMPLATES.max(graph.starts.len() + 1)
        || question.place == model.program.main()
        || question.side == Side::Lower && model.effects(question.place).is_demonic
    {
        return Err(Declined::because("too much of it stays symbolic"));
    }
    Ok(by_templates(space, uses)?)
}

/// Solves for the weights of the columns, and takes the first candidate that meets the goals.
fn by_columns(space: &Space, columns: &Columns) -> Result<Found, Declined> {
    let (graph, side) = (&space.graph, space.question.side);
    progress::report(Stage::Solving, graph.row_count());
    let equations = columns.equations();
    let solution = Solution::new(&equations, columns.wanted());
    let infinite = || Declined::because("its equations have no finite solution that can be proved");
    let witnesses = match side {
        Side::Upper => None,
        Side::Lower => Some(columns.entries(&solution.witness().ok_or_else(infinite)?)),
    };
    // The adversary may have a different best choice for each column.
    let is_loose = columns.is_relaxed || columns.count() > 1 && space.cx.model.effects(space.question.place).is_demonic;
    for candidate in solution.candidates(side) {
        let values = columns.entries(&candidate);
        let (pre, has_cases) = bound(space, &values, candidate.error == 0.0)?;
        let step = match graph.symbolic_exit {
            None => space.step(pre, &values, witnesses.as_ref()),
            Some(_) => Ok(by_piecewise_invariant(space, pre, &values)?),
        };
        work::check().map_err(Stop::from)?;
        let Ok(step) = step else {
            debug!("the rows with an error of {:.0e} do not meet the goals", candidate.error);
            continue;
        };
        if graph.starts.len() == 1 {
            space.cx.tabulation.note_settled(space.question.place);
        }
        progress::report(Stage::Checking, graph.row_count());
        return Ok(Found { step, slack: (has_cases && !is_loose).then_some(candidate.error) });
    }
    Err(infinite())
}

/// The bound on the box, and whether it has a case for each point.
fn bound(space: &Space, values: &Entries, is_exact: bool) -> Result<(Poly, bool), Declined> {
    let (side, tabulation) = (space.question.side, &space.cx.tabulation);
    // Only a term that is never negative may have its weight rounded.
    let rounded = |(monomial, weight): &(Monomial, Q)| match is_evident_term(monomial, weight) {
        true => (monomial.clone(), shortened(weight, side, is_exact)),
        false => (monomial.clone(), weight.clone()),
    };
    let mut cases = space.starts(values);
    for (_, value) in &mut cases {
        *value = value.terms().iter().map(rounded).collect();
    }
    if cases.len() <= if tabulation.is_insistent() { PROVABLE_CASES } else { READABLE_CASES } {
        return Ok((listed(&space.entry.ranges, &cases), true));
    }
    tabulation.note_spared();
    Ok((extreme(&cases, side).ok_or(Declined::because("it may start in too many states"))?, false))
}
