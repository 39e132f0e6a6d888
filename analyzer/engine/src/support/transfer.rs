//! How regions move along edges, and how they join.

use super::Model;
use super::functions::{Linearised, cases, makes_a_fact};
use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};
use tickproof_algebra::linear::{Interval, Region};
use tickproof_algebra::terms::{Poly, Q, Test, Var};
use tickproof_certificate::flow::{Action, Edge, Point};
use tickproof_certificate::syntax::{Comparison, Condition, Expr, Variable};

/// The most facts about several variables that one group of linked variables keeps.
const MOST_RELATIONS: usize = 8;

/// A relation of more variables than this rarely helps, and slows every elimination.
const LONGEST_RELATION: usize = 4;
/// The most counters that one join relates to each other.
const MOST_IN_LOCKSTEP: usize = 4;

/// A draw inside an expression adds nothing to a region with more facts than this, or a long sum would be quadratic.
const MOST_FACTS: usize = 48;

/// Nor does an assignment to a cell add to one with more than this, or a long array would be quadratic.
const MOST_FACTS_WITH_CELLS: usize = 96;

impl Model<'_> {
    /// A region that holds every store with which the edge reaches `to`.
    /// `returned` is what is known at the end of a callee.
    pub(super) fn transfer(&self, edge: &Edge, to: Point, before: &Region, returned: &Region) -> Region {
        if before.is_nowhere() {
            return Region::nowhere();
        }
        let after = match edge.action {
            Action::Pass => before.clone(),
            Action::Test { assumed, guard: (guard, value) } => {
                self.filter(self.filter(before.clone(), assumed, true), guard, value)
            }
            // The counter steers nothing, so only its sign is of use.
            Action::Assign(target, value) if *target == Variable::cost() && *value != Expr::integer(0) => {
                let counter = self.names.var(target);
                before.forget(counter).and(&Test::new(&counter.into()))
            }
            Action::Assign(target, _) | Action::Draw(target, _)
                if target.is_cell() && before.intervals().len() > MOST_FACTS_WITH_CELLS =>
            {
                before.forget(self.names.var(target))
            }
            Action::Assign(target, value) => assign_any(before, self.names.var(target), &self.names.poly(value)),
            Action::Draw(target, _) if target.draw_number().is_some() && before.intervals().len() > MOST_FACTS => {
                before.forget(self.names.var(target))
            }
            Action::Draw(target, source) => {
                let (x, (low, high)) = (self.names.var(target), source.range());
                let ends = [&Poly::from(x) - &self.names.poly(&low), &self.names.poly(&high) - &x.into()];
                ends.iter().fold(before.forget(x), |region, end| {
                    self.in_each_case(&region, end, |region, end| narrowed(region, &Test::new(end)))
                })
            }
            Action::Return(call) => {
                let kept = self.effects(call).assigned.iter().fold(before.clone(), |region, &x| region.forget(x));
                let mut gained = returned.clone();
                gained.retain(|interval| !interval.variables().any(|variable| self.names.name(variable).is_local()));
                kept.tests().chain(gained.tests()).collect()
            }
        };
        if after.is_nowhere() {
            return Region::nowhere();
        }
        let variables = after.intervals().iter().flat_map(Interval::variables);
        let dead: BTreeSet<Var> = variables.filter(|&variable| !self.is_live(to, variable)).collect();
        let after = dead.iter().fold(after, |region, &variable| region.forget(variable));
        if after == *before { after } else { pruned(after) }
    }

    /// The part of a region where the condition has the given value.
    fn filter(&self, region: Region, condition: &Condition, value: bool) -> Region {
        match (condition, value) {
            (Condition::Constant(truth), _) => {
                if *truth == value {
                    region
                } else {
                    Region::nowhere()
                }
            }
            (Condition::Not(inner), _) => self.filter(region, inner, !value),
            (Condition::And(parts), true) | (Condition::Or(parts), false) => {
                parts.iter().fold(region, |region, part| self.filter(region, part, value))
            }
            (Condition::And(parts) | Condition::Or(parts), _) => {
                parts.iter().fold(Region::nowhere(), |all, part| join(&all, &self.filter(region.clone(), part, value)))
            }
            (Condition::Compare(left, comparison, right), _) => {
                let gap = &self.names.poly(left) - &self.names.poly(right);
                let comparison = if value { *comparison } else { comparison.negated() };
                self.in_each_case(&region, &gap, |region, gap| self.compared(region, gap, comparison))
            }
        }
    }

    /// The part of a region where `gap` compares so with 0.
    fn compared(&self, region: &Region, gap: &Poly, comparison: Comparison) -> Region {
        let (at_least, at_most) = (LazyCell::new(|| Test::new(gap)), LazyCell::new(|| Test::new(&-gap)));
        match comparison {
            Comparison::AtLeast => narrowed(region, &at_least),
            Comparison::AtMost => narrowed(region, &at_most),
            Comparison::Less => narrowed(region, &at_least.negated()),
            Comparison::Greater => narrowed(region, &at_most.negated()),
            Comparison::Equal => narrowed(&narrowed(region, &at_least), &at_most),
            Comparison::Unequal if gap.is_discrete() => self.without_zero(region, gap),
            Comparison::Unequal => join(&narrowed(region, &at_least.negated()), &narrowed(region, &at_most.negated())),
        }
    }

    /// Narrows a region by a fact on a term, in each case of the term's guards, and by what that
    /// says of the arguments of its applications.
    fn in_each_case(&self, region: &Region, term: &Poly, narrow: impl Fn(&Region, &Poly) -> Region) -> Region {
        if term.is_plain() {
            return narrow(region, term);
        }
        let parts = cases(term, region).into_iter().map(|(term, case)| match term {
            _ if !makes_a_fact(&term) => case,
            _ if term.is_plain() || !term.is_discrete() => narrow(&case, &term),
            _ => {
                let linear = Linearised::new(&term, &case);
                narrow(&linear.project(narrow(&linear.region, &linear.term)), &term)
            }
        });
        parts.fold(Region::nowhere(), |all, part| join(&all, &part))
    }

    /// The part of a region where `gap` is not 0. If both signs remain and a condition asks for the
    /// sign elsewhere, the hole is kept as a fact on the square.
    fn without_zero(&self, region: &Region, gap: &Poly) -> Region {
        let (positive, negative) = (Test::new(&gap.shift(-1)), Test::new(&(-gap).shift(-1)));
        let sides = [narrowed(region, &negative), narrowed(region, &positive)];
        let joined = join(&sides[0], &sides[1]);
        let matters = gap.is_linear() && !sides.iter().any(Region::is_nowhere) && self.ordered.contains(&positive.key);
        if matters { joined.and(&Test::not_zero(gap)) } else { joined }
    }
}

