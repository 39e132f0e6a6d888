//! What a rule does, as statements: its picks, its cost, and the updates of one outcome.

use super::flow::{End, Flow, Fork, Label, Supply};
use crate::koat::system::{Action, Pick, Rule, Updates, constant, substituted};
use crate::names::Names;
use crate::term::{Function, Sign, Term};
use crate::tree::{Block, Kind};
use tickproof_certificate::syntax::{Comparison, Span};

/// `labels` has the label of each location.
pub fn flow(rule: &Rule, labels: &[Label], supply: &mut Supply) -> Flow {
    let (span, mut action) = (&rule.span, rule.action.clone());
    pick_in_place(&mut action);
    let mut steps: Block = action.picks.iter().flat_map(|pick| picking(pick, span)).collect();
    let cost = constant(&action.cost).map_or(action.cost, Term::Number);
    steps.extend((cost != Term::integer(0)).then(|| Kind::Tick(cost).at(span)));
    let (mut weights, mut branches) = (Vec::new(), Vec::new());
    for outcome in action.outcomes {
        weights.push(outcome.weight);
        let steps = assignments(outcome.updates, span, supply.names);
        branches.push(Flow { steps, end: End::Jump(labels[outcome.target]) });
    }
    let mut flow = Flow { steps, end: End::Jump(Label::STOP) };
    let is_certain = branches.len() == 1;
    let fork = |branches| Flow::of(End::Fork(Fork::Chance(weights), span.clone(), branches));
    flow.go_on_with(if is_certain { branches.remove(0) } else { fork(branches) });
    flow
}

/// Where a temporary becomes a variable's new value and the old one is not read, picks the variable itself.
fn pick_in_place(action: &mut Action) {
    for index in 0..action.picks.len() {
        let [outcome] = &action.outcomes[..] else { return };
        let picked = action.picks[index].name.clone();
        let is_read =
            |name: &str| action.terms().chain(action.picks.iter().flat_map(Pick::terms)).any(|it| it.mentions(name));
        let taker = outcome.updates.iter().find(|(name, value)| **value == Term::name(&picked) && !is_read(name));
        let Some(variable) = taker.map(|(name, _)| name.clone()) else { continue };
        action.outcomes[0].updates.remove(&variable);
        let renaming = Updates::from([(picked, Term::name(&variable))]);
        action.terms_mut().for_each(|term| *term = substituted(term, &renaming));
        for Pick { lows, highs, assumed, .. } in &mut action.picks {
            lows.iter_mut().chain(highs).chain(assumed).for_each(|term| *term = substituted(term, &renaming));
        }
        action.picks[index].name = variable;
    }
}

fn picking(pick: &Pick, span: &Span) -> Block {
    let extreme = |function, ends: &[Term]| ends.iter().cloned().reduce(|a, b| Term::Apply(function, vec![a, b]));
    let assign = |value| Kind::Assign(pick.name.clone(), value).at(span);
    let any = |ends| assign(Term::Apply(Function::Any, ends));
    let clamp = |comparison, end: Term| {
        let is_beyond = Term::name(&pick.name).compare(comparison, end.clone());
        Kind::If(is_beyond, vec![assign(end)], Block::new()).at(span)
    };
    let mut block = match (extreme(Function::Max, &pick.lows), extreme(Function::Min, &pick.highs)) {
        (Some(low), Some(high)) if low == high => vec![assign(low)],
        (Some(low), Some(high)) => vec![any(vec![low, high])],
        (Some(low), None) => vec![any(Vec::new()), clamp(Comparison::Less, low)],
        (None, Some(high)) => vec![any(Vec::new()), clamp(Comparison::Greater, high)],
        (None, None) => vec![any(Vec::new())],
    };
    block.extend((!pick.assumed.is_empty()).then(|| Kind::Assume(Term::all(pick.assumed.clone())).at(span)));
    block
}

/// Simultaneous updates in a row. A variable is assigned once no other update reads it; in a cycle one is saved.
fn assignments(mut updates: Updates, span: &Span, names: &mut Names) -> Block {
    let mut block = Block::new();
    updates.values_mut().for_each(|value| value.rewrite(&mut |part| block.extend(sampling(part, span, names))));
    while let Some(first) = updates.keys().next().cloned() {
        let read_by_others = |(name, value): (&String, &Term)| {
            value.names().filter(|read| read != name).map(String::from).collect::<Vec<_>>()
        };
        let read: std::collections::BTreeSet<_> = updates.iter().flat_map(read_by_others).collect();
        let count = updates.len();
        let (blocked, free): (Updates, Updates) = updates.into_iter().partition(|(name, _)| read.contains(name));
        block.extend(free.into_iter().map(|(name, value)| Kind::Assign(name, value).at(span)));
        updates = blocked;
        if updates.len() == count {
            let saved = names.fresh(&format!("old_{first}"));
            block.push(Kind::Assign(saved.clone(), Term::name(&first)).at(span));
            let renaming = Updates::from([(first, Term::Name(saved))]);
            updates.values_mut().for_each(|value| *value = substituted(value, &renaming));
        }
    }
    block
}

/// `hyper` takes constants only. Any other such draw is replaced by a variable that this loop fills.
fn sampling(draw: &mut Term, span: &Span, names: &mut Names) -> Block {
    let Term::Apply(Function::Hypergeometric, parameters) = draw else { return Block::new() };
    let [all, marked, count] = &parameters[..] else { return Block::new() };
    if parameters.iter().all(|parameter| constant(parameter).is_some()) {
        return Block::new();
    }
    let [hits, taken] = ["hits", "taken"].map(|stem| names.fresh(stem));
    let left = |whole: &Term, gone: &str| whole.clone().followed_by(Sign::Minus, Term::name(gone));
    let add = |name: &str, step| Kind::Assign(name.into(), Term::name(name).followed_by(Sign::Plus, step)).at(span);
    let is_marked = Term::Apply(Function::Bernoulli, vec![left(marked, &hits).over(left(all, &taken))]);
    let body = vec![add(&hits, is_marked), add(&taken, Term::integer(1))];
    let taking = Kind::plain_while(Term::name(&taken).compare(Comparison::Less, count.clone()), body);
    *draw = Term::name(&hits);
    [Kind::set(&hits, 0), Kind::set(&taken, 0), taking].map(|kind| kind.at(span)).into()
}
