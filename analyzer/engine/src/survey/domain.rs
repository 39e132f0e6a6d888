//! The initial stores that a question is about.

use crate::survey::reach;
use num_rational::BigRational;
use num_traits::{One, Zero};
use std::collections::HashSet;

use tickproof_algebra::terms::{Factored, Names, Naming, length};
use tickproof_certificate::syntax::{Comparison, Condition, Expr, Program, Valuation};
use tickproof_checker::Verified;
use tickproof_readers::print::SOURCE;

/// The stores that pass a program's leading `assume`s, which include its declarations and any
/// assumptions given apart from it. From any other store a run halts at once.
///
/// ```
/// use tickproof_engine::{Domain};
/// use tickproof_readers::{Source};
/// use tickproof_certificate::syntax::{Expr, parse_valuation};
///
/// let source = Source::from_pw("assume(n > 0); tick(n)")?;
/// let domain = Domain::of(source.program());
/// assert!(!domain.admits(&parse_valuation("n=0")?));
/// assert_eq!(domain.simplified(&Expr::parse("[n >= 1]*n")?), Expr::parse("n")?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Domain<'p> {
    program: &'p Program,
    /// What the leading `assume`s ask for, without repeats.
    conjuncts: Vec<&'p Condition>,
}

impl<'p> Domain<'p> {
    /// The domain of a program.
    pub fn of(program: &'p Program) -> Self {
        Domain { program, conjuncts: Vec::new() }.and(program.assumptions())
    }

    /// The stores that a theorem speaks of.
    pub fn of_theorem(theorem: &'p Verified) -> Self {
        match theorem.scope() {
            // The values satisfy the assumptions, so only those on other variables are left to say.
            Some(scope) => {
                let is_setting = |part: &&Condition| matches!(part, Condition::Compare(left, Comparison::Equal, right) if matches!((&**left, &**right), (Expr::Variable(_), Expr::Number(_))));
                let fixed: HashSet<_> = conjuncts(scope)
                    .into_iter()
                    .filter(is_setting)
                    .flat_map(Condition::operands)
                    .flat_map(Expr::variables)
                    .collect();
                let mut domain = Domain::of(theorem.program());
                domain
                    .conjuncts
                    .retain(|part| part.operands().into_iter().flat_map(Expr::variables).any(|x| !fixed.contains(&x)));
                domain.and([scope]).reduced()
            }
            None => Domain::of(theorem.program()).reduced(),
        }
    }

    /// Its stores that satisfy these conditions too.
    pub fn and(mut self, conditions: impl IntoIterator<Item = &'p Condition>) -> Self {
        let mut seen: HashSet<_> = self.conjuncts.iter().copied().collect();
        self.conjuncts.extend(conditions.into_iter().flat_map(conjuncts).filter(|conjunct| seen.insert(*conjunct)));
        self
    }

    /// Whether linear reasoning shows that it has no store.
    pub fn is_seen_empty(&self) -> bool {
        self.implies(&Condition::Constant(false))
    }

    /// The condition that defines it, unless it has every store.
    pub fn condition(&self) -> Option<Condition> {
        conjunction(self.conjuncts.iter().copied().cloned().collect())
    }

    /// Whether it has this store. One that is too large to test counts as outside.
    pub fn admits(&self, store: &Valuation) -> bool {
        self.conjuncts.iter().all(|conjunct| conjunct.holds(store) == Ok(true))
    }

    /// An expression that equals this one on the domain, without the tests that the domain settles.
    pub fn simplified(&self, expression: &Expr) -> Expr {
        let simplify = |always_holds: &dyn Fn(&Condition) -> bool| without_settled_tests(expression, always_holds);
        let about = |assumed: &Condition| expression.clone().plus(Expr::Bracket(assumed.clone().into()));
        let simplified =
            self.condition().and_then(|assumed| reach::given(self.program, &assumed, &about(&assumed), simplify));
        let Some(simplified) = simplified.filter(|simplified| simplified != expression) else {
            return expression.clone();
        };
        // Without its tests, it may have terms to cancel or to collect.
        let collected = reach::metered(|| {
            let names = Names::new(self.program, [&simplified]);
            Factored::new(&names).inner(&names.poly(&simplified))
        });
        let is_shorter = |text: &String| length(text) <= length(&SOURCE.expression(&simplified));
        collected.filter(is_shorter).and_then(|text| Expr::parse_term(&text).ok()).unwrap_or(simplified)
    }

