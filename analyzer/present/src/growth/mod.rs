//! The asymptotic class of a bound, read off its form. Parameters count as constants.

mod order;
#[cfg(test)]
mod tests;

use super::notation::{Notation, PLAIN};
use num_traits::Signed;
use order::Order;
use tickproof_algebra::evaluation::approximate;
use tickproof_certificate::syntax::{Application, Comparison, Condition, Expr, Program, Valuation, Variable};
use tickproof_checker::Verified;
use tickproof_engine::survey::Domain;
use tickproof_engine::survey::reach;

/// How fast an upper bound grows with the largest absolute value in the initial store.
#[derive(Clone, Debug, PartialEq)]
pub struct Growth {
    order: Order,
    /// The parameters of the bound, on which the constant of its class depends.
    fixed: Vec<Variable>,
}

/// Orders that bound how far a value goes above and below 0; `None` if it never does. Keeping
/// them apart lets `min(⟨x⟩, 5)` be constant while `-min(x, 5)` is linear.
#[derive(Clone, Copy)]
struct Extent {
    above: Option<Order>,
    below: Option<Order>,
}

fn larger(a: Option<Order>, b: Option<Order>) -> Option<Order> {
    if a < b { b } else { a }
}

fn smaller(a: Option<Order>, b: Option<Order>) -> Option<Order> {
    if a < b { a } else { b }
}

impl Extent {
    const ZERO: Extent = Extent { above: None, below: None };
    const POSITIVE: Extent = Extent::up_to(Some(Order::CONSTANT));

    const fn up_to(order: Option<Order>) -> Self {
        Extent { above: order, below: None }
    }

    const fn both_ways(order: Option<Order>) -> Self {
        Extent { above: order, below: order }
    }

    fn size(self) -> Option<Order> {
        larger(self.above, self.below)
    }

    fn plus(self, other: Self) -> Self {
        Extent { above: larger(self.above, other.above), below: larger(self.below, other.below) }
    }

    fn times(self, other: Self) -> Self {
        let product = |a: Option<Order>, b: Option<Order>| Some(a?.times(b?));
        Extent {
            above: larger(product(self.above, other.above), product(self.below, other.below)),
            below: larger(product(self.above, other.below), product(self.below, other.above)),
        }
    }
}

/// The e of a power b^(k·bits(e)) with 0 ≤ b^k ≤ 1/2. Times ⟨e⟩, such a power is at most 1.
fn halved_size(factor: &Expr) -> Option<&Expr> {
    let Expr::Apply(power) = factor else { return None };
    let Application::Power([base, Expr::Product(exponent)]) = &**power else { return None };
    let [steps @ Expr::Number(_), Expr::Apply(digits)] = &exponent[..] else { return None };
    let Application::Bits(size) = &**digits else { return None };
    let [base, steps] =
        [base, steps].map(|part| part.variables().is_empty().then(|| approximate(part, &Valuation::new())));
    (base? >= 0.0 && base?.powf(steps?) <= 0.5).then_some(size)
}

/// A position in a bound.
#[derive(Clone)]
struct Scope<'p> {
    program: &'p Program,
    /// The program's assumptions, and the brackets that multiply the position.
    guards: Vec<Condition>,
}

