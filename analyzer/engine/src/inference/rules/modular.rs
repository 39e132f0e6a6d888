//! The paper's modular rules: a command's cost, and each part of what follows it, are bounded apart.

use super::framing::{add, multiply, pass_on, signs};
use super::goals::{complete, is_non_negative, weaken};
use crate::inference::answer::{Answer, Stop};
use crate::inference::context::{Context, Scope};
use crate::inference::templates::{Detail, NEGLIGIBLE, System, gain};
use crate::proof::{Operand, Question, Step};
use std::rc::Rc;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Factor, Monomial, Poly, is_evident_term};
use tickproof_certificate::flow::Point;
use tickproof_certificate::{Mode, Rule, Side};

/// With a larger framed part than this, one invariant for the whole is not worth its cases.
const LARGEST_WHOLE: usize = 16;

/// A post-expectation as a sum of non-negative parts.
pub struct Parts {
    /// Those that the command changes.
    pub changed: Vec<Poly>,
    /// The one that it leaves alone.
    pub framed: Poly,
}

/// The parts, if those without unknowns can be shown non-negative and the others are framed.
pub fn post_parts(cx: &Context, question: &Question) -> Option<Parts> {
    let effects = cx.model.effects(question.place);
    let changed_variables = |monomial: &Monomial| -> Vec<_> {
        monomial
            .iter()
            .flat_map(Factor::variables)
            .copied()
            .filter(|variable| effects.assigned.contains(variable))
            .collect()
    };
    let (changed, framed) = question.post.linked_groups(changed_variables);
    if changed.iter().any(Poly::has_unknowns) {
        return None;
    }
    let is_sound = |parts: &Parts| {
        parts.changed.iter().all(|part| is_non_negative(cx, cx.after(question), part))
            && (parts.framed.has_unknowns() || is_non_negative(cx, Point::before(question.place), &parts.framed))
    };
    // A term that may be negative needs the constant, and others like it, for company.
    let cautious = || {
        let (framed, rest) = framed.partition(|monomial, c| !monomial.is_empty() && is_evident_term(monomial, c));
        Parts { changed: vec![changed.iter().cloned().chain([rest]).sum()], framed }
    };
    let finest = Parts { changed: changed.clone(), framed: framed.clone() };
    Some(finest).filter(is_sound).or_else(|| (!framed.has_unknowns()).then(cautious).filter(is_sound))
}

/// Answers a question without unknowns in parts, or by `whole`, whichever gives the better bound.
pub fn in_parts_or_whole(cx: &Context, question: &Question, whole: impl Fn(&Question) -> Answer) -> Answer {
    let effects = cx.model.effects(question.place);
    let parts = post_parts(cx, question).filter(|parts| match (question.mode, &parts.changed[..]) {
        _ if !cx.strategy.modular || question.post.is_zero() => false,
        (Mode::Value, [only]) => only.primitive().1 != question.post,
        _ => true,
    });
    let Some(parts) = parts else { return whole(question) };
    let modular = in_parts(cx, &mut Scope::Closed, question, &parts);
    // The parts' worst cases need not coincide, and a run that halts never pays for what follows.
    let count = parts.changed.len() + usize::from(effects.ticks && question.mode == Mode::Cost);
    let may_gain = effects.may_halt
        || count > 1 && !parts.changed.is_empty()
        || effects.is_demonic && count > 0 && !parts.changed.is_empty();
    let is_worth_trying = match &modular {
        Ok(_) => may_gain && parts.framed.size() <= LARGEST_WHOLE && cx.refines(),
        Err(_) => effects.may_halt || !parts.changed.is_empty(),
    };
    if !is_worth_trying {
        return modular;
    }
    let at_once = match &modular {
        Ok(_) => work::attempt(u64::MAX, || whole(question)).unwrap_or(Err(Stop::Exhausted)),
        Err(_) => whole(question),
    };
    match (modular, at_once) {
        (Ok(modular), Ok(whole)) if gain(cx.model, Side::Upper, &whole, &modular) <= NEGLIGIBLE / 2.0 => Ok(modular),
        (_, Ok(step)) | (Ok(step), _) => Ok(step),
        (Err(Stop::Hint(..)), Err(stop)) | (Err(stop), _) => Err(stop),
    }
}

/// Answers a lower question without unknowns by `whole`, and in parts if that falls short.
pub fn whole_or_in_parts(cx: &Context, question: &Question, whole: impl Fn(&Question) -> Answer) -> Answer {
    let is_basic = question.post.is_zero() || question.mode == Mode::Value && question.post == Poly::one();
    let may_split = cx.strategy.modular && !is_basic && !cx.model.effects(question.place).is_demonic;
    let parts = may_split.then(|| post_parts(cx, question)).flatten();
    let is_split = |parts: &Parts| question.mode == Mode::Cost || parts.changed != [question.post.clone()];
    let Some(parts) = parts.filter(is_split) else { return whole(question) };
    let modular = || in_parts(cx, &mut Scope::Closed, question, &parts);
    // The tests of an induction on the depth would only multiply a template's pieces.
    if cx.model.names.mentions_depth(&question.post) {
        return modular();
    }
    let Ok(direct) = whole(question) else { return modular() };
    let upper = cx.answer(&Question { side: Side::Upper, ..question.clone() });
    if upper.is_ok_and(|upper| gain(cx.model, Side::Lower, &upper, &direct) <= NEGLIGIBLE) {
        return Ok(direct);
    }
    Ok(modular().ok().filter(|step| gain(cx.model, Side::Lower, step, &direct) > NEGLIGIBLE).unwrap_or(direct))
}

