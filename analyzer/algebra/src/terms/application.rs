//! Applications: functions beyond polynomials, as atoms. Nothing cancels, since x·(1/x) is 0 at 0.

use super::nesting::variables_and_depth;
use super::{Applied, Factor, Function, Key, Poly, Q};
use crate::budget::work;
use rug::{Integer, Rational};
use rustc_hash::FxHashSet;
use std::rc::Rc;
use tickproof_certificate::limits::DEGREE;

/// A harmonic number after this one stays an atom, as it does in the checker.
const LAST_FOLDED_HARMONIC: i64 = 1_024;
/// A constant power that may have more bits than this stays an atom, as it does in the checker.
const FOLDED_POWER_BITS: u64 = 16_384;

impl Function {
    /// The normal form of the function of these arguments.
    pub fn of(self, arguments: &[Poly]) -> Poly {
        let constants: Option<Vec<Q>> = arguments.iter().map(Poly::as_constant).collect();
        if let Some(value) = constants.and_then(|constants| self.value(&constants)) {
            return value.into();
        }
        match (self, arguments) {
            (Function::Quotient, [dividend, divisor]) if *divisor == Poly::one() && dividend.is_integer() => {
                dividend.clone()
            }
            (Function::Reciprocal, [divisor]) => {
                let (content, divisor) = divisor.primitive();
                self.atom(&[divisor]).scale(&content.recip())
            }
            (Function::Power, [base, exponent]) => match exponent.as_constant().and_then(|e| e.floor().to_i64()) {
                Some(count) if count.unsigned_abs() <= DEGREE as u64 => {
                    let factor = if count < 0 { base.reciprocal() } else { base.clone() };
                    factor.power(count.unsigned_abs() as usize)
                }
                _ => self.atom(arguments),
            },
            _ => self.atom(arguments),
        }
    }

    /// Its exact value, unless that is too long to take the application's place.
    pub fn value(self, arguments: &[Q]) -> Option<Q> {
        let natural = || arguments[0].floor().max(Q::ZERO).to_rational().into_numer_denom().0;
        let integer = |value: Integer| Q::from(Rational::from(value));
        match self {
            Function::Quotient => Some((&arguments[0] * &reciprocal(&arguments[1])).floor()),
            Function::Reciprocal => Some(reciprocal(&arguments[0])),
            Function::Harmonic => harmonic(&arguments[0]),
            Function::Bits => Some(i64::from(natural().significant_bits()).into()),
            Function::Root => Some(integer(natural().sqrt())),
            Function::Power => power(&arguments[0], arguments[1].floor().to_i64()?),
            Function::Denominator => Some(integer(arguments[0].to_rational().into_numer_denom().1)),
        }
    }

    /// A short number near its value, however long that is. For heuristics only.
    pub fn estimate(self, arguments: &[Q]) -> Q {
        const EULER: f64 = 0.577_215_664_901_532_9;
        /// Up to here a harmonic number fits a word.
        const SHORT_HARMONIC: f64 = 12.0;
        const SHORT_POWER_BITS: f64 = 40.0;
        let last = arguments[arguments.len() - 1].floor().to_f64();
        match self {
            Function::Harmonic if last > SHORT_HARMONIC => rounded(last.ln() + EULER + 0.5 / last),
            Function::Power if last.abs() * bit_count(&arguments[0]) as f64 > SHORT_POWER_BITS => {
                estimated_power(arguments[0].to_f64(), last)
            }
            _ => self.value(arguments).unwrap_or(Q::ZERO),
        }
    }

    /// Whether its value is always an integer.
    pub fn is_integer(self) -> bool {
        matches!(self, Function::Quotient | Function::Bits | Function::Root | Function::Denominator)
    }

    fn atom(self, arguments: &[Poly]) -> Poly {
        let factors = || arguments.iter().flat_map(Poly::factors);
        let (variables, depth) = variables_and_depth(factors());
        let applied = Applied {
            function: self,
            arguments: arguments.to_vec(),
            key: Key::of((self, arguments)),
            variables,
            has_unknowns: factors().any(Factor::has_unknowns),
            has_guards: arguments.iter().any(Poly::has_guards),
            evident: match self {
                Function::Quotient => false,
                Function::Reciprocal | Function::Power => arguments[0].is_evident(),
                Function::Harmonic | Function::Bits | Function::Root | Function::Denominator => true,
            },
            size: arguments.iter().map(Poly::size).fold(1, usize::saturating_add),
            depth,
        };
        Factor::Applied(applied.into()).into()
    }
}

fn reciprocal(number: &Q) -> Q {
    if number.is_zero() { Q::ZERO } else { number.recip() }
}

