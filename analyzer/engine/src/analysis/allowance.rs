//! How much work each part of an analysis may take. Ten million units take a little under a second.

use super::options::Options;
use crate::inference::Listing;
use tickproof_certificate::syntax::Program;

/// Work that grows with the program's length, once that is past what the least allows for.
struct Rate {
    least: u64,
    per_command: u64,
}

impl Rate {
    fn on(&self, program: &Program) -> u64 {
        self.least.max(self.per_command * program.places().len() as u64)
    }
}

const FIRST_SEARCH: Rate = Rate { least: 22_000_000, per_command: 70_000 };
const SECOND_SEARCH: Rate = Rate { least: 4_000_000, per_command: 20_000 };
const PHASE: Rate = Rate { least: 50_000_000, per_command: 150_000 };
const FLOOR: Rate = Rate { least: 3_000_000, per_command: 10_000 };
/// However large the program, a phase takes no more than this, which also bounds its memory.
const MOST_WORK: u64 = 250_000_000;
/// For tables of as many states as are ever listed.
pub const LARGEST_TABLES: u64 = 200_000_000;
/// How much longer a patient search goes on.
const PATIENCE: u64 = 10;

/// The limits of one search.
#[derive(Clone, Copy)]
pub struct Stages {
    /// For finding any bound.
    pub finding: u64,
    /// For improving a bound that is known to exist, if that is wanted.
    pub improving: Option<u64>,
}

impl Stages {
    fn at_most(self, work: u64) -> Stages {
        Stages { finding: self.finding.min(work), improving: self.improving.map(|improving| improving.min(work)) }
    }

    fn for_any_bound(self) -> Stages {
        Stages { improving: None, ..self }
    }
}

/// The limits of one job.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub first: Stages,
    /// For the search from stronger supporting invariants, if the first one fails.
    pub second: Stages,
    /// For any other phase.
    pub phase: u64,
    /// For the large tables of a search.
    pub tables: u64,
    /// For the lower bound that tells whether a formula has slack at a store.
    pub floor: u64,
    pub listing: Listing,
}

impl Allowance {
    pub fn of(program: &Program, options: &Options) -> Allowance {
        let patience = if options.patient { PATIENCE } else { 1 };
        let [first, second] = [FIRST_SEARCH, SECOND_SEARCH].map(|rate| patience * rate.on(program));
        let phase = PHASE.on(program).max(first);
        let allowance = Allowance {
            first: Stages { finding: first, improving: Some(phase) },
            second: Stages { finding: second, improving: Some(second) },
            phase,
            tables: phase,
            floor: FLOOR.on(program),
            listing: Listing::Last,
        };
        allowance.at_most(MOST_WORK)
    }

    pub fn at_most(self, work: u64) -> Allowance {
        Allowance {
            first: self.first.at_most(work),
            second: self.second.at_most(work),
            phase: self.phase.min(work),
            tables: self.tables.min(work),
            ..self
        }
    }

    /// The same, for tables of the whole program from one store.
    pub fn for_store(self, listing: Listing) -> Allowance {
        Allowance { tables: LARGEST_TABLES, listing, ..self }
    }

    /// The same, where it matters only whether there is a bound.
    pub fn for_any_bound(self) -> Allowance {
        Allowance { first: self.first.for_any_bound(), second: self.second.for_any_bound(), ..self }
    }
}