impl Scope<'_> {
    fn extent(&self, expression: &Expr) -> Extent {
        match expression {
            Expr::Number(number) => Extent {
                above: number.is_positive().then_some(Order::CONSTANT),
                below: number.is_negative().then_some(Order::CONSTANT),
            },
            Expr::Apply(application) => self.application(application),
            Expr::Variable(_) if self.is_fixed(expression) => Extent::both_ways(Some(Order::CONSTANT)),
            Expr::Variable(_) => Extent::both_ways(Some(Order::LINEAR)),
            Expr::Reference(_) => Extent::both_ways(Some(Order::UNKNOWN)),
            Expr::Sum(parts) => parts.iter().map(|part| self.extent(part)).fold(Extent::ZERO, Extent::plus),
            Expr::Product(parts) => {
                let mut inner = self.clone();
                inner.guards.extend(parts.iter().filter_map(|part| match part {
                    Expr::Bracket(guard) => Some((**guard).clone()),
                    _ => None,
                }));
                let mut factors: Vec<_> = parts.iter().collect();
                for size in parts.iter().filter_map(halved_size) {
                    if let Some(cancelled) = factors
                        .iter()
                        .position(|&factor| *factor == Expr::Max(Expr::integer(0).into(), size.clone().into()))
                    {
                        factors.remove(cancelled);
                    }
                }
                factors.into_iter().map(|part| inner.extent(part)).fold(Extent::POSITIVE, Extent::times)
            }
            Expr::Power(base, exponent) => {
                std::iter::repeat_n(self.extent(base), *exponent).fold(Extent::POSITIVE, Extent::times)
            }
            Expr::Max(a, b) => {
                let [a, b] = [a, b].map(|side| self.extent(side));
                Extent { above: larger(a.above, b.above), below: smaller(a.below, b.below) }
            }
            Expr::Min(a, b) => {
                let [a, b] = [a, b].map(|side| self.extent(side));
                Extent { above: smaller(a.above, b.above), below: larger(a.below, b.below) }
            }
            Expr::Bracket(_) => Extent::POSITIVE,
        }
    }

    fn application(&self, application: &Application) -> Extent {
        match application {
            Application::Quotient([dividend, divisor]) => {
                self.extent(dividend).times(self.reciprocal(divisor)).plus(Extent::both_ways(Some(Order::CONSTANT)))
            }
            Application::Remainder([dividend, divisor]) => {
                let by_zero =
                    if self.holds(divisor, Comparison::Greater, 0) { None } else { self.extent(dividend).size() };
                Extent::both_ways(larger(self.extent(divisor).size(), by_zero))
            }
            Application::Absolute(inner) => Extent::up_to(self.extent(inner).size()),
            Application::Reciprocal(divisor) => self.reciprocal(divisor),
            Application::Harmonic(inner) | Application::Bits(inner) => {
                Extent::up_to(self.extent(inner).above.map(Order::logarithm))
            }
            Application::Root(inner) => Extent::up_to(self.extent(inner).above.map(Order::root)),
            Application::Power([base, exponent]) => self.power(base, exponent),
            Application::Denominator(_) => Extent::both_ways(Some(Order::UNKNOWN)),
        }
    }

    /// A divisor that is not 0 keeps its distance from 0, unless it has a quotient or a power of its own.
    fn reciprocal(&self, divisor: &Expr) -> Extent {
        let mut can_vanish = false;
        divisor.walk(&mut |part| {
            if let Expr::Apply(application) = part
                && matches!(**application, Application::Reciprocal(_) | Application::Power(_))
            {
                can_vanish |= !self.is_fixed(part);
            }
        });
        let order = if can_vanish { Order::UNKNOWN } else { Order::CONSTANT };
        let signs = self.extent(divisor);
        Extent { above: signs.above.and(Some(order)), below: signs.below.and(Some(order)) }
    }

    fn power(&self, base: &Expr, exponent: &Expr) -> Extent {
        let mut steps = self.extent(exponent);
        steps.above = steps.above.filter(|_| !self.holds(exponent, Comparison::AtMost, 0));
        steps.below = steps.below.filter(|_| !self.holds(exponent, Comparison::AtLeast, 0));
        let is_positive = self.holds(base, Comparison::AtLeast, 0);
        let size = if base.variables().is_empty() { approximate(base, &Valuation::new()).abs() } else { f64::NAN };
        let rising = steps.above.filter(|_| !(is_positive && self.holds(base, Comparison::AtMost, 1)));
        let falling = steps.below.filter(|_| !self.holds(base, Comparison::AtLeast, 1));
        let grown = |factor: f64, steps: Order| match self.slopes(exponent) {
            _ if factor <= 1.0 || (steps == Order::CONSTANT && self.is_fixed(base)) => Order::CONSTANT,
            Some((linear, digits)) if factor.is_finite() => {
                Order { base: factor.powf(linear), degree: digits * factor.log2(), logs: 0.0 }
            }
            _ => Order::UNKNOWN,
        };
        let order = larger(rising.map(|steps| grown(size, steps)), falling.map(|steps| grown(size.recip(), steps)));
        let order = larger(order, Some(Order::CONSTANT));
        if is_positive { Extent::up_to(order) } else { Extent::both_ways(order) }
    }

    /// The a and b with |exponent| ≤ a·n + b·log₂ n + a constant, if its form shows them.
    fn slopes(&self, exponent: &Expr) -> Option<(f64, f64)> {
        let scaled = |(linear, digits): (f64, f64), by: f64| (linear * by.abs(), digits * by.abs());
        let constant = |part: &Expr| part.variables().is_empty().then(|| approximate(part, &Valuation::new()));
        if self.extent(exponent).size() <= Some(Order::CONSTANT) {
            return Some((0.0, 0.0));
        }
        match exponent {
            Expr::Variable(_) => Some((1.0, 0.0)),
            Expr::Apply(application) => match &**application {
                Application::Bits(inner) => {
                    self.extent(inner).above.filter(|order| order.base == 1.0).map(|order| (0.0, order.degree))
                }
                Application::Quotient([dividend, divisor]) => {
                    Some(scaled(self.slopes(dividend)?, constant(divisor).map_or(1.0, f64::recip)))
                }
                _ => None,
            },
            Expr::Sum(parts) => parts.iter().try_fold((0.0, 0.0), |sum, part| {
                self.slopes(part).map(|(linear, digits)| (sum.0 + linear, sum.1 + digits))
            }),
            Expr::Product(parts) => {
                let varying: Vec<_> = parts.iter().filter(|part| constant(part).is_none()).collect();
                let [only] = varying[..] else { return None };
                Some(scaled(self.slopes(only)?, parts.iter().filter_map(constant).product()))
            }
            Expr::Max(a, b) | Expr::Min(a, b) => {
                let [a, b] = [self.slopes(a)?, self.slopes(b)?];
                Some((a.0.max(b.0), a.1.max(b.1)))
            }
            _ => None,
        }
    }

    /// Whether it has no variables but parameters.
    fn is_fixed(&self, expression: &Expr) -> bool {
        expression.variables().is_subset(self.program.parameters())
    }

    /// Whether the guards show that the expression stands in this relation to a number.
    fn holds(&self, expression: &Expr, comparison: Comparison, number: i32) -> bool {
        let assumed = Condition::And(self.guards.clone());
        let asked = expression.clone().is(comparison, Expr::integer(number));
        let about = Expr::Bracket(Condition::And(vec![assumed.clone(), asked.clone()]).into());
        reach::given(self.program, &assumed, &about, |always_holds| always_holds(&asked)).unwrap_or(false)
    }
}