fn harmonic(last: &Q) -> Option<Q> {
    if *last > Q::from(LAST_FOLDED_HARMONIC) {
        return None;
    }
    let last = last.floor().max(Q::ZERO).to_i64()?;
    work::spend(last as usize);
    // The fraction is reduced once, at the end.
    let mut numerator = Integer::ZERO;
    let mut denominator = Integer::from(1);
    for next in 1..=last {
        numerator = numerator * next + &denominator;
        denominator *= next;
    }
    Some(Rational::from((numerator, denominator)).into())
}

/// The bits of the numerator and the denominator together.
fn bit_count(number: &Q) -> u64 {
    let number = number.to_rational();
    u64::from(number.numer().significant_bits()) + u64::from(number.denom().significant_bits())
}

fn power(base: &Q, exponent: i64) -> Option<Q> {
    use rug::ops::Pow;
    let count = exponent.unsigned_abs();
    if count.saturating_mul(bit_count(base)) > FOLDED_POWER_BITS {
        return None;
    }
    let factor = if exponent < 0 { reciprocal(base) } else { base.clone() };
    Some(factor.to_rational().pow(count as u32).into())
}

/// Beyond a size that keeps arithmetic quick, it goes on only slowly. So powers keep their order.
fn estimated_power(base: f64, exponent: f64) -> Q {
    const FAITHFUL_BITS: f64 = 400.0;
    let bits = exponent * base.abs().log2();
    let size = match bits.abs() - FAITHFUL_BITS {
        excess if excess > 0.0 => (FAITHFUL_BITS + excess.ln_1p()).copysign(bits).exp2(),
        _ => base.abs().powf(exponent),
    };
    let sign = if base < 0.0 && exponent % 2.0 != 0.0 { -1.0 } else { 1.0 };
    Rational::from_f64(sign * size).map_or(Q::ZERO, Q::from)
}

/// The number with single precision, and of a size that keeps arithmetic on it quick.
fn rounded(number: f64) -> Q {
    const LARGEST: f32 = 1e30;
    let number = (number as f32).clamp(-LARGEST, LARGEST);
    Rational::from_f32(number).map_or(Q::ZERO, Q::from)
}

impl Poly {
    /// `this div divisor`.
    pub fn quotient(&self, divisor: &Poly) -> Poly {
        Function::Quotient.of(&[self.clone(), divisor.clone()])
    }

    /// `this mod divisor`.
    pub fn remainder(&self, divisor: &Poly) -> Poly {
        self - &(divisor * &self.quotient(divisor))
    }

    /// 1/this, and 0 where this is 0.
    pub fn reciprocal(&self) -> Poly {
        Function::Reciprocal.of(std::slice::from_ref(self))
    }

    /// `H(this)`.
    pub fn harmonic(&self) -> Poly {
        Function::Harmonic.of(std::slice::from_ref(self))
    }

    /// `bits(this)`.
    pub fn bits(&self) -> Poly {
        Function::Bits.of(std::slice::from_ref(self))
    }

    /// `isqrt(this)`.
    pub fn root(&self) -> Poly {
        Function::Root.of(std::slice::from_ref(self))
    }

    /// `this^exponent`.
    pub fn raised_to(&self, exponent: &Poly) -> Poly {
        Function::Power.of(&[self.clone(), exponent.clone()])
    }

    /// Whether an application occurs in it, at any depth.
    pub fn has_applications(&self) -> bool {
        self.factors().any(Factor::has_applications)
    }

    /// Whether it has the denominator of a coin's probability, which no proof can write.
    pub fn has_coin_denominator(&self) -> bool {
        self.has_applications() && self.applications().iter().any(|atom| atom.function == Function::Denominator)
    }

    /// Its applications at any depth, each once, outer ones before those inside them.
    pub fn applications(&self) -> Vec<Rc<Applied>> {
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        let mut open = vec![self];
        while let Some(poly) = open.pop() {
            work::spend(poly.terms().len());
            for factor in poly.factors().filter(|factor| factor.has_applications()) {
                match factor {
                    Factor::Guarded(guarded) if seen.insert(guarded.key) => {
                        open.extend([&guarded.margin, &guarded.body]);
                    }
                    Factor::Applied(applied) if seen.insert(applied.key) => {
                        found.push(applied.clone());
                        open.extend(&applied.arguments);
                    }
                    _ => {}
                }
            }
        }
        found.sort_by_key(|applied| std::cmp::Reverse(applied.depth));
        found
    }
}

impl From<Rc<Applied>> for Poly {
    fn from(applied: Rc<Applied>) -> Poly {
        Factor::Applied(applied).into()
    }
}
