//! Random transition systems, their text, and their worst-case expected cost by KoAT's own rules.

use fastrand::Rng;
use num_rational::BigRational;
use std::collections::HashMap;

/// The values of `x`, `y`, the fuel `n` and the temporary `t`.
type Values = [i64; 4];
type Function<T> = (&'static str, fn(Values) -> T);

/// Every value of a temporary that can matter lies within this distance of 0.
const WINDOW: i64 = 40;

const TESTS: &[Function<bool>] = &[
    ("x > 0", |[x, ..]| x > 0),
    ("x <= 0", |[x, ..]| x <= 0),
    ("x >= y", |[x, y, ..]| x >= y),
    ("x < y", |[x, y, ..]| x < y),
    ("y = 1", |[_, y, ..]| y == 1),
    ("y != 1", |[_, y, ..]| y != 1),
    ("x*y < 2", |[x, y, ..]| x * y < 2),
    ("(x = 0 || y > 1)", |[x, y, ..]| x == 0 || y > 1),
    ("2*x >= n - 1", |[x, _, n, _]| 2 * x >= n - 1),
];

/// Each leaves `t` finitely many values.
const RANGES: &[Function<bool>] = &[
    ("0 <= t && t <= 1", |[.., t]| (0..=1).contains(&t)),
    ("x < t && t <= y && t < x + 3", |[x, y, _, t]| x < t && t <= y && t < x + 3),
    ("t = y - 1", |[_, y, _, t]| t == y - 1),
    ("2*t = x", |[x, _, _, t]| 2 * t == x),
    ("3*t <= x && x < 3*t + 3", |[x, _, _, t]| 3 * t <= x && x < 3 * t + 3),
    ("-1 <= t && t <= 1 && t != y", |[_, y, _, t]| (-1..=1).contains(&t) && t != y),
    ("0 <= t && t <= 2 && t*t > x", |[x, _, _, t]| (0..=2).contains(&t) && t * t > x),
];

/// For rules in which nothing else reads `t`.
const OPEN_RANGES: &[Function<bool>] = &[("t > x", |[x, _, _, t]| t > x), ("t != y", |[_, y, _, t]| t != y)];

/// Each with its equally likely values. The last two read `t`.
const UPDATES: &[Function<Vec<i64>>] = &[
    ("x", |[x, ..]| vec![x]),
    ("y", |[_, y, ..]| vec![y]),
    ("x + 1", |[x, ..]| vec![x + 1]),
    ("y - 1", |[_, y, ..]| vec![y - 1]),
    ("1 - x", |[x, ..]| vec![1 - x]),
    ("1", |_| vec![1]),
    ("x - BERNOULLI(0.5)", |[x, ..]| vec![x, x - 1]),
    ("0 + UNIFORM(y, y + 1)", |[_, y, ..]| vec![y, y + 1]),
    ("t", |[.., t]| vec![t]),
    ("1 - t", |[.., t]| vec![1 - t]),
];

const COSTS: &[Function<i64>] = &[("0", |_| 0), ("1", |_| 1), ("1", |_| 1), ("7", |_| 7), ("x^2", |[x, ..]| x * x)];

struct Outcome {
    target: usize,
    updates: [Function<Vec<i64>>; 2],
}

struct Rule {
    source: usize,
    tests: Vec<Function<bool>>,
    cost: Function<i64>,
    /// Whether it needs and uses up fuel, as every rule does that may lead back.
    burns: bool,
    /// One, or two with the weights 1/3 and 2/3.
    outcomes: Vec<Outcome>,
}

pub struct System(Vec<Rule>);

fn one_of<T: Copy>(random: &mut Rng, items: &[T]) -> T {
    items[random.usize(..items.len())]
}

fn rule(random: &mut Rng, source: usize, locations: usize) -> Rule {
    let mut tests: Vec<_> = (0..random.usize(..3)).map(|_| one_of(random, TESTS)).collect();
    let kind = random.u8(..8);
    tests.extend((kind <= 2).then(|| one_of(random, if kind == 2 { OPEN_RANGES } else { RANGES })));
    let updates = if kind < 2 { UPDATES } else { &UPDATES[..UPDATES.len() - 2] };
    let count = random.usize(1..=2);
    let mut outcome = || Outcome {
        target: if random.bool() { source + 1 } else { random.usize(1..=locations) },
        updates: [0, 1].map(|position| if random.bool() { UPDATES[position] } else { one_of(random, updates) }),
    };
    let outcomes: Vec<_> = (0..count).map(|_| outcome()).collect();
    let burns = outcomes.iter().any(|outcome| outcome.target <= source);
    Rule { source, tests, cost: one_of(random, COSTS), burns, outcomes }
}

impl System {
    pub fn generate(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let locations = random.usize(2..=8);
        let sources: Vec<_> = (0..locations).flat_map(|source| vec![source; random.usize(1..=3)]).collect();
        System(sources.into_iter().map(|source| rule(random, source, locations)).collect())
    }

    /// The odd locations call their first two arguments the other way round.
    pub fn text(&self) -> String {
        let line = |rule: &Rule| {
            let fuel = if rule.burns { "n - 1" } else { "n" };
            let call = |it: &Outcome| format!("l{}({}, {}, {fuel})", it.target, it.updates[0].0, it.updates[1].0);
            let outcomes = match &rule.outcomes[..] {
                [first, second] => format!("[1/3]: {} :+: [2/3]: {}", call(first), call(second)),
                only => call(&only[0]),
            };
            let tests: Vec<_> =
                rule.burns.then_some("n > 0").into_iter().chain(rule.tests.iter().map(|it| it.0)).collect();
            let guard = if tests.is_empty() { String::new() } else { format!(" :|: {}", tests.join(" && ")) };
            let line = format!("l{}(x, y, n) -{{{}}}> {outcomes}{guard}\n", rule.source, rule.cost.0);
            if rule.source.is_multiple_of(2) {
                line
            } else {
                line.replace('x', "#").replace('y', "x").replace('#', "y")
            }
        };
        super::file("l0", &self.0.iter().map(line).collect::<String>())
    }

    pub fn cost(
        &self,
        location: usize,
        [x, y, n]: [i64; 3],
        known: &mut HashMap<[i64; 4], BigRational>,
    ) -> BigRational {
        let key = [location as i64, x, y, n];
        if let Some(cost) = known.get(&key) {
            return cost.clone();
        }
        let mut worst = BigRational::default();
        for rule in self.0.iter().filter(|rule| rule.source == location && (n > 0 || !rule.burns)) {
            let mut choices: Vec<_> = (-WINDOW..=WINDOW).map(|t| [x, y, n, t]).collect();
            choices.retain(|values| rule.tests.iter().all(|test| test.1(*values)));
            // With so many values, nothing reads the temporary.
            choices.truncate(4);
            for values in choices {
                worst = worst.max(self.cost_by(rule, values, known));
            }
        }
        known.insert(key, worst.clone());
        worst
    }

    fn cost_by(&self, rule: &Rule, values: Values, known: &mut HashMap<[i64; 4], BigRational>) -> BigRational {
        let ratio = |numerator: i64, denominator: usize| BigRational::new(numerator.into(), denominator.into());
        let thirds: &[i64] = if rule.outcomes.len() == 1 { &[3] } else { &[1, 2] };
        let mut cost = ratio(rule.cost.1(values), 1);
        for (outcome, thirds) in rule.outcomes.iter().zip(thirds) {
            let [xs, ys] = outcome.updates.map(|update| update.1(values));
            for (x, y) in xs.iter().flat_map(|x| ys.iter().map(move |y| (*x, *y))) {
                let rest = self.cost(outcome.target, [x, y, values[2] - i64::from(rule.burns)], known);
                cost += ratio(*thirds, 3 * xs.len() * ys.len()) * rest;
            }
        }
        cost
    }
}
