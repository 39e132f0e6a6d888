//! Writing a flow as statements, in which a jump is nothing, `break` or `halt`.

use super::flow::{End, Flow, Fork, Label, Loop, Supply, Switch};
use crate::term::Term;
use crate::tree::{Block, Kind, Statement};
use num_traits::Zero;
use tickproof_certificate::syntax::Span;

/// The largest code that is written twice so that a flag is not needed.
const LARGEST_COPY: usize = 8;

/// Where a place in the program can get to without a jump.
#[derive(Clone, Copy)]
struct Context {
    /// By doing nothing more.
    next: Label,
    /// By `break`.
    leave: Label,
}

pub fn program(flow: Flow, supply: &mut Supply) -> Block {
    let span = flow.span();
    let mut block = written(flow, Context { next: Label::STOP, leave: Label::STOP }, &span, supply);
    // A guard on the first rule is the system's precondition.
    if let [Statement { kind: Kind::If(guard, then, otherwise), span }] = &mut block[..]
        && otherwise.is_empty()
    {
        return assuming(guard.clone(), std::mem::take(then), span);
    }
    block
}

fn written(flow: Flow, context: Context, span: &Span, supply: &mut Supply) -> Block {
    let mut block = flow.steps;
    let span = &block.last().map_or(span, |last| &last.span).clone();
    block.extend(match flow.end {
        End::Jump(label) if label == context.next => Block::new(),
        End::Jump(Label::STOP) => vec![Kind::Halt.at(span)],
        End::Jump(label) => {
            assert_eq!(label, context.leave, "a join or a loop redirects every other jump");
            vec![Kind::Break.at(span)]
        }
        End::Fork(fork, span, branches) => {
            let blocks = branches.into_iter().map(|branch| written(branch, context, &span, supply)).collect();
            forked(fork, blocks, &span)
        }
        End::Join { first, label, second } => joined(*first, label, *second, context, span, supply),
        End::Loop(inner) => looped(*inner, context, supply),
    });
    block
}

fn forked(fork: Fork, mut blocks: Vec<Block>, span: &Span) -> Block {
    if blocks.iter().all(Block::is_empty) {
        return Block::new();
    }
    let mut pair = || (blocks.remove(0), blocks.remove(0));
    let halts = |block: &Block| matches!(block[..], [Statement { kind: Kind::Halt, .. }]);
    let kind = match fork {
        Fork::If(test) => match pair() {
            (then, otherwise) if halts(&otherwise) => return assuming(test, then, span),
            (then, otherwise) if halts(&then) => return assuming(test.opposite(), otherwise, span),
            (then, otherwise) if then.is_empty() => Kind::If(test.opposite(), otherwise, then),
            (then, otherwise) => Kind::If(test, then, otherwise),
        },
        Fork::Demonic => {
            let (left, right) = pair();
            Kind::Demonic(left, right)
        }
        Fork::Chance(mut weights) if weights.len() == 2 && !matches!(weights[0], Term::Number(_)) => {
            let (first, second) = pair();
            Kind::Coin(weights.remove(0), first, second)
        }
        Fork::Chance(weights) => Kind::by_chances(weights.into_iter().zip(blocks).collect()),
    };
    vec![kind.at(span)]
}

fn assuming(condition: Term, rest: Block, span: &Span) -> Block {
    [Kind::Assume(condition).at(span)].into_iter().chain(rest).collect()
}

fn joined(
    mut first: Flow,
    mut label: Label,
    mut second: Flow,
    context: Context,
    span: &Span,
    supply: &mut Supply,
) -> Block {
    let mut passing = first.exits();
    passing.retain(|exit| ![label, Label::STOP, context.leave].contains(exit));
    let saves_flag = !passing.is_empty() && second.size() <= LARGEST_COPY;
    let saves_halt = context.next == Label::STOP && second.size() <= 1 && first.exits().contains(&Label::STOP);
    if (saves_flag || saves_halt) && supply.may_copy(second.size() * first.count_jumps(label)) {
        first.inline(label, &second);
        return written(first, context, span, supply);
    }
    if !passing.is_empty() {
        // These jumps must get past `second`.
        let labels = [label].into_iter().chain(passing).collect();
        let switch = Switch { variable: supply.names.fresh("skipped"), labels, span: first.span() };
        let mut dispatch = switch.dispatch();
        dispatch.attach(label, second);
        (label, second) = (supply.label(), dispatch);
        switch.redirect(&mut first, label);
    }
    let mut block = written(first, Context { next: label, ..context }, span, supply);
    block.extend(written(second, context, span, supply));
    block
}

fn looped(mut inner: Loop, context: Context, supply: &mut Supply) -> Block {
    pay_after_leaving(&mut inner);
    let Loop { span, again, leave, mut body, after } = inner;
    let mut guard = Term::Truth(true);
    let only_leaves = |branch: &Flow| branch.steps.is_empty() && branch.target() == Some(leave);
    while let (End::Fork(Fork::If(test), _, branches), []) = (&mut body.end, &body.steps[..])
        && let Some(exit) = branches.iter().position(only_leaves)
    {
        guard = Term::all([guard, if exit == 0 { test.clone().opposite() } else { test.clone() }]);
        body = branches.remove(1 - exit);
    }
    let body = written(body, Context { next: again, leave }, &span, supply);
    let mut block = vec![Kind::plain_while(guard, body).at(&span)];
    block.extend(written(after, context, &span, supply));
    block
}

/// Where a loop's first test fails into a constant cost that every exit pays, moves that after
/// the loop. The test can then be its guard.
fn pay_after_leaving(inner: &mut Loop) {
    let End::Fork(Fork::If(_), _, branches) = &inner.body.end else { return };
    let exit = branches.iter().find(|branch| branch.target() == Some(inner.leave));
    let Some([tick @ Statement { kind: Kind::Tick(Term::Number(cost)), .. }]) = exit.map(|it| &it.steps[..]) else {
        return;
    };
    let (tick, cost, leave) = (tick.clone(), cost.clone(), inner.leave);
    let mut all_pay = true;
    inner
        .body
        .each_jump(&mut |target, flow| all_pay &= target != leave || flow.last_cost().is_some_and(|it| *it >= cost));
    if !all_pay {
        return;
    }
    inner.body.each_jump(&mut |target, flow| {
        flow.last_cost().filter(|_| target == leave).into_iter().for_each(|paid| *paid -= &cost);
        flow.steps.retain(|step| !matches!(&step.kind, Kind::Tick(Term::Number(paid)) if paid.is_zero()));
    });
    let rest = std::mem::replace(&mut inner.after, Flow { steps: vec![tick], end: End::Jump(Label::STOP) });
    inner.after.go_on_with(rest);
}