/// The part of a region that passes the test. A hole at the test's very edge moves that edge.
fn narrowed(region: &Region, test: &Test) -> Region {
    let strict = region.has_hole_at(&test.margin()).then(|| Test::new(&test.margin().shift(-1)));
    region.meet(strict.as_ref().unwrap_or(test)).unwrap_or_else(Region::nowhere)
}

/// Assumes of `poly` the bounds given.
fn bound(region: &mut Region, poly: &Poly, (low, high): (Option<Q>, Option<Q>)) {
    let margins = [low.map(|low| poly - &low.into()), high.map(|high| &Poly::from(high) - poly)];
    margins.iter().flatten().for_each(|margin| region.assume(&Test::new(margin)));
}

/// The region after `x := value`, where the value may have guards and applications.
fn assign_any(before: &Region, x: Var, value: &Poly) -> Region {
    if value.is_plain() {
        return assign(before, x, value);
    }
    let parts = cases(value, before);
    // A maximum is above each of its cases, which none of them says by itself.
    let others = parts.iter().filter(|(value, _)| value.is_linear() && !value.mentions(x));
    let gaps: Vec<_> = others.map(|(value, _)| &Poly::from(x) - value).collect();
    let parts = parts.iter().map(|(value, case)| match value {
        _ if value.is_plain() => assign(case, x, value),
        _ if !value.is_discrete() || value.has_guards() => case.forget(x),
        _ => {
            let linear = Linearised::new(value, case);
            linear.project(assign(&linear.region, x, &linear.term))
        }
    });
    parts.fold(Region::nowhere(), |all, part| join_also_on(&gaps, &all, &part))
}