    /// Whether linear reasoning shows that the condition holds on all of it.
    pub fn implies(&self, condition: &Condition) -> bool {
        let assumed = self.condition().unwrap_or(Condition::Constant(true));
        let about = Expr::Bracket(Condition::And(vec![assumed.clone(), condition.clone()]).into());
        reach::given(self.program, &assumed, &about, |always_holds| always_holds(condition)) == Some(true)
    }

    /// The same stores, without the conditions that the others imply.
    pub fn reduced(mut self) -> Self {
        const MOST_CONJUNCTS: usize = 24;
        if (2..=MOST_CONJUNCTS).contains(&self.conjuncts.len()) {
            for index in (0..self.conjuncts.len()).rev() {
                let conjunct = self.conjuncts.remove(index);
                if !self.implies(conjunct) {
                    self.conjuncts.insert(index, conjunct);
                }
            }
        }
        self
    }

    pub(crate) fn conjuncts(&self) -> &[&'p Condition] {
        &self.conjuncts
    }
}

fn conjuncts(condition: &Condition) -> Vec<&Condition> {
    match condition {
        Condition::Constant(true) => Vec::new(),
        Condition::And(parts) => parts.iter().flat_map(conjuncts).collect(),
        _ => vec![condition],
    }
}

fn conjunction(mut parts: Vec<Condition>) -> Option<Condition> {
    if parts.len() > 1 { Some(Condition::And(parts)) } else { parts.pop() }
}

fn without_settled_tests(expression: &Expr, always_holds: &dyn Fn(&Condition) -> bool) -> Expr {
    let inner = |part: &Expr| without_settled_tests(part, always_holds);
    match expression {
        Expr::Bracket(test) if always_holds(&Condition::Not(test.clone())) => Expr::integer(0),
        Expr::Bracket(test) => {
            let open = conjuncts(test).into_iter().filter(|conjunct| !always_holds(conjunct)).cloned().collect();
            conjunction(open).map_or(Expr::integer(1), |test| Expr::Bracket(test.into()))
        }
        Expr::Sum(parts) => {
            let flat =
                parts.iter().map(inner).flat_map(|part| if let Expr::Sum(own) = part { own } else { vec![part] });
            let (numbers, mut others): (Vec<_>, Vec<_>) = flat.partition(|part| matches!(part, Expr::Number(_)));
            let constant: BigRational = numbers.iter().filter_map(|number| number.value(&Valuation::new()).ok()).sum();
            others.extend((!constant.is_zero()).then_some(Expr::Number(constant)));
            joined(others, Expr::Sum, 0)
        }
        Expr::Product(parts) => {
            let parts: Vec<_> =
                parts.iter().map(inner).filter(|part| !matches!(part, Expr::Number(n) if n.is_one())).collect();
            if parts.contains(&Expr::integer(0)) { Expr::integer(0) } else { joined(parts, Expr::Product, 1) }
        }
        Expr::Power(base, exponent) => Expr::Power(inner(base).into(), *exponent),
        Expr::Max(a, b) | Expr::Min(a, b) => {
            let (a, b, is_max) = (inner(a), inner(b), matches!(expression, Expr::Max(..)));
            match (is_at_least(&b, &a, always_holds), is_at_least(&a, &b, always_holds), is_max) {
                (true, _, true) | (_, true, false) => b,
                (_, true, true) | (true, _, false) => a,
                (false, false, true) => Expr::Max(a.into(), b.into()),
                (false, false, false) => Expr::Min(a.into(), b.into()),
            }
        }
        Expr::Apply(application) => {
            let mut application = (**application).clone();
            application.arguments_mut().iter_mut().for_each(|argument| *argument = inner(argument));
            application.into()
        }
        Expr::Number(_) | Expr::Variable(_) | Expr::Reference(_) => expression.clone(),
    }
}

/// Whether a ≥ b is seen to hold.
fn is_at_least(a: &Expr, b: &Expr, always_holds: &dyn Fn(&Condition) -> bool) -> bool {
    match (a, b) {
        (Expr::Min(x, y), _) => [x, y].iter().all(|a| is_at_least(a, b, always_holds)),
        (_, Expr::Max(x, y)) => [x, y].iter().all(|b| is_at_least(a, b, always_holds)),
        _ => always_holds(&a.clone().is(Comparison::AtLeast, b.clone())),
    }
}

fn joined(mut parts: Vec<Expr>, join: fn(Vec<Expr>) -> Expr, neutral: i32) -> Expr {
    if parts.len() > 1 { join(parts) } else { parts.pop().unwrap_or(Expr::integer(neutral)) }
}
