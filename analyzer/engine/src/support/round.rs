//! Symbolic execution, backwards: what a command makes of a term. It proves nothing and solves no loop, so it is cheap
//! enough to ask many times. Temporaries, flags and helper procedures leave no trace in its answer.

use super::newton::{after_binomial, after_geometric, polynomial_in};
use super::{Counted, Model};
use std::collections::{BTreeMap, BTreeSet};
use tickproof_algebra::budget::{with_stack, work};
use tickproof_algebra::terms::{Poly, Q, Sort, Spline, Test, Var};
use tickproof_certificate::Mode;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::tree::Draw;
use tickproof_certificate::syntax::{Command, Distribution, Origin, Place};

/// Stands for whatever cannot be followed, such as the result of an inner loop. No program has so many variables.
pub const LOST: Var = Var(u32::MAX / 2, Sort::Integer);
/// A draw with more values than this is summed in closed form.
const FEW_VALUES: i64 = 24;
/// A loop that makes recursive calls is followed for this many rounds.
const UNROLLED: usize = 8;

/// How to execute.
pub struct Execution<'a> {
    pub model: &'a Model<'a>,
    pub mode: Mode,
    /// For the bodies whose calls are not entered, what a call is worth.
    pub assumed: BTreeMap<Place, Poly>,
    /// The term whose value those calls give, or 0 if they give their cost.
    pub result: Poly,
}

impl<'a> Execution<'a> {
    /// An execution that enters every call which is not recursive.
    pub fn new(model: &'a Model<'a>, mode: Mode) -> Self {
        Execution { model, mode, assumed: BTreeMap::new(), result: Poly::zero() }
    }

    /// The worst-case expectation of `post` after the command, over the store before it.
    pub fn before(&self, place: Place, post: &Poly) -> Poly {
        work::spend(1);
        work::checkpoint();
        with_stack(|| self.command(place, post))
    }

    fn command(&self, place: Place, post: &Poly) -> Poly {
        let (program, names) = (self.model.program, &self.model.names);
        if let Some(Origin::Coin { target, chance, .. }) = program.origin(place) {
            let [tails, heads] = [Poly::zero(), Poly::one()].map(|side| post.substitute(names.var(target), &side));
            return &tails + &(&names.poly(chance) * &(&heads - &tails));
        }
        if let Some(mean) = self.counted(place, post) {
            return mean;
        }
        match &program[place] {
            Command::Halt => Poly::zero(),
            Command::Tick(amount) if self.mode == Mode::Cost => post + &names.poly(amount).norm(),
            Command::Skip | Command::Tick(_) => post.clone(),
            Command::Assume(assumed) => names.guard(assumed, true, post),
            Command::Assign(target, value) => post.substitute(names.var(target), &names.poly(value)),
            Command::Draw(target, source) => self.draw(place, names.var(target), source, post),
            Command::Sequence(parts) => parts.iter().rev().fold(post.clone(), |post, &part| self.before(part, &post)),
            Command::If { guard, then, otherwise } => {
                let otherwise = self.before(*otherwise, post);
                &otherwise + &names.guard(guard, true, &(&self.before(*then, post) - &otherwise))
            }
            Command::Random(branches) => {
                branches.iter().map(|(chance, branch)| self.before(*branch, post).scale(&chance.into())).sum()
            }
            Command::Demonic(left, right) => self.before(*left, post).max(&self.before(*right, post)),
            Command::While { guard, body, .. } if self.makes_assumed_calls(place) => (0..UNROLLED)
                .fold(post.clone(), |later, _| post + &names.guard(guard, true, &(&self.before(*body, &later) - post))),
            Command::Call(callee) => match self.assumed.get(&program[*callee].body) {
                Some(bound) => self.assumed_call(place, bound, post),
                None if !self.model.is_recursive(*callee) || self.model.recurs_only_through(*callee, &self.heads()) => {
                    self.before(program[*callee].body, post)
                }
                None => self.skipped(place, post),
            },
            Command::While { .. } => self.skipped(place, post),
        }
    }

    /// The mean of a polynomial after `geo` or `bin`.
    fn counted(&self, place: Place, post: &Poly) -> Option<Poly> {
        let (model, Counted { draw, target, .. }) = (self.model, self.model.counted(place)?);
        let post = polynomial_in(target, post, model.invariant(model.flow.after(place)))?;
        let mean = match draw {
            Draw::Geometric(chance) => after_geometric(&post, target, &model.names.poly(chance)),
            Draw::Binomial(trials, chance) => {
                after_binomial(&post, target, &model.names.poly(trials).norm(), &model.names.poly(chance))
            }
            _ => return None,
        };
        Some(model.invariant(Point::before(place)).resolve_entailed(&mean.substitute(target, &Poly::zero())))
    }

