//! Orders of growth, and their names.

use crate::notation::Notation;
use tickproof_readers::print::Layout;

/// baseⁿ · n^degree · (log n)^logs, where n is the largest absolute value in the initial store.
/// Orders compare as they grow.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Order {
    /// At least 1. It is infinite if it is not known, or if there is none.
    pub base: f64,
    pub degree: f64,
    pub logs: f64,
}

/// What rounding may have added to a degree or a base.
const NOISE: f64 = 1e-9;

/// A number with two decimals, rounded up, or with as many as tell it from 1.
fn rounded_up(value: f64) -> String {
    let decimals = if value > 1.0 { (1.0 - (value - 1.0).log10().floor()).clamp(2.0, 9.0) } else { 2.0 };
    let scale = 10f64.powf(decimals);
    (((value - NOISE) * scale).ceil() / scale).to_string()
}

impl Order {
    pub const CONSTANT: Order = Order { base: 1.0, degree: 0.0, logs: 0.0 };
    pub const LOGARITHMIC: Order = Order { logs: 1.0, ..Order::CONSTANT };
    pub const LINEAR: Order = Order { degree: 1.0, ..Order::CONSTANT };
    pub const UNKNOWN: Order = Order { base: f64::INFINITY, ..Order::CONSTANT };

    pub fn times(self, other: Order) -> Order {
        Order { base: self.base * other.base, degree: self.degree + other.degree, logs: self.logs + other.logs }
    }

    pub fn root(self) -> Order {
        Order { base: self.base.sqrt(), degree: self.degree / 2.0, logs: self.logs / 2.0 }
    }

    pub fn logarithm(self) -> Order {
        match self {
            Order::UNKNOWN | Order::CONSTANT => self,
            Order { base, .. } if base.is_infinite() => Order::UNKNOWN,
            Order { base, .. } if base > 1.0 => Order::LINEAR,
            _ => Order::LOGARITHMIC,
        }
    }

    /// The least k with this in O(nᵏ), if there is one.
    pub fn polynomial_degree(self) -> Option<usize> {
        let beyond_logs =
            if self.logs > 0.0 { (self.degree + NOISE).floor() + 1.0 } else { (self.degree - NOISE).ceil() };
        (self.base == 1.0).then_some(beyond_logs as usize)
    }

    /// As in `O(n log n)`.
    pub fn class(self, notation: &Notation) -> String {
        let [open, close] = notation.exponent;
        let raised = |base: &str, exponent: &str| match exponent {
            "1" => base.to_string(),
            _ => format!("{base}{open}{exponent}{close}"),
        };
        let is_latex = notation.layout == Layout::Typeset;
        if self.base.is_infinite() {
            return if is_latex { r"\textrm{undetermined}" } else { "undetermined" }.into();
        }
        let mut factors = Vec::new();
        match &rounded_up(self.degree)[..] {
            "0" | "-0" => {}
            "0.5" => factors.push(if is_latex { r"\sqrt{n}" } else { "√n" }.into()),
            degree => factors.push(raised("n", degree)),
        }
        if self.logs > 0.0 {
            factors.push(raised(if is_latex { r"\log" } else { "log" }, &rounded_up(self.logs)) + " n");
        }
        if self.base > 1.0 {
            factors.push(raised(&rounded_up(self.base), "n"));
        }
        format!("O({})", if factors.is_empty() { "1".into() } else { factors.join(" ") })
    }

    /// The usual word for it, if it has one.
    pub fn name(self) -> Option<&'static str> {
        Some(match (self.base, self.degree, self.logs) {
            (f64::INFINITY, ..) => return None,
            (base, ..) if base > 1.0 => "exponential",
            (_, 0.0, 0.0) => "constant",
            (_, 0.0, 1.0) => "logarithmic",
            (_, 0.0, _) => "polylogarithmic",
            (_, ..1.0, _) => "sublinear",
            (_, 1.0, 0.0) => "linear",
            (_, 1.0, _) => "quasilinear",
            (_, 2.0, 0.0) => "quadratic",
            (_, 3.0, 0.0) => "cubic",
            _ => "polynomial",
        })
    }
}
