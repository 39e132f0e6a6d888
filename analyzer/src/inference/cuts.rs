//! Cuts: replacing an expectation that has too many cases by a template that bounds it.

use super::splits::add_new_forms;
use super::survey::Shape;
use super::{Analyzer, Answer};
use crate::algebra::{Factor, Guarded, Key, Poly, Var};
use crate::inequality::{Opaque, for_each_case};
use crate::proof::Step;
use crate::support::Effects;
use crate::work::Exhausted;
use std::collections::BTreeSet;
use std::rc::Rc;
use tickproof_certificate::flow::Point;

/// An expectation that tests at most this many forms is never cut.
const FEW_FORMS: usize = 6;
/// One that tests more is cut if it has more cases than this.
const FEW_CASES: usize = 150;

/// The variables that a polynomial's value grows with, as opposed to those that it only tests.
pub fn data_variables(poly: &Poly, closed: impl Fn(&Guarded) -> bool) -> BTreeSet<Var> {
    let guarded = poly.guarded_terms_outside(closed);
    let factors = guarded.iter().flat_map(|guarded| guarded.body.factors()).chain(poly.factors());
    factors.filter(|factor| matches!(factor, Factor::Var(_))).flat_map(Factor::variables).copied().collect()
}

impl Analyzer<'_> {
    /// The step itself or, if its bound has too many cases, a weakening to one with few.
    pub(super) fn keep_cases_few(&mut self, step: Rc<Step>) -> Answer {
        let point = Point::before(step.question.place);
        // Without unknowns, independent terms are never split together, so only the largest counts.
        let (entangled, opaque) = match &self.system {
            Some(system) if step.pre.has_unknowns() => (step.pre.clone(), system.opaque.clone()),
            _ => {
                let largest = step.pre.factors().filter_map(Factor::guarded).max_by_key(|guarded| guarded.size);
                (largest.map_or(Poly::zero(), |guarded| Factor::Guarded(guarded.clone()).into()), Opaque::default())
            }
        };
        if !self.has_many_cases(&entangled, point, &opaque) {
            return Ok(step);
        }
        let question = step.question.with_post(step.pre.clone());
        let cut = self.with_templates(&question, &|this| {
            let bound = this.cut_template(point, &step.pre, None);
            this.weaken(step.clone(), &step.question.post, bound)
        });
        cut.or(Ok(step))
    }

    fn has_many_cases(&self, poly: &Poly, point: Point, opaque: &Opaque) -> bool {
        let guarded = poly.guarded_terms_outside(|guarded| opaque.contains(guarded));
        let forms: BTreeSet<Key> = guarded.iter().map(|g| g.test.as_ref().map_or(g.key, |test| test.key)).collect();
        let mut cases = 0;
        let mut count = |_: &Poly, _: &_| {
            cases += 1;
            if cases > FEW_CASES { Err(Exhausted) } else { Ok(()) }
        };
        forms.len() > FEW_FORMS && for_each_case(poly, self.model.invariant(point), opaque, &mut count).is_err()
    }

    /// A template like `poly` with few pieces, none of which depends on `smooth`.
    pub(super) fn cut_template(&mut self, point: Point, poly: &Poly, smooth: Option<Var>) -> Poly {
        let opaque = self.system().opaque.clone();
        let closed = |guarded: &Guarded| opaque.contains(guarded);
        let variables = data_variables(poly, closed);
        let guarded = poly.guarded_terms_outside(closed);
        let tests = guarded.iter().filter_map(|guarded| guarded.test.clone());
        let mut splits = Vec::new();
        add_new_forms(
            &mut splits,
            tests.filter(|test| {
                test.form.variables().is_subset(&variables) && smooth.is_none_or(|x| !test.form.mentions(x))
            }),
        );
        splits.truncate(2);
        // Counting all else as assigned leaves only the opaque terms as parameters.
        let tested = guarded.iter().flat_map(|guarded| guarded.margin.variables());
        let effects = Effects::assigning(tested.collect());
        let shape = Shape { splits, ..Shape::matching(std::slice::from_ref(poly), variables, &effects) };
        self.template(point, &shape, &Poly::one(), &Poly::zero())
    }
}
