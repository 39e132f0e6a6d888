//! Recursive procedures: a template for each summary, which the calls inside then assume.

use super::effort::{Detail, Effort};
use super::search::Aim;
use super::splits::{add_distinct, add_new_forms, sign_splits, value_splits};
use super::survey::{Shape, varying_tests};
use super::{Analyzer, Answer, Stop};
use crate::algebra::{Poly, Test, Var};
use crate::linear::Region;
use crate::proof::{Goal, Question, Step, SummaryId};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Place, ProcedureId};
use tickproof_certificate::{Mode, Side};

/// The summaries that are being sought together: one question, of procedures that call each other.
#[derive(Clone)]
pub struct Recursion {
    post: Poly,
    mode: Mode,
    /// For each procedure's body, its summary's number and bound.
    assumed: BTreeMap<Place, (SummaryId, Poly)>,
}

impl Analyzer<'_> {
    /// Whether the command may call a procedure whose summary still has unknowns.
    pub(super) fn calls_open_summary(&self, place: Place) -> bool {
        let Some(recursion) = self.system.as_ref().and_then(|system| system.recursion.as_ref()) else { return false };
        self.model
            .effects(place)
            .calls
            .iter()
            .any(|&callee| recursion.assumed.contains_key(&self.model.program[callee].body))
    }

    pub(super) fn recursive_call(&mut self, question: &Question, callee: ProcedureId) -> Answer {
        if question.side == Side::Lower {
            return self.or_zero(question, Err(Stop::Defeated(question.place)));
        }
        if self.is_joint(question) {
            return self.covered_call(question);
        }
        self.remembered(question, |this| {
            this.tidily(question, |this, question| {
                let is_basic =
                    |post: &Poly| post.is_zero() || question.mode == Mode::Value && post.primitive().1 == *post;
                match this.parts(question) {
                    Some(parts) if is_basic(&question.post) && parts.framed.is_zero() && parts.changed.len() <= 1 => {
                        this.through_summary(question, |this, inside| {
                            this.remembered(inside, |this| this.summarise(inside, callee))
                        })
                    }
                    Some(parts) => this.in_parts(question, &parts),
                    None => this.search(question, Aim::default(), &|this| this.covered_call(question)),
                }
            })
        })
    }

    /// A bound on a recursive procedure's body, by induction on the depth of calls.
    fn summarise(&mut self, question: &Question, callee: ProcedureId) -> Answer {
        let reaches =
            |other: &&ProcedureId| self.model.effects(self.model.program[**other].body).calls.contains(&callee);
        let others = self.model.effects(question.place).calls.iter().filter(reaches).filter(|&&other| other != callee);
        let bodies: Vec<Place> =
            [question.place].into_iter().chain(others.map(|&other| self.model.program[other].body)).collect();
        self.search(question, Aim::default(), &|this| {
            let found = this.pre_expectations_under(question, &bodies, None)?;
            let shapes = this.summary_shapes(question, &bodies, &found)?;
            let bounds = bodies
                .iter()
                .zip(&shapes)
                .map(|(&body, shape)| this.template(Point::before(body), shape, &Poly::one(), &Poly::zero()));
            let bounds = bounds.collect();
            Ok(this.induct(question, &bodies, bounds)?.remove(0))
        })
    }

    /// Assumes the bounds of the bodies, and requires each body to keep to its own.
    fn induct(&mut self, question: &Question, bodies: &[Place], bounds: Vec<Poly>) -> Result<Vec<Rc<Step>>, Stop> {
        let assumed: BTreeMap<_, _> =
            bodies.iter().zip(bounds).map(|(&body, bound)| (body, (self.reserve_summary(), bound))).collect();
        self.system().recursion =
            Some(Recursion { post: question.post.clone(), mode: question.mode, assumed: assumed.clone() });
        let mut steps = Vec::new();
        for body in bodies {
            let ((id, bound), step) = (&assumed[body], self.answer(&question.about(*body))?);
            let step = self.weakening(step, &question.post, bound.clone());
            self.system().inductive.push(step.goals[1].poly.key());
            let step = self.complete(step)?;
            self.record_summary(*id, step.clone())?;
            steps.push(step);
        }
        Ok(steps)
    }

    /// What the bodies come to, in a linear program that is thrown away, if their summaries have
    /// these shapes or else are constants.
    fn pre_expectations_under(
        &mut self,
        question: &Question,
        bodies: &[Place],
        shapes: Option<&[Shape]>,
    ) -> Result<Vec<Poly>, Stop> {
        let (steps, _) = self.collect(Effort::LEAST, |this| {
            let bound = |(index, &body): (usize, &Place)| match shapes {
                Some(shapes) => this.template(Point::before(body), &shapes[index], &Poly::one(), &Poly::zero()),
                None => this.system().unknown().into(),
            };
            let bounds = bodies.iter().enumerate().map(bound).collect();
            this.induct(question, bodies, bounds)
        });
        Ok(steps?.iter().map(|step| step.premises[0].pre.clone()).collect())
    }

    fn summary_shapes(&mut self, question: &Question, bodies: &[Place], found: &[Poly]) -> Result<Vec<Shape>, Stop> {
        let effects = self.model.effects(question.place);
        let detail = self.system().effort.detail;
        // Each procedure's bound may depend on what the others test.
        let sources = [found, std::slice::from_ref(&question.post)].concat();
        let shape = |this: &Self, body: Place, tests: &[Vec<Test>]| {
            let entry = Point::before(body);
            let is_input = |v: &Var| this.model.is_live(entry, *v) && !this.model.names.name(*v).is_local();
            let mut splits = Vec::new();
            for (round, tests) in tests.iter().enumerate() {
                let tests = tests.iter().filter(|test| test.form.variables().iter().all(is_input)).cloned();
                if round == 0 { add_distinct(&mut splits, tests) } else { add_new_forms(&mut splits, tests) }
            }
            let mut variables =
                this.active_variables(entry, effects, (BTreeSet::new(), &BTreeSet::new()), &sources, &splits);
            variables.retain(is_input);
            if detail == Detail::States {
                add_distinct(
                    &mut splits,
                    value_splits(
                        variables.iter().map(|&v| Poly::from(v)),
                        &[],
                        this.model.invariant(entry),
                        &Region::default(),
                    ),
                );
            }
            if detail == Detail::Signs {
                add_distinct(&mut splits, sign_splits(&variables, this.model.invariant(entry)));
            }
            let mut shape = Shape { splits, ..Shape::matching(&sources, variables, effects) };
            shape.parameters.retain(|product| product.iter().flat_map(|factor| factor.variables()).all(is_input));
            shape
        };
        let tests_of = |polys: &[Poly]| polys.iter().flat_map(|poly| varying_tests(poly, effects)).collect::<Vec<_>>();
        let mut tests = vec![tests_of(&sources)];
        if detail >= Detail::Branches {
            let shapes: Vec<_> = bodies.iter().map(|&body| shape(self, body, &tests)).collect();
            tests.push(tests_of(&self.pre_expectations_under(question, bodies, Some(&shapes))?));
        }
        Ok(bodies.iter().map(|&body| shape(self, body, &tests)).collect())
    }

    /// A call inside a linear program. Its post is covered by that of the summary being sought, by
    /// multiples of norms whose value summaries are known, and by a term that the call leaves alone.
    fn covered_call(&mut self, question: &Question) -> Answer {
        let (body, effects) = (self.callee_body(question.place), self.model.effects(question.place));
        let open = self
            .system()
            .recursion
            .as_ref()
            .and_then(|r| Some((r.mode, r.post.clone(), r.assumed.get(&body)?.clone())));
        let (mut cost, mut weighted, mut rest) = (None, Vec::new(), question.post.clone());
        match open {
            Some((Mode::Cost, _, (id, bound))) if question.mode == Mode::Cost => {
                cost = Some(self.cite(&question.own_cost(), id, bound)?)
            }
            Some((Mode::Value, own, (id, bound)))
                if (&own.variables() & &effects.assigned).iter().any(|&v| rest.mentions(v)) || rest == own =>
            {
                rest = &rest - &own;
                weighted.push((Poly::one(), self.cite(&question.value_of(own), id, bound)?));
            }
            _ if question.mode == Mode::Cost => cost = Some(self.apart(|this| this.answer(&question.own_cost()))?),
            _ => {}
        }
        let is_covered = !rest.terms().iter().any(|term| effects.touches(&term.0));
        if !is_covered || !rest.has_unknowns() && !self.is_non_negative(Point::before(question.place), &rest) {
            if weighted.is_empty() || self.system().effort.detail > Detail::Guard {
                weighted.extend(self.norm_summaries(question));
            }
            rest = self.frame_template(question);
        }
        let value = self.combine(question, weighted, &rest)?;
        let step = self.split(cost, value)?;
        self.weaken(step.clone(), &question.post, step.pre.clone())
    }

    /// Value summaries for norms that may cover what the call changes of its post, each with an unknown weight.
    fn norm_summaries(&mut self, question: &Question) -> Vec<(Poly, Rc<Step>)> {
        let (effects, post) = (self.model.effects(question.place), &question.post);
        let is_global = |form: &Poly| form.variables().iter().all(|&v| self.model.names.name(v).is_input());
        let changed = (&post.variables() & &effects.assigned).into_iter().map(Poly::from);
        let tested =
            post.tests().into_iter().map(|test| test.form).filter(|form| form.factors().any(|f| effects.changes(f)));
        let mut norms = Vec::new();
        for form in tested.filter(is_global).chain(changed) {
            for power in 1..=post.degree().clamp(1, 3) {
                let signs = [form.norm().power(power), (-&form).norm().power(power)];
                let wanted = |norm: &Poly| {
                    !self.model.invariant(self.after(question)).resolve(norm).is_zero() && !norms.contains(norm)
                };
                norms.extend(signs.into_iter().filter(wanted).collect::<Vec<_>>());
            }
        }
        let mut weighted = Vec::new();
        for norm in norms.into_iter().take(8) {
            if let Ok(step) = self.apart(|this| this.answer(&question.value_of(norm))) {
                let weight = Poly::from(self.system().unknown());
                let anywhere = Point::before(self.model.program.main());
                self.system().require(Goal::new(anywhere, weight.clone()));
                weighted.push((weight, step));
            }
        }
        weighted
    }

    /// A template over the variables of the post that the call leaves alone.
    fn frame_template(&mut self, question: &Question) -> Poly {
        let effects = self.model.effects(question.place);
        let mut splits = Vec::new();
        let tests = varying_tests(&question.post, effects).into_iter();
        add_distinct(&mut splits, tests.filter(|test| !test.form.factors().any(|factor| effects.changes(factor))));
        let variables = &question.post.variables() - &effects.assigned;
        add_new_forms(&mut splits, variables.iter().take(3).map(|&variable| Test::new(&variable.into())));
        let shape = Shape { splits, ..Shape::matching(std::slice::from_ref(&question.post), variables, effects) };
        self.template(Point::before(question.place), &shape, &Poly::one(), &Poly::zero())
    }
}
