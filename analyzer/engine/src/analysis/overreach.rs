//! Refuting a claim by a certified lower bound, at stores that are too large to unfold step by step.

use crate::outcome::{Certified, Refutation};
use crate::semantics::{self, Sampling, admitted};
use crate::survey::Domain;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use tickproof_certificate::syntax::{Expr, Query, Valuation, Variable};
use tickproof_readers::Source;

/// With up to this many variables, each subset of them is made large. With more, each alone and all together.
const FEW_VARIABLES: usize = 6;
const MOST_DIRECTIONS: usize = 80;
/// The sizes at which a lower bound is held against the claim.
const SIZES: [i64; 8] = [10, 100, 10_000, 1_000_000, 100_000_000, 10i64.pow(11), 10i64.pow(14), 10i64.pow(18)];
/// The sizes at which the program is sampled, to find a store that is worth a lower bound of its own.
const SAMPLED_SIZES: [i64; 4] = [12, 40, 150, 1_000];
/// The work for all the samples of one size.
const SAMPLING_WORK: u64 = 4_000_000;
const MOST_PINNED_STORES: usize = 2;

/// Analyses a program with the claim's query, and certifies a lower bound too.
pub type LowerBound<'a> = &'a dyn Fn(&Source) -> Option<Box<Certified>>;

/// For each variable 1, 0 or −1.
type Direction = Vec<i64>;

/// A claim that is neither proved nor refuted so far.
pub struct Suspect<'a> {
    pub source: &'a Source,
    pub query: &'a Query,
    pub claim: &'a Expr,
    /// The variables whose initial values matter.
    pub variables: Vec<Variable>,
}

impl Suspect<'_> {
    /// A store at which the program's lower bound exceeds the claim, if one is found.
    pub fn refute_everywhere(&self, lower_bound: LowerBound) -> Option<Refutation> {
        self.by_bound(&*lower_bound(self.source)?)
    }

    /// The same for a lower bound from one store, which sampling suggests.
    pub fn refute_at_sampled_stores(&self, lower_bound: LowerBound) -> Option<Refutation> {
        let mut stores = SAMPLED_SIZES.into_iter().filter_map(|size| self.most_doubtful(size)).take(MOST_PINNED_STORES);
        stores.find_map(|store| {
            let value = |variable: &Variable| {
                format!("{} == {}", variable.name(), store.get(variable).cloned().unwrap_or_default())
            };
            let pinned = self.source.assuming(&Vec::from_iter(self.variables.iter().map(value)).join(" && ")).ok()?;
            self.at(store, &*lower_bound(&pinned)?)
        })
    }

    fn directions(&self) -> Vec<Direction> {
        let count = self.variables.len();
        let alone =
            |sign: i64| (0..count).map(move |only| (0..count).map(|index| sign * i64::from(index == only)).collect());
        let subset = |bits: i64| (0..count).map(|index| bits >> index & 1).collect();
        let large: Vec<Direction> = match count {
            0 => vec![Vec::new()],
            1..=FEW_VARIABLES => (1..1 << count).map(subset).collect(),
            _ => [vec![1; count]].into_iter().chain(alone(1).take(MOST_DIRECTIONS)).collect(),
        };
        large.into_iter().chain(alone(-1)).take(MOST_DIRECTIONS).collect()
    }

    fn store(&self, direction: &Direction, size: i64) -> Option<Valuation> {
        let values = self
            .variables
            .iter()
            .cloned()
            .zip(direction.iter().map(|sign| BigRational::from_integer((sign * size).into())));
        let program = self.source.program();
        admitted(&Domain::of(program), program.rational_variables(), values.collect())
    }

    fn at(&self, mut store: Valuation, certified: &Certified) -> Option<Refutation> {
        let (floor, claimed) = (certified.theorem().lower()?.value(&store).ok()?, self.claim.value(&store).ok()?);
        self.claim.variables().into_iter().for_each(|variable| _ = store.entry(variable).or_default());
        (floor > claimed).then(|| Refutation {
            store,
            steps: 0,
            known: floor,
            claimed,
            by: Some(certified.clone().into()),
        })
    }

    /// The first direction in which the bound passes the claim, and the size at which it does.
    fn by_bound(&self, certified: &Certified) -> Option<Refutation> {
        let directions = self.directions();
        let trials = SIZES.into_iter().flat_map(|size| directions.iter().map(move |direction| (direction, size)));
        let at = |direction, size| self.at(self.store(direction, size)?, certified);
        let (direction, mut failing) = trials.into_iter().find(|&(direction, size)| at(direction, size).is_some())?;
        let mut holding = -1;
        while holding + 1 < failing {
            let middle = (holding + failing) / 2;
            *if at(direction, middle).is_some() { &mut failing } else { &mut holding } = middle;
        }
        at(direction, failing)
    }

    /// The store of this size at which sampled runs exceed the claim most clearly, if they do at any.
    fn most_doubtful(&self, size: i64) -> Option<Valuation> {
        let mut stores: Vec<_> = self.directions().iter().filter_map(|direction| self.store(direction, size)).collect();
        stores.sort();
        stores.dedup();
        let work_limit = SAMPLING_WORK / stores.len().max(1) as u64;
        let sampling = Sampling { runs: 2_000, step_cap: work_limit / 20, work_limit, ..Sampling::default() };
        let excess = |store: Valuation| {
            let least = semantics::sample(self.source.program(), self.query, &store, &sampling).interval().0;
            let excess = least - self.claim.value(&store).ok()?.to_f64()?;
            (excess > 0.0).then_some((excess, store))
        };
        stores.into_iter().filter_map(excess).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, store)| store)
    }
}
