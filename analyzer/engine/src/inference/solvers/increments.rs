//! The increment solver: the size of a sum whose terms have either sign.
//!
//! ⟨x + e⟩ is at most ⟨x⟩ + ⟨e⟩. So the invariant has x only inside norms, and its pieces follow the
//! signs of what is added, not the sign of the sum.

use super::polynomial::upper_with_shape;
use super::solver::{Declined, Problem, Solver, Subject};
use crate::inference::answer::Found;
use crate::inference::rules::Loop;
use crate::inference::templates::{Shape, VERY_LOOSE, active_variables, add_distinct};
use crate::support::Model;
use std::collections::BTreeSet;
use tickproof_algebra::terms::{Factor, Poly, Test, Var};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::Command;
use tickproof_certificate::{Mode, Side};

const WORK: u64 = 4_000_000;
/// Each sign may double the pieces.
const MOST_SIGNS: usize = 4;
/// Through how many assignments an increment is followed back.
const MOST_COPIES: usize = 2;

/// Bounds the value of a post-expectation that tests a variable to which the loop only adds.
pub struct Increments;

impl Solver for Increments {
    fn name(&self) -> &'static str {
        "increment"
    }

    fn solve(&self, problem: &Problem) -> Result<Found, Declined> {
        let Problem { cx, question, subject, best } = *problem;
        problem.unless_settled()?;
        if best.is_some_and(|best| best.slack.is_none_or(|slack| slack <= VERY_LOOSE)) {
            return Err(Declined::because("the bound so far will do"));
        }
        let (Subject::Loop(the_loop), Side::Upper, Mode::Value) = (subject, question.side, question.mode) else {
            return Err(Declined::because("it bounds values after loops from above"));
        };
        let sums = Sums::of(cx.model, the_loop);
        if sums.signs.is_empty() {
            return Err(Declined::because("nothing of unknown sign is summed"));
        }
        Ok(upper_with_shape(cx, the_loop, &sums.shape(cx.model, the_loop), &the_loop.running, WORK)?)
    }
}

/// The variables that the post-expectation tests, and that the loop adds to without testing them in its guard.
#[derive(Default)]
struct Sums {
    variables: BTreeSet<Var>,
    increments: Vec<Poly>,
    /// The tests at the loop's head that settle the increments' signs.
    signs: Vec<Test>,
}

impl Sums {
    fn of(model: &Model, the_loop: &Loop) -> Sums {
        let tested: BTreeSet<Var> = the_loop.question.post.tests().iter().flat_map(|t| t.form.variables()).collect();
        let mut sums = Sums::default();
        for sum in &(&tested & &the_loop.effects.assigned) - &the_loop.running.variables() {
            if let Some(increments) = increments_of(model, the_loop, sum) {
                sums.variables.insert(sum);
                sums.increments.extend(increments);
            }
        }
        let inside = model.invariant(Point::before(the_loop.body));
        let is_carried = |x: Var| model.is_live(the_loop.head, x) && !sums.variables.contains(&x);
        let mut signs = Vec::new();
        for increment in &sums.increments {
            let factors = signed_factors(model, the_loop, increment, &is_carried, MOST_COPIES);
            let tests = factors.iter().map(Test::new);
            add_distinct(&mut signs, tests.filter(|test| !inside.entails(test) && !inside.entails(&test.negated())));
        }
        signs.truncate(MOST_SIGNS);
        Sums { signs, ..sums }
    }

    fn shape(&self, model: &Model, the_loop: &Loop) -> Shape {
        let (post, effects) = (&the_loop.question.post, the_loop.effects);
        let mut seeds: BTreeSet<Var> = self.increments.iter().flat_map(Poly::variables).collect();
        seeds.extend(post.variables().intersection(&effects.assigned));
        let mut splits = the_loop.running.tests();
        let variables = active_variables(model, the_loop.head, effects, (seeds, &self.variables), &[], &splits);
        add_distinct(&mut splits, self.signs.iter().cloned());
        let matching = Shape::matching(std::slice::from_ref(post), variables, effects);
        let sizes = self.sizes(post);
        let powers = sizes.iter().flat_map(|size| (1..=matching.degree).map(|exponent| size.power(exponent)));
        let extras = powers.flat_map(|power| matching.parameters.iter().map(move |p| &power * &p.clone().into()));
        let total_degree = 1 + self.increments.iter().map(Poly::degree).max().unwrap_or(0);
        Shape {
            splits,
            extras: extras.collect(),
            atoms: if matching.degree > 1 { sizes.clone() } else { Vec::new() },
            degree: matching.degree * total_degree,
            ..matching.clone()
        }
    }

    /// For each test that the post-expectation makes of a sum, the norm that says how far it holds.
    fn sizes(&self, post: &Poly) -> Vec<Poly> {
        let mut sizes = Vec::new();
        for guarded in post.guarded_terms().iter().filter(|guarded| guarded.margin.is_linear()) {
            let size = if guarded.is_norm { guarded.body.norm() } else { guarded.margin.shift(1).norm() };
            if !size.variables().is_disjoint(&self.variables) && !sizes.contains(&size) {
                sizes.push(size);
            }
        }
        sizes
    }
}

/// The values that the loop assigns to a variable.
fn assigned_values(model: &Model, the_loop: &Loop, variable: Var) -> Vec<Poly> {
    let values = the_loop.effects.commands.iter().filter_map(|&place| match &model.program[place] {
        Command::Assign(target, value) if model.names.var(target) == variable => Some(model.names.poly(value)),
        _ => None,
    });
    values.collect()
}

/// What each assignment adds to the variable, if none does more than that.
fn increments_of(model: &Model, the_loop: &Loop, sum: Var) -> Option<Vec<Poly>> {
    let increments = assigned_values(model, the_loop, sum).into_iter().map(|value| &value - &sum.into());
    increments.map(|increment| (!increment.mentions(sum)).then_some(increment)).collect()
}

/// Linear terms in the carried variables whose signs mostly decide that of a term. A variable that
/// each iteration sets afresh stands for its values, up to `depth` times over.
fn signed_factors(
    model: &Model,
    the_loop: &Loop,
    term: &Poly,
    is_carried: &dyn Fn(Var) -> bool,
    depth: usize,
) -> Vec<Poly> {
    let (carried, fresh): (Vec<Var>, Vec<Var>) = term.variables().into_iter().partition(|&x| is_carried(x));
    let mut factors = match term.is_linear() {
        true => vec![term.partition(|monomial, _| matches!(monomial[..], [Factor::Var(x)] if is_carried(x))).0],
        false => carried.into_iter().map(Poly::from).collect(),
    };
    for variable in fresh.into_iter().filter(|&x| depth > 0 && !model.is_live(the_loop.head, x)) {
        for value in assigned_values(model, the_loop, variable) {
            factors.extend(signed_factors(model, the_loop, &value, is_carried, depth - 1));
        }
    }
    factors
}
