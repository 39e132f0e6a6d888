//! Infinite costs, termination and divergence. Section 11 of the specification.

use crate::algebra::Id;
use crate::context::{Context, Goal};
use crate::error::{CheckError, Checked, Obligation, Reason, Site, ensure};
use crate::rules::{Judgement, both, cited};
use std::collections::BTreeSet;
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Application, Command, Comparison, Condition, Expr, Place, Query, Variable};
use tickproof_certificate::{Conclusion, Ending, EndingRule, Mode, Side};

/// Verifies the verdict on the stores that satisfy `scope`.
pub fn verify<'c>(
    context: &mut Context<'c>,
    steps: &[Judgement],
    conclusion: &'c Conclusion,
    (query, scope): (&Query, Option<&Condition>),
) -> Result<(), CheckError> {
    match (query, conclusion) {
        (
            Query::Terminates,
            Conclusion { upper: None, lower: None, exact: None, positive: None, ending, combination: None },
        ) => {
            let mut ended = BTreeSet::new();
            for (index, entry) in ending.iter().enumerate() {
                context.at(Site::Ending(index), |context| ends(context, steps, &ended, entry))?;
                ended.insert(entry.place);
            }
            context.at(Site::Claim, |context| covered(context, &ended, context.program.main()))
        }
        (
            Query::Infinite | Query::Diverges,
            Conclusion {
                upper: None,
                lower: Some(step),
                exact: None,
                positive: Some(proof),
                ending,
                combination: None,
            },
        ) if ending.is_empty() => context.at(Site::Claim, |context| {
            let (place, zero) = (context.program.main(), context.terms.zero);
            let lower = cited(steps, *step)?.answers(Judgement {
                place,
                mode: Mode::Cost,
                side: Side::Lower,
                post: zero,
                pre: zero,
            })?;
            let weight = if *query == Query::Infinite { rate(context, lower)? } else { lower };
            let terms = &mut context.terms;
            ensure(!terms.mentions(weight, |variable| *variable == Variable::size())?, Reason::Family)?;
            let negative = terms.negative(weight)?;
            let at_most_zero = terms.when(negative, terms.one)?;
            let goal = context.goal(Obligation::Positive, Point::before(place), at_most_zero, zero);
            let given = scope.cloned().unwrap_or(Condition::Constant(true));
            context.discharge(vec![Goal { given, ..goal }], std::slice::from_ref(proof))
        }),
        _ => Err(CheckError::new(Site::Claim, Reason::Fields)),
    }
}

/// The W for which the lower bound is R + W·u, where u grows with `@size` beyond all bounds.
fn rate(context: &mut Context, lower: Id) -> Checked<Id> {
    let size = Expr::Variable(Variable::size());
    let units = [context.expression(&size.clone().norm())?, context.expression(&Application::Harmonic(size).into())?];
    let terms = &mut context.terms;
    let rest = terms.substitute(lower, &Variable::size(), terms.zero)?;
    let first = terms.substitute(lower, &Variable::size(), terms.one)?;
    let (rate, growth) = (terms.minus(first, rest)?, terms.minus(lower, rest)?);
    let shapes = [terms.times(rate, units[0])?, terms.times(rate, units[1])?];
    ensure(shapes.contains(&growth), Reason::Family)?;
    Ok(rate)
}

/// Requires each loop and call in the command to be known to end, or to lie in a command that is.
fn covered(context: &mut Context, ended: &BTreeSet<Place>, place: Place) -> Checked {
    let mut pending = vec![place];
    while let Some(place) = pending.pop() {
        context.terms.budget().spend(1)?;
        let command = &context.program[place];
        if !ended.contains(&place) {
            ensure(!matches!(command, Command::While { .. } | Command::Call(_)), Reason::Endless(place.0))?;
            pending.extend(command.parts());
        }
    }
    Ok(())
}

fn ends<'c>(context: &mut Context<'c>, steps: &[Judgement], ended: &BTreeSet<Place>, entry: &'c Ending) -> Checked {
    let (program, place, zero, one) = (context.program, entry.place, context.terms.zero, context.terms.one);
    ensure(place <= program.main(), Reason::UnknownPlace(place.0))?;
    let premises = entry.premises.iter().map(|&step| cited(steps, step)).collect::<Checked<Vec<_>>>()?;
    let judgement = |place, mode, side, post| Judgement { place, mode, side, post, pre: zero };
    let level = context.terms.variable(&Variable::depth())?;
    let goals = match (entry.rule, &program[place], &premises[..]) {
        (EndingRule::FiniteCost, _, [cost]) => {
            cost.answers(judgement(place, Mode::Cost, Side::Upper, zero))?;
            Vec::new()
        }
        (EndingRule::Body, Command::Call(callee), []) => {
            covered(context, ended, program[*callee].body)?;
            Vec::new()
        }
        (EndingRule::Variant, Command::While { assumed, guard, body, .. }, [martingale, variant]) => {
            covered(context, ended, *body)?;
            for premise in [martingale, variant] {
                premise.is_like(judgement(*body, Mode::Value, Side::Upper, zero))?;
            }
            let terms = &mut context.terms;
            ensure(
                !terms.mentions(martingale.post, |variable| *variable == Variable::depth())?,
                Reason::DepthMentioned,
            )?;
            let (room, spent) = (terms.minus(level, martingale.post)?, terms.plus(one, variant.pre)?);
            let spare = terms.minus(variant.post, spent)?;
            let descent = terms.when(room, spare)?;
            let (head, running) = (Point::head(place), both(assumed, guard, true));
            vec![
                context.non_negative(Obligation::InvariantSign, head, martingale.post),
                Goal {
                    given: running.clone(),
                    ..context.goal(Obligation::Iteration, head, martingale.pre, martingale.post)
                },
                context.non_negative(Obligation::WitnessSign, head, variant.post),
                Goal { given: running, ..context.non_negative(Obligation::Descent, head, descent) },
            ]
        }
        (EndingRule::Return, _, [returns]) => {
            let chance = returns.answers(judgement(place, Mode::Value, Side::Lower, one))?;
            ensure(!context.effects(place)?.demonic, Reason::Demonic)?;
            let next = context.terms.plus(level, one)?;
            let scaled = context.terms.times(next, chance)?;
            let given = Expr::Variable(Variable::depth()).is(Comparison::AtLeast, Expr::integer(0));
            vec![Goal { given, ..context.goal(Obligation::NearOne, Point::before(place), level, scaled) }]
        }
        (EndingRule::FiniteCost | EndingRule::Body | EndingRule::Variant | EndingRule::Return, ..) => {
            return Err(Reason::WrongCommand.into());
        }
    };
    context.discharge(goals, &entry.proofs)
}