    fn heads(&self) -> Vec<Place> {
        self.assumed.keys().copied().collect()
    }

    fn makes_assumed_calls(&self, place: Place) -> bool {
        let callees = self.model.effects(place).calls.iter();
        callees.map(|&callee| self.model.program[callee].body).any(|body| self.assumed.contains_key(&body))
    }

    /// What the command leaves alone passes through it.
    fn skipped(&self, place: Place, post: &Poly) -> Poly {
        let effects = self.model.effects(place);
        let (changed, kept) = post.partition(|monomial, _| effects.touches(monomial));
        let is_lost = !changed.is_zero() || effects.ticks && self.mode == Mode::Cost || self.makes_assumed_calls(place);
        if is_lost { &kept + &LOST.into() } else { kept }
    }

    fn assumed_call(&self, place: Place, bound: &Poly, post: &Poly) -> Poly {
        let effects = self.model.effects(place);
        let weight = match self.result.is_zero() {
            true => Q::ONE,
            false => weight_of_result(post, &self.result, &effects.assigned).unwrap_or(Q::ZERO),
        };
        // What a caller adds to a result shows where that is large.
        let results = &self.result.variables() & &effects.assigned;
        let for_large = |test: &Test| {
            let slope = results.iter().map(|&x| test.margin().slope(x)).find(|slope| !slope.is_zero());
            slope.map(|slope| slope.is_positive())
        };
        let rest = (post - &self.result.scale(&weight)).resolve(for_large);
        let (changed, kept) = rest.partition(|monomial, _| effects.touches(monomial));
        let is_lost = !changed.is_zero() && self.result.is_zero();
        &(&bound.scale(&weight) + &kept) + &if is_lost { LOST.into() } else { Poly::zero() }
    }

    fn draw(&self, place: Place, x: Var, source: &Distribution, post: &Poly) -> Poly {
        if !post.mentions(x) {
            return post.clone();
        }
        let (low, high) = source.range();
        let (low, high) = (self.model.names.poly(&low), self.model.names.poly(&high));
        if source.is_continuous() {
            return self.integral(place, x, [&low, &high], post);
        }
        let count = (&high - &low).shift(1);
        let is_uniform = matches!(source, Distribution::Uniform(..));
        if let Some(count) = count.as_constant().and_then(|count| count.to_i64())
            && (count <= FEW_VALUES || !is_uniform)
        {
            let chance = |k: i64| Q::chance(source, k as usize, count as usize);
            let outcomes = (0..count).inspect(|_| work::checkpoint());
            return outcomes.map(|k| post.substitute(x, &low.shift(k)).scale(&chance(k))).sum();
        }
        let in_range = self.model.invariant(self.model.flow.after(place)).resolve(post);
        let Some(sum) = in_range.indefinite_sum(x) else { return self.skipped(place, post) };
        let total = &sum.substitute(x, &high.shift(1)) - &sum.substitute(x, &low);
        total.exactly_divided_by(&count).unwrap_or_else(|| &total * &count.reciprocal())
    }

    fn integral(&self, place: Place, x: Var, [low, high]: [&Poly; 2], post: &Poly) -> Poly {
        let width = high - low;
        if width.is_zero() {
            return post.substitute(x, low);
        }
        let in_range = self.model.invariant(self.model.flow.after(place)).resolve(post);
        let Some(spline) = Spline::of(&in_range, x, low) else { return self.skipped(place, post) };
        let area = spline.area(low, high).cofactor(&Test::new(&width));
        area.exactly_divided_by(&width).unwrap_or_else(|| &area * &width.reciprocal())
    }
}

/// How many times a call's `result` goes into what follows it, where what the call assigns is large: 2 for
/// `return 2*f(n - 1)`. It is 1 if that depends on anything else, and there is none if the result is dropped.
pub fn weight_of_result(post: &Poly, result: &Poly, assigned: &BTreeSet<Var>) -> Option<Q> {
    /// A value beyond the thresholds of most tests.
    const FAR: i64 = 1_000;
    if post != result && !result.variables().intersection(assigned).any(|&variable| post.mentions(variable)) {
        return None;
    }
    let far = |term: &Poly, size: i64, others: i64| {
        term.evaluate(|variable| Q::from(if assigned.contains(&variable) { size } else { others }))
    };
    let ratio = |others: i64| {
        let [whole, part] =
            [post, result].map(|term| (&far(term, 2 * FAR, others) - &far(term, FAR, others)).as_constant());
        Some(&whole? / &part.filter(|part| !part.is_zero())?)
    };
    let weight = if result.degree() == 1 { ratio(2) } else { None };
    Some(weight.filter(|weight| weight.is_positive() && ratio(3).as_ref() == Some(weight)).unwrap_or(Q::ONE))
}
