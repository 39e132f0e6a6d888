//! Where a test stays symbolic: each row is a template in the variables that are not finite.

use super::bounds::by_cases;
use super::space::{Entries, Node, Payments, Uses};
use super::step::Space;
use crate::inference::answer::{Found, Stop};
use crate::inference::context::Scope;
use crate::inference::rules::complete;
use crate::inference::search::{Aim, search};
use crate::inference::templates::{Detail, Objective, Shape, System, add_new_forms, template};
use crate::proof::{Goal, Question, Step};
use tickproof_algebra::terms::{Poly, Test};
use tickproof_certificate::flow::Point;
use tickproof_certificate::{Rule, Side};

/// The pieces of a row multiply with those of its successors.
const MOST_SPLITS: usize = 3;

struct Templates<'a> {
    space: &'a Space<'a>,
    uses: &'a Uses,
    splits: Vec<Test>,
    /// What the runs pay.
    sources: Vec<Poly>,
}

/// The table with the best rows that a linear program finds.
pub fn by_templates(space: &Space, uses: &Uses) -> Result<Found, Stop> {
    let (cx, question) = (space.cx, space.question);
    let templates = Templates::new(space, uses);
    let upper = (question.side == Side::Lower).then(|| cx.answer(&Question { side: Side::Upper, ..question.clone() }));
    let upper = upper.transpose()?;
    let objective = Objective { ceiling: upper.as_ref().map(|upper| &upper.pre), ..Objective::default() };
    let (values, slack) = templates.solve(question, Aim { objective, ..Aim::default() }, None)?;
    let witness = || templates.solve(&question.upper_value(Poly::zero()), Aim::any_solution(), Some(&values));
    let witnesses = (question.side == Side::Lower).then(witness).transpose()?;
    let pre = by_cases(&space.entry.variables(), space.starts(&values), None);
    Ok(Found { step: space.step(pre, &values, witnesses.as_ref().map(|found| &found.0))?, slack })
}

impl<'a> Templates<'a> {
    fn new(space: &'a Space<'a>, uses: &'a Uses) -> Self {
        let (mut splits, mut sources) = (Vec::new(), Vec::new());
        // The guards of the loops come first, since a run is worth nothing more once they fail.
        for place in space.graph.heads.keys().rev() {
            let inside = space.cx.model.program[*place].operands().into_iter().flat_map(|operand| operand.variables());
            let guarding: Vec<_> = inside.map(|variable| space.cx.model.names.var(&variable)).collect();
            for node in &space.graph.nodes {
                if let Node::Weighted(weight, _) = node {
                    let mut tests = weight.tests();
                    tests.retain(|test| test.form.variables().iter().all(|variable| guarding.contains(variable)));
                    add_new_forms(&mut splits, tests);
                }
            }
        }
        for node in &space.graph.nodes {
            match node {
                Node::Weighted(weight, _) => add_new_forms(&mut splits, weight.tests()),
                Node::Average { paid, .. } => {
                    let paid = paid.clone().into_term();
                    if !paid.is_zero() && !sources.contains(&paid) {
                        sources.push(paid);
                    }
                }
                _ => {}
            }
        }
        add_new_forms(&mut splits, sources.iter().flat_map(Poly::tests));
        splits.truncate(MOST_SPLITS);
        Templates { space, uses, splits, sources }
    }

    /// The rows' values or, given those, their witnesses.
    fn solve(&self, question: &Question, aim: Aim, values: Option<&Entries>) -> Result<(Entries, Option<f64>), Stop> {
        let (cx, graph) = (self.space.cx, &self.space.graph);
        let payments = if values.is_some() { Payments::Ignored } else { Payments::Counted };
        // A witness sums the values, which takes a degree more.
        let limit = Some((1 + usize::from(values.is_some()), Detail::Guard));
        let found = search(cx, question, Aim { limit, ..aim }, &|system| {
            let entries = self.entries(system);
            let mut goals = Vec::new();
            for (place, _, row) in graph.rows() {
                let entry = entries[row.node].clone().expect("each row has an entry");
                let owed = values.and_then(|values| values[row.node].clone()).unwrap_or_else(Poly::zero);
                let kept = question.slack(&(&graph.run(row.node, &entries, payments) + &owed), &entry);
                system.inductive.push(kept.key());
                goals.extend([entry, kept].map(|goal| Goal::new(Point::head(place), goal)));
            }
            let pre = by_cases(&self.space.entry.variables(), self.space.starts(&entries), None);
            let pre = if values.is_some() { Poly::zero() } else { pre };
            complete(cx, &mut Scope::Open(system), Step::new(Rule::Zero, question, pre).requiring(goals))
        })?;
        // The search closes steps, so the rows travel in one: each is the goal that it is not negative.
        let mut solved = found.step.goals.iter().step_by(2);
        Ok((graph.entries(|_, _| solved.next().expect("each row has two goals").poly.clone()), found.slack))
    }

    fn entries(&self, system: &mut System) -> Entries {
        let (model, graph) = (self.space.cx.model, &self.space.graph);
        graph.entries(|place, _| {
            let mut variables = self.uses.at_heads[&place].clone();
            variables.retain(|variable| !graph.heads[&place].variables.contains(variable));
            let mut splits = self.splits.clone();
            splits.retain(|test| test.form.variables().is_subset(&variables));
            let degree = self.sources.iter().map(Poly::degree).fold(1, usize::max);
            let shape =
                Shape { splits, variables, degree, parameters: [Default::default()].into(), ..Shape::default() };
            template(model, system, Point::head(place), &shape, &Poly::one(), &Poly::zero())
        })
    }
}