fn assign(before: &Region, x: Var, value: &Poly) -> Region {
    let (slope, name) = (value.slope(x), Poly::from(x));
    let mut after = before.forget(x);
    if value.is_linear() && slope.is_zero() {
        bound(&mut after, &(&name - value), (Some(Q::ZERO), Some(Q::ZERO)));
    } else if value.is_linear() {
        let old = &name + &(&name - value).scale(&slope.recip());
        let moved = before.tests().filter(|test| test.form.mentions(x) && test.form.is_linear());
        moved.for_each(|test| after.assume(&Test::new(&test.margin().substitute(x, &old))));
    } else if tickproof_algebra::inequality::Prover::default().prove(value, before).is_some() {
        after.assume(&Test::new(&name));
    }
    // A plain shift has moved every fact exactly. Otherwise the old forms get new bounds.
    if (value - &name).as_constant().is_none() {
        let forms =
            before.intervals().iter().map(|interval| &interval.form).filter(|form| form.mentions(x) && **form != name);
        for form in forms.filter(|form| form.is_linear()).chain([&name]) {
            bound(&mut after, form, before.range(&form.substitute(x, value)));
        }
    }
    after
}

/// A region that holds both, with bounds on the forms that either has.
pub fn join(a: &Region, b: &Region) -> Region {
    join_also_on(&[], a, b)
}

/// The same, with bounds on some further forms.
pub fn join_also_on(further: &[Poly], a: &Region, b: &Region) -> Region {
    if a.is_nowhere() || a == b {
        return b.clone();
    }
    if b.is_nowhere() {
        return a.clone();
    }
    let (mut joined, mut forms) = (Region::default(), BTreeMap::new());
    for interval in a.intervals().iter().chain(b.intervals()) {
        if a.interval(interval.key) == b.interval(interval.key) {
            interval.tests().for_each(|test| joined.assume(&test));
        } else {
            forms.insert(interval.key, interval.form.clone());
            forms.extend(interval.variables().map(Poly::from).map(|form| (form.key(), form)));
        }
    }
    for form in forms.into_values().chain(lockstep(a, b)).chain(further.iter().cloned()) {
        let (a_low, a_high) = a.range(&form);
        if a_low.is_none() && a_high.is_none() {
            continue;
        }
        let (b_low, b_high) = b.range(&form);
        bound(&mut joined, &form, (a_low.zip(b_low).map(|(a, b)| a.min(b)), a_high.zip(b_high).map(|(a, b)| a.max(b))));
    }
    pruned(joined)
}

/// Forms that are constant along the line between two regions in which variables are constant.
fn lockstep(a: &Region, b: &Region) -> Vec<Poly> {
    let step = |interval: &Interval| {
        let other = b.interval(interval.key).filter(|other| other.is_point() && interval.is_point())?;
        Some((interval.form.clone(), other.low.as_ref()? - interval.low.as_ref()?)).filter(|(_, step)| !step.is_zero())
    };
    let moved: Vec<_> = a
        .intervals()
        .iter()
        .filter(|interval| interval.form.is_linear())
        .filter_map(step)
        .take(MOST_IN_LOCKSTEP)
        .collect();
    moved.windows(2).map(|pair| (&pair[0].0.scale(&pair[1].1) - &pair[1].0.scale(&pair[0].1)).primitive().1).collect()
}

/// The region without the relations that single variables' bounds imply, or that are unwieldy.
fn pruned(region: Region) -> Region {
    let is_simple = |test: &Test| test.form.factors().count() == 1;
    let (simple, mut relations): (Vec<_>, Vec<_>) = region.tests().partition(is_simple);
    let boxed = Region::from_iter(simple);
    relations.retain(|test| test.form.terms().len() <= LONGEST_RELATION && !holds_on_box(&boxed, test));
    relations.sort_by_key(|test| (test.form.terms().len(), test.form.terms().iter().map(|term| term.1.abs()).max()));
    let mut kept = Region::default();
    for test in relations {
        if kept.intervals().len() < MOST_RELATIONS
            || kept.about(&test.form.variables()).intervals().len() < MOST_RELATIONS
        {
            kept.assume(&test);
        }
    }
    boxed.tests().chain(kept.tests()).collect()
}

fn holds_on_box(boxed: &Region, test: &Test) -> bool {
    let margin = test.margin();
    let (constant, terms) = margin.split_constant();
    let least = terms.iter().try_fold(constant, |sum, (monomial, slope)| {
        let interval = boxed.interval(Poly::from(monomial.clone()).key())?;
        Some(&sum + &(slope * if slope.is_positive() { &interval.low } else { &interval.high }.as_ref()?))
    });
    least.is_some_and(|least| !least.is_negative())
}
