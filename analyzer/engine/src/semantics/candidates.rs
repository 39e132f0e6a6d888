//! The initial stores at which a claim is put to the test.

use super::admitted::admitted;
use super::random::Random;
use crate::survey::Domain;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use std::collections::{BTreeMap, BTreeSet};
use tickproof_certificate::syntax::{Command, Expr, Place, Program, Query, Valuation, Variable};

const MOST_STORES: usize = 400;
const MOST_CONSTANTS: usize = 24;
const SMALL: [i32; 9] = [0, 1, 2, 3, 4, -1, 5, -2, -3];
const LARGER: [i32; 8] = [7, 10, 20, 50, 200, 1000, -10, -100];
const FRACTIONS: [(i32, i32); 10] =
    [(1, 2), (1, 3), (3, 4), (1, 10), (2, 3), (9, 10), (3, 5), (1, 100), (3, 2), (-1, 2)];

type Store = BTreeMap<Variable, BigInt>;

/// Each of the stores, moved into the domain if that can be done, and without repeats.
pub fn within(program: &Program, domain: &Domain, stores: Vec<Valuation>) -> impl Iterator<Item = Valuation> {
    let mut seen = BTreeSet::new();
    let moved = stores.into_iter().filter_map(|store| admitted(domain, &program.tree().declared.rational, store));
    moved.filter(move |store| seen.insert(store.clone()))
}

/// The stores of the program's domain at which a claim is put to the test.
pub fn stores_to_test(program: &Program, query: &Query, claim: &Expr) -> Vec<Valuation> {
    within(program, &Domain::of(program), stores(program, query, claim)).collect()
}

/// Stores of the domain from which to try a program, the smallest first.
pub fn admitted_stores(program: &Program, domain: &Domain) -> impl Iterator<Item = Valuation> {
    within(program, domain, stores(program, &Query::Cost, &Expr::integer(0)))
}

/// Whether a store is found that passes the program's assumptions.
pub fn has_admitted_store(program: &Program) -> bool {
    let domain = Domain::of(program);
    domain.admits(&Valuation::new()) || admitted_stores(program, &domain).next().is_some()
}

/// The [integer stores](integer_stores), in most of which the parameters are given fractions.
pub fn stores(program: &Program, query: &Query, claim: &Expr) -> Vec<Valuation> {
    let mut random = Random::new(0);
    let with_fractions = |store: &Store| {
        let mut store: Valuation =
            store.iter().map(|(variable, value)| (variable.clone(), value.clone().into())).collect();
        for parameter in &program.tree().declared.rational {
            if random.index(5) > 0 {
                let (above, below) = *random.pick(&FRACTIONS);
                store.insert(parameter.clone(), BigRational::new(above.into(), below.into()));
            }
        }
        store
    };
    // With few variables there are few stores, and each should meet several fractions.
    let stores = integer_stores(program, query, claim);
    let copies = if program.tree().declared.rational.is_empty() {
        1
    } else {
        (MOST_STORES / stores.len().max(1)).clamp(1, FRACTIONS.len())
    };
    stores.iter().flat_map(|store| std::iter::repeat_n(store, copies)).map(with_fractions).collect()
}

/// Stores that set the variables that matter to small values, larger ones, and ones near the
/// constants of the program and the claim. The smallest stores come first.
fn integer_stores(program: &Program, query: &Query, claim: &Expr) -> Vec<Store> {
    let expect = query.final_value();
    let threshold = if let Query::Tail(threshold) = query { Some(threshold) } else { None };
    let mut variables = claim.variables();
    variables.extend(read_before_written(program, expect));
    variables.extend(threshold.into_iter().flat_map(Expr::variables));
    let variables: Vec<_> = variables.into_iter().collect();
    let small = SMALL.map(BigInt::from).to_vec();
    let expressions = program.places().flat_map(|place| program[place].operands());
    let notable = near_constants([claim].into_iter().chain(expect).chain(threshold).chain(expressions));
    let values = [small.clone(), LARGER.map(BigInt::from).to_vec(), notable].concat();

    let store = |value: &mut dyn FnMut(usize) -> BigInt| -> Store {
        let entries = variables.iter().enumerate().map(|(index, variable)| (variable.clone(), value(index)));
        entries.filter(|(_, value)| !value.is_zero()).collect()
    };
    // With thousands of variables, even listing the stores would take long.
    let most = MOST_STORES.min(1 + 100_000 / (1 + variables.len()));
    let mut stores = BTreeSet::new();
    for value in &values {
        for only in (0..variables.len()).map(Some).chain([None]) {
            if stores.len() < most / 2 {
                let is_set = |index| only.is_none_or(|only| only == index);
                stores.insert(store(&mut |index| if is_set(index) { value.clone() } else { BigInt::zero() }));
            }
        }
    }
    let mut random = Random::new(0);
    for round in 0..most - stores.len() {
        // Half the stores have no negative value, as many programs assume so.
        stores.insert(store(&mut |_| {
            let pool = if random.index(3) == 0 { &values } else { &small };
            let value = random.pick(pool);
            if round % 2 == 0 { value.abs() } else { value.clone() }
        }));
    }
    let mut stores: Vec<_> = stores.into_iter().collect();
    stores.sort_by_cached_key(|store| {
        (store.values().map(Signed::abs).sum::<BigInt>(), store.values().filter(|value| value.is_negative()).count())
    });
    stores
}

/// Values around the first few constants: at them, beside them, and well past them.
fn near_constants<'e>(expressions: impl Iterator<Item = &'e Expr>) -> Vec<BigInt> {
    let mut constants = Vec::new();
    for expression in expressions {
        expression.walk(&mut |part| {
            if let Expr::Number(number) = part
                && constants.len() < MOST_CONSTANTS
            {
                let size = number.abs().ceil().to_integer();
                if size > BigInt::from(2) && !constants.contains(&size) {
                    constants.push(size);
                }
            }
        });
    }
    constants.into_iter().flat_map(|c| [&c + 1, c.clone(), &c - 1, -&c - 1, -&c, &c * 2 + 2, &c * 4]).collect()
}

/// The inputs whose initial value may matter: all but those that the main program's own
/// assignments overwrite before anything could read them.
pub fn read_before_written(program: &Program, expect: Option<&Expr>) -> BTreeSet<Variable> {
    let mut inputs = program.inputs();
    inputs.extend(expect.into_iter().flat_map(Expr::variables));
    let mut read = BTreeSet::new();
    for place in program[program.main()].parts() {
        let mut pending: Vec<Place> = vec![place];
        while let Some(command) = pending.pop().map(|inner| &program[inner]) {
            if matches!(command, Command::Call(_)) {
                return inputs;
            }
            read.extend(command.operands().into_iter().flat_map(Expr::variables));
            pending.extend(command.parts());
        }
        if let Command::Assign(target, _) | Command::Draw(target, _) = &program[place]
            && !read.contains(target)
        {
            inputs.remove(target);
        }
    }
    inputs
}
