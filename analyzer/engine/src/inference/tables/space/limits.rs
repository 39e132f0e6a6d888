//! When to stop listing states.

use super::constants::widest_range;
use super::graph::Graph;
use crate::support::Model;
use rustc_hash::FxHashSet;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::Var;
use tickproof_certificate::flow::Point;
use tickproof_certificate::limits::{TABLE_WORK, TERM_DEPTH};
use tickproof_certificate::syntax::{Command, Place};

/// The most states of one command, over all its loops.
pub const MOST_STATES: usize = 1_200_000;
/// The most numbers in all states together, which is what limits wide states such as an array's.
const MOST_NUMBERS: usize = 16 * MOST_STATES;
/// The most states where a test stays symbolic, since each then gets a template.
const MOST_SYMBOLIC_STATES: usize = 160;
/// The most symbolic tests that a round may pass, on average.
const MOST_TERMS_PER_STATE: usize = 200;

/// The work of listing a small table: some thousands of states.
const SMALL_WORK: u64 = 200_000;
/// From this many states on, each time that they double, the keys are looked at.
const FEW_STATES: usize = 512;
/// A key may take this many values, whatever the program's constants are.
const FEW_VALUES: usize = 128;
/// This many are already too many for a key in a guard that stays symbolic: no number ends that loop.
const FEW_UNCHECKED_VALUES: usize = 32;

/// The work that the checker allows for each row, less what it takes to read it.
const WORK_EARNED_PER_ROW: u64 = 500;

/// Why a command's states were not listed.
pub enum Obstacle {
    /// There are more than [`MOST_STATES`] or [`MOST_NUMBERS`] allow, or more ways between them than the checker would follow.
    TooLarge { widest: Option<(Place, Var)> },
    /// A test stays symbolic, and there are too many states for that.
    TooManyTerms { widest: Option<(Place, Var)> },
    /// The table is a large one, and only a small one was asked for.
    NotSmall,
    /// This key has so many values that it seems to have no end of them.
    Unbounded((Place, Var)),
    /// This key has no number at this loop's head.
    NotFinite((Place, Var)),
    /// A draw's range is symbolic or too wide.
    WideDraw,
    /// A recursive call computes with something that is no number.
    SymbolicRecursion,
}

/// How large a table may be.
#[derive(Clone, Copy)]
pub enum Size {
    Small,
    Large,
}

/// What a listing has come to so far, besides its states.
pub struct Load {
    pub symbolic_weights: usize,
    /// An estimate of what the checker will spend on the runs.
    pub checking_work: u64,
    /// The count of work at which the table is no longer small, if it must be.
    small_until: Option<u64>,
}

impl Load {
    pub fn new(size: Size) -> Load {
        let small_until = matches!(size, Size::Small).then(|| work::spent() + SMALL_WORK);
        Load { symbolic_weights: 0, checking_work: 0, small_until }
    }

    /// Whether a run may go on that has taken `depth` choices since its last head. Each state has `width` numbers.
    pub fn check(&self, graph: &Graph, states: usize, width: usize, depth: usize) -> Result<(), Obstacle> {
        work::checkpoint();
        let allowed = TABLE_WORK * 3 / 4 + WORK_EARNED_PER_ROW * states as u64;
        let widest = || value_counts(graph).max().map(|(_, key)| key);
        if self.symbolic_weights > 0 && states > MOST_SYMBOLIC_STATES
            || self.symbolic_weights > MOST_TERMS_PER_STATE * (1 + states)
        {
            Err(Obstacle::TooManyTerms { widest: widest() })
        } else if states > MOST_STATES
            || states * width > MOST_NUMBERS
            || graph.nodes.len() > 2 * MOST_STATES
            || self.checking_work > allowed
            || depth > TERM_DEPTH
        {
            Err(Obstacle::TooLarge { widest: widest() })
        } else if self.symbolic_weights == 0 && self.small_until.is_some_and(|end| work::spent() > end) {
            Err(Obstacle::NotSmall)
        } else {
            Ok(())
        }
    }
}

/// Now and then, looks for a key that Γ does not bound, and that has more values than the constants account for
/// or than a symbolic guard is worth.
pub fn check_keys(model: &Model, graph: &Graph, states: usize) -> Result<(), Obstacle> {
    if states < FEW_UNCHECKED_VALUES || !states.is_power_of_two() {
        return Ok(());
    }
    let most = if states < FEW_STATES { usize::MAX } else { FEW_VALUES.max(widest_range(model)) };
    let is_endless = |&(count, key): &(usize, (Place, Var))| {
        let has_too_many = count > most || count >= FEW_UNCHECKED_VALUES && is_in_symbolic_guard(model, graph, key);
        has_too_many && !is_bounded(model, key)
    };
    value_counts(graph).filter(is_endless).max().map_or(Ok(()), |(_, key)| Err(Obstacle::Unbounded(key)))
}

fn is_bounded(model: &Model, (place, variable): (Place, Var)) -> bool {
    matches!(model.invariant(Point::head(place)).range(&variable.into()), (Some(_), Some(_)))
}

/// Whether the loop's only exit compares the key with a variable that stays symbolic.
fn is_in_symbolic_guard(model: &Model, graph: &Graph, (place, key): (Place, Var)) -> bool {
    let Command::While { guard, .. } = &model.program[place] else { unreachable!("only a loop has a head") };
    let is_symbolic = |variable: &Var| !graph.heads[&place].variables.contains(variable);
    let [test] = &model.names.tests(guard, true)[..] else { return false };
    !model.effects(place).may_halt && test.form.mentions(key) && test.form.variables().iter().any(is_symbolic)
}

/// Each key, with the number of values that it has taken.
fn value_counts(graph: &Graph) -> impl Iterator<Item = (usize, (Place, Var))> {
    graph.heads.iter().flat_map(|(&place, head)| {
        let count = |index: usize| head.rows.iter().map(|row| row.at[index]).collect::<FxHashSet<_>>().len();
        head.variables.iter().enumerate().map(move |(index, &variable)| (count(index), (place, variable)))
    })
}
