//! The initial stores that a question is about.

use crate::evaluation::valuation;
use crate::reach;
use num_traits::{One, Zero};
use tickproof_certificate::limits::{BASE_WORK, Budget};
use tickproof_certificate::syntax::tree::Form;
use tickproof_certificate::syntax::{Command, Comparison, Condition, Expr, Place, Program, Store, Valuation};

/// The stores that pass a program's leading `assume`s, which include its declarations and any
/// assumptions given apart from it. From any other store a run halts at once.
///
/// ```
/// use tickproof::{Domain, Source};
/// use tickproof_certificate::syntax::{Expr, parse_store};
///
/// let source = Source::from_pw("assume(n > 0); tick(n)")?;
/// let domain = Domain::of(source.program());
/// assert!(!domain.contains(&parse_store("n=0")?));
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
        let mut domain = Domain { program, conjuncts: Vec::new() };
        let mut seen = std::collections::HashSet::new();
        for place in program[program.main()].parts() {
            let Command::Assume(condition) = &program[place] else { break };
            // What `x := {p: …}` assumes of its probabilities is no assumption that the author wrote.
            if is_cases(program, place) {
                break;
            }
            domain.conjuncts.extend(conjuncts(condition).into_iter().filter(|conjunct| seen.insert(*conjunct)));
        }
        domain
    }

    /// The condition that defines it, unless it has every store.
    pub fn condition(&self) -> Option<Condition> {
        conjunction(self.conjuncts.iter().copied().cloned().collect())
    }

    /// Whether it has this store. One that is too large to test counts as outside.
    pub fn contains(&self, store: &Store) -> bool {
        self.admits(&valuation(store))
    }

    /// Whether it has this store, in which parameters may be fractions.
    pub fn admits(&self, store: &Valuation) -> bool {
        self.conjuncts.iter().all(|conjunct| conjunct.evaluate(store, &mut Budget(BASE_WORK)) == Ok(true))
    }

    /// An expression that equals this one on the domain, without the tests that the domain settles.
    pub fn simplified(&self, expression: &Expr) -> Expr {
        let simplify = |always_holds: &dyn Fn(&Condition) -> bool| without_settled_tests(expression, always_holds);
        let simplified =
            self.condition().and_then(|assumed| reach::given(self.program, &assumed, expression, simplify));
        simplified.unwrap_or_else(|| expression.clone())
    }

    pub(crate) fn conjuncts(&self) -> &[&'p Condition] {
        &self.conjuncts
    }
}

fn is_cases(program: &Program, place: Place) -> bool {
    let statements = &program.tree().main.statements;
    let span = program.span(place);
    let holder = statements.get(statements.partition_point(|statement| statement.span.end < span.end));
    holder.is_some_and(|statement| matches!(statement.form, Form::Cases(_)))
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
            let parts = parts.iter().map(inner).filter(|part| !matches!(part, Expr::Number(n) if n.is_zero()));
            joined(parts.collect(), Expr::Sum, 0)
        }
        Expr::Product(parts) => {
            let parts: Vec<_> =
                parts.iter().map(inner).filter(|part| !matches!(part, Expr::Number(n) if n.is_one())).collect();
            if parts.contains(&Expr::integer(0)) { Expr::integer(0) } else { joined(parts, Expr::Product, 1) }
        }
        Expr::Power(base, exponent) => Expr::Power(inner(base).into(), *exponent),
        Expr::Max(a, b) => {
            let (a, b) = (Box::new(inner(a)), Box::new(inner(b)));
            let is_ordered = always_holds(&Condition::Compare(a.clone(), Comparison::AtMost, b.clone()));
            if is_ordered { *b } else { Expr::Max(a, b) }
        }
        Expr::Min(a, b) => Expr::Min(inner(a).into(), inner(b).into()),
        Expr::Number(_) | Expr::Variable(_) | Expr::Reference(_) => expression.clone(),
    }
}

fn joined(mut parts: Vec<Expr>, join: fn(Vec<Expr>) -> Expr, neutral: i32) -> Expr {
    if parts.len() > 1 { join(parts) } else { parts.pop().unwrap_or(Expr::integer(neutral)) }
}
