//! Where a term is positive and where it may not be, as short conditions.

use crate::inference::shortest_text;
use tickproof_algebra::budget::{with_stack, work};
use tickproof_algebra::inequality::Prover;
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Function, Inline, Names, Naming, Poly, Q, Test};

/// The work of showing that a term without tests is positive.
const SIGN_WORK: u64 = 200_000;

/// A case with more tests than this is given up.
const MOST_TESTS: usize = 16;

/// A conjunction of tests.
pub type Case = Vec<Test>;

/// The stores, divided by a term's sign.
#[derive(Default)]
pub struct Division {
    pub positive: Vec<Case>,
    pub others: Vec<Case>,
}

/// The goal that the term is positive.
pub fn positivity(term: &Poly) -> Poly {
    -&Poly::one().when(&-term)
}

impl Division {
    pub fn by_sign(term: &Poly) -> Self {
        let mut fine = Division::default();
        fine.divide(term, &Region::default(), Vec::new());
        Division { positive: widened(&fine.positive, &fine.others), others: widened(&fine.others, &fine.positive) }
    }

    fn divide(&mut self, term: &Poly, region: &Region, case: Case) {
        work::checkpoint();
        if case.len() > MOST_TESTS {
            return self.others.push(case);
        }
        let term = region.resolve_entailed(term);
        let is_positive =
            || work::attempt(SIGN_WORK, || Prover::default().prove(&positivity(&term), region).is_some()) == Ok(true);
        let test = match term.tests().into_iter().find(|test| !test.form.has_guards() && region.decide(test).is_none())
        {
            Some(test) => test,
            None if is_positive() => return self.positive.push(case),
            None => match Test::positive(&term) {
                test if term.is_linear()
                    && term.as_constant().is_none()
                    && !case.iter().any(|known| known.key == test.key && known.splits_like(&test)) =>
                {
                    test
                }
                _ => return self.others.push(case),
            },
        };
        for side in [test.negated(), test] {
            if let Some(inside) = region.meet(&side) {
                with_stack(|| self.divide(&term, &inside, [&case[..], &[side]].concat()));
            }
        }
    }
}

fn region_of<'t>(tests: impl IntoIterator<Item = &'t Test>) -> Option<Region> {
    tests.into_iter().try_fold(Region::default(), |region, test| region.meet(test))
}

/// The cases, each without the tests that it does not need to keep clear of the opposite ones, and without repeats.
fn widened(cases: &[Case], opposite: &[Case]) -> Vec<Case> {
    let is_within =
        |case: &Case, wide: &Case| region_of(case).is_none_or(|region| wide.iter().all(|test| region.entails(test)));
    let mut kept: Vec<Case> = Vec::new();
    for case in cases {
        if kept.iter().any(|wide| is_within(case, wide)) {
            continue;
        }
        let mut case = case.clone();
        for index in (0..case.len()).rev() {
            let test = case.remove(index);
            if opposite.iter().any(|other| region_of(case.iter().chain(other)).is_some()) {
                case.insert(index, test);
            }
        }
        kept.retain(|narrow| !is_within(narrow, &case));
        kept.push(case);
    }
    kept
}

/// The cases as one `.pw` condition.
pub fn written(cases: &[Case], names: &Names) -> String {
    let conjunction = |case: &Case| {
        let tests: Vec<_> = case.iter().map(|test| comparison(test, names)).collect();
        if tests.is_empty() { "true".into() } else { tests.join(" && ") }
    };
    cases.iter().map(conjunction).collect::<Vec<String>>().join(" || ")
}

/// `a mod k >= c`, for a test on a − k·(a div k).
fn remainder(test: &Test, names: &Names) -> Option<String> {
    let [quotient] = &test.form.applications()[..] else { return None };
    let ([a, k], Function::Quotient) = (&quotient.arguments[..], quotient.function) else { return None };
    let own = a.remainder(k);
    let text = format!("{} mod {}", Inline(names).primary(a), Inline(names).primary(k));
    let constant = |term: Poly| term.as_constant();
    let above = constant(&own - &test.margin()).map(|least| format!("{text} >= {least}"));
    above.or_else(|| constant(&own + &test.margin()).map(|most| format!("{text} <= {most}")))
}

fn comparison(test: &Test, names: &Names) -> String {
    let (margin, [above, below]) =
        test.strict_margin().map_or((test.margin(), [">=", "<="]), |margin| (margin, [">", "<"]));
    let text = |term: &Poly| Inline(names).inner(term);
    if let Some(remainder) = remainder(test, names) {
        return remainder;
    } else if margin.has_applications() {
        return format!(
            "{} {above} {}",
            shortest_text(&(&margin - &margin.split_constant().0.into()), &Region::default(), names),
            -&margin.split_constant().0
        );
    }
    let (left, right) = margin.partition(|monomial, coefficient| !monomial.is_empty() && coefficient.is_positive());
    if margin.is_discrete()
        && above == ">="
        && !left.is_zero()
        && margin.split_constant().0 == -&Q::ONE
        && right.terms().len() > 1
    {
        return format!("{} > {}", text(&left), text(&-&right.shift(1)));
    } else if left.is_zero() {
        let constant = Poly::from(margin.split_constant().0);
        return format!("{} {below} {}", text(&(&constant - &margin)), text(&constant));
    }
    format!("{} {above} {}", text(&left), text(&-&right))
}