impl Growth {
    /// That of the theorem's upper bound.
    pub fn of(theorem: &Verified) -> Self {
        Growth::of_bound(theorem.program(), theorem.upper().unwrap_or(&Expr::integer(0)))
    }

    fn of_bound(program: &Program, bound: &Expr) -> Self {
        let scope = Scope { program, guards: Domain::of(program).condition().into_iter().collect() };
        let fixed = bound.variables().intersection(program.parameters()).cloned().collect();
        Growth { order: scope.extent(bound).above.unwrap_or(Order::CONSTANT), fixed }
    }

    /// The least k with the bound in O(nᵏ), if there is one.
    pub fn degree(&self) -> Option<usize> {
        self.order.polynomial_degree()
    }

    /// Whether it is above a constant, and below every power.
    pub fn is_logarithmic(&self) -> bool {
        Order::CONSTANT < self.order && self.order.degree == 0.0 && self.order.base == 1.0
    }

    /// As in `O(n^2)`.
    pub fn class(&self, notation: &Notation) -> String {
        self.order.class(notation)
    }

    /// The parameters that the class holds fixed.
    pub fn fixed(&self) -> impl Iterator<Item = &str> {
        self.fixed.iter().map(Variable::name)
    }

    /// As in `O(n) for fixed p`.
    pub fn qualified(&self) -> String {
        self.class(&PLAIN) + &self.qualification()
    }

    fn qualification(&self) -> String {
        if self.fixed.is_empty() {
            String::new()
        } else {
            format!(" for fixed {}", Vec::from_iter(self.fixed()).join(", "))
        }
    }

    /// The class, and its name.
    pub fn described(&self) -> String {
        match self.order.name() {
            Some(name) if self.order != Order::CONSTANT => format!("{}, {name} in the largest input", self.qualified()),
            Some(name) if self.fixed.is_empty() => format!("{}, {name}", self.qualified()),
            Some(_) | None => self.qualified(),
        }
    }
}