/// Inside a linear program: answers in parts that add no unknowns where that is likely to lose
/// nothing, and otherwise by `joint`.
pub fn in_parts_or_jointly(
    cx: &Context,
    system: &mut System,
    question: &Question,
    joint: impl FnOnce(&mut System) -> Answer,
) -> Answer {
    let effects = cx.model.effects(question.place);
    let (detail, is_prescribed) = (system.effort.detail, system.prescribed.is_some());
    let is_additive = question.side == Side::Upper || system.recursion.is_some() && !effects.is_demonic;
    let may_split = is_additive && cx.strategy.modular && !system.assumes_summary_in(cx.model, question.place);
    let parts = may_split.then(|| post_parts(cx, question)).flatten().filter(|parts| match detail {
        _ if question.side == Side::Lower => parts.changed.is_empty(),
        Detail::Additive => true,
        Detail::Norms | Detail::Guard => parts.changed.is_empty(),
        _ => parts.changed.is_empty() && !effects.may_halt && !is_prescribed,
    });
    let Some(parts) = parts else { return joint(system) };
    system.hidden_slack |= effects.may_halt;
    in_parts(cx, &mut Scope::Open(system), question, &parts)
}

/// ect(Σ cᵢ·gᵢ + u) ≤ ect(0) + Σ cᵢ·evt(gᵢ) + u·evt(1). Without `<>` the two sides are equal.
pub fn in_parts(cx: &Context, scope: &mut Scope, question: &Question, parts: &Parts) -> Answer {
    let cost = match question.mode {
        Mode::Cost => Some(cx.answer(&question.cost_part())?),
        Mode::Value => None,
    };
    let mut weighted = Vec::new();
    for (weight, part) in parts.changed.iter().map(Poly::primitive) {
        weighted.push((weight.into(), cx.answer(&question.value_part(part))?));
    }
    let value = combine(cx, scope, question, weighted, &parts.framed)?;
    let step = add_cost(cx, scope, cost, value)?;
    weaken(cx, scope, step.clone(), &question.post, step.pre.clone())
}

/// The bound on the value of Σ weight·post + `framed`, by the Concave and Frame rules.
pub fn combine(
    cx: &Context,
    scope: &mut Scope,
    question: &Question,
    mut weighted: Vec<(Poly, Rc<Step>)>,
    framed: &Poly,
) -> Answer {
    if !framed.is_zero() {
        weighted.push((Poly::one(), pass_on(cx, scope, question, framed)?));
    }
    match &weighted[..] {
        [] => return cx.answer_in(scope, &question.value_part(Poly::zero())),
        [(weight, only)] if *weight == Poly::one() => return Ok(only.clone()),
        _ if question.side == Side::Lower => return weighted_sum_from_below(cx, scope, weighted),
        _ => {}
    }
    let post = weighted.iter().map(|(weight, step)| weight * &step.question.post).sum();
    let pre = weighted.iter().map(|(weight, step)| weight * &step.pre).sum();
    let posts = weighted.iter().map(|(_, step)| (cx.after(question), step.question.post.clone()));
    let goals = signs(scope, posts);
    let (weights, premises) = weighted.into_iter().unzip();
    complete(
        cx,
        scope,
        Step::new(Rule::Concave, &question.upper_value(post), pre)
            .from(premises)
            .using(Operand::Weights(weights))
            .requiring(goals),
    )
}

fn weighted_sum_from_below(cx: &Context, scope: &mut Scope, weighted: Vec<(Poly, Rc<Step>)>) -> Answer {
    let mut sum = None;
    for (weight, step) in weighted {
        let scaled = multiply(cx, scope, step, &weight)?;
        sum = Some(match sum {
            None => scaled,
            Some(sum) => add(cx, scope, sum, scaled)?,
        });
    }
    Ok(sum.expect("there is a summand"))
}

/// The Split rule, or from below the Add rule, if there is a cost to add.
pub fn add_cost(cx: &Context, scope: &mut Scope, cost: Option<Rc<Step>>, value: Rc<Step>) -> Answer {
    match cost {
        None => Ok(value),
        Some(cost) if value.question.post.is_zero() => Ok(cost),
        Some(cost) if cost.question.side == Side::Lower => add(cx, scope, cost, value),
        Some(cost) => {
            let question = cost.question.with_post(value.question.post.clone());
            complete(cx, scope, Step::new(Rule::Split, &question, &cost.pre + &value.pre).from(vec![cost, value]))
        }
    }
}
