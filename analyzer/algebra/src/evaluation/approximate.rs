//! Quick values in floating point, for plots and for choosing among bounds. They prove nothing.

use num_rational::BigRational;
use num_traits::ToPrimitive;
use tickproof_certificate::syntax::{Application, Condition, Expr, Valuation};

const EULER_GAMMA: f64 = 0.577_215_664_901_532_9;
/// Harmonic numbers up to this one are summed.
const LAST_SUMMED: f64 = 64.0;

/// Roughly the value of `expression`. It may be infinite or not a number where floats overflow.
pub fn approximate(expression: &Expr, at: &Valuation) -> f64 {
    let value = |part: &Expr| approximate(part, at);
    match expression {
        Expr::Number(number) => float(number),
        Expr::Variable(variable) => at.get(variable).map_or(0.0, float),
        Expr::Apply(application) => apply(application, at),
        Expr::Reference(_) => 0.0,
        Expr::Sum(parts) => parts.iter().map(value).sum(),
        // A false bracket hides a factor that has overflowed.
        Expr::Product(parts) => {
            parts.iter().map(value).fold(1.0, |a, b| if a == 0.0 || b == 0.0 { 0.0 } else { a * b })
        }
        Expr::Power(base, exponent) => value(base).powi(*exponent as i32),
        Expr::Max(a, b) => value(a).max(value(b)),
        Expr::Min(a, b) => value(a).min(value(b)),
        Expr::Bracket(condition) => holds(condition, at).into(),
    }
}

fn float(number: &BigRational) -> f64 {
    number.to_f64().unwrap_or(f64::NAN)
}

fn holds(condition: &Condition, at: &Valuation) -> bool {
    match condition {
        Condition::Constant(value) => *value,
        Condition::Compare(left, comparison, right) => {
            let order = approximate(left, at).partial_cmp(&approximate(right, at));
            order.is_some_and(|order| comparison.holds(&order, &std::cmp::Ordering::Equal))
        }
        Condition::Not(inner) => !holds(inner, at),
        Condition::And(parts) => parts.iter().all(|part| holds(part, at)),
        Condition::Or(parts) => parts.iter().any(|part| holds(part, at)),
    }
}

fn apply(application: &Application, at: &Valuation) -> f64 {
    let divided = |a: f64, b: f64| if b == 0.0 { 0.0 } else { a / b };
    let Ok(application) = application.try_map(|argument| Ok::<_, std::convert::Infallible>(approximate(argument, at)));
    match application {
        Application::Quotient([a, b]) => divided(a, b).floor(),
        Application::Remainder([a, b]) => a - b * divided(a, b).floor(),
        Application::Power([base, exponent]) if exponent < 0.0 => divided(1.0, base).powf(-exponent.floor()),
        Application::Power([base, exponent]) => base.powf(exponent.floor()),
        Application::Absolute(a) => a.abs(),
        Application::Reciprocal(b) => divided(1.0, b),
        Application::Harmonic(n) if n <= LAST_SUMMED => (1..=n as u32).map(|k| 1.0 / f64::from(k)).sum(),
        Application::Harmonic(n) => n.ln() + EULER_GAMMA + 1.0 / (2.0 * n) - 1.0 / (12.0 * n * n),
        Application::Bits(n) if n < 1.0 => 0.0,
        Application::Bits(n) => n.log2().floor() + 1.0,
        Application::Root(n) => n.max(0.0).sqrt().floor(),
        _ => f64::NAN,
    }
}
