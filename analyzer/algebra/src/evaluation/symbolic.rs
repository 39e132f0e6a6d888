//! Values as polynomials in the numbers that are too long to write out, so that equal ones cancel exactly.

use super::harmonic::harmonic;
use super::interval::Interval;
use crate::terms::bignum::{bits, from_ratio, to_ratio};
use num_rational::BigRational;
use rug::ops::Pow;
use rug::{Integer, Rational};
use std::cmp::Ordering;
use std::collections::BTreeMap;
use tickproof_certificate::limits::{BASE_WORK, Budget, Limit};
use tickproof_certificate::syntax::{Application, Condition, Expr, Valuation};

/// The precisions that are tried in turn, in digits.
const PRECISIONS: [u32; 4] = [40, 160, 640, 2560];
/// Arguments that are this close share one atom.
const NEARBY: u32 = 1_000;
/// A factor with more terms or more bits than these is not multiplied out.
const MOST_TERMS: usize = 32;
const MOST_BITS: u64 = 1 << 19;

/// The coefficients of the products of atoms. None is 0.
#[derive(Clone, Default, PartialEq)]
pub struct Symbolic(BTreeMap<Vec<usize>, Rational>);

/// A number that is known through its enclosures.
#[derive(PartialEq)]
enum Atom {
    Harmonic(Integer),
    /// With a positive exponent.
    Power(Symbolic, Integer),
    /// Of a number other than 0, with an enclosure that shows it.
    Reciprocal(Symbolic),
    PositivePart(Symbolic),
    /// The value of this bracket, which no precision decides.
    Undecided(Condition),
}

impl Symbolic {
    fn constant(number: impl Into<Rational>) -> Self {
        Symbolic::default().with(Vec::new(), number.into())
    }

    fn with(mut self, atoms: Vec<usize>, coefficient: Rational) -> Self {
        let sum = self.0.remove(&atoms).unwrap_or_default() + coefficient;
        if sum != 0 {
            self.0.insert(atoms, sum);
        }
        self
    }

    fn plus(self, other: Symbolic) -> Self {
        other.0.into_iter().fold(self, |sum, (atoms, coefficient)| sum.with(atoms, coefficient))
    }

    fn scaled(self, factor: &Rational) -> Self {
        self.0.into_iter().fold(Symbolic::default(), |sum, (atoms, coefficient)| sum.with(atoms, coefficient * factor))
    }

    fn minus(self, other: Symbolic) -> Self {
        self.plus(other.scaled(&(-1).into()))
    }

    fn as_constant(&self) -> Option<Rational> {
        self.0.keys().all(Vec::is_empty).then(|| self.0.values().sum())
    }

    pub fn as_ratio(&self) -> Option<BigRational> {
        self.as_constant().as_ref().map(to_ratio)
    }
}

pub struct Evaluator<'v> {
    at: &'v Valuation,
    /// Each refers to earlier ones only.
    atoms: Vec<Atom>,
    /// For each precision, the enclosures of the first atoms. A reciprocal has none if it is too low.
    enclosures: BTreeMap<u32, Vec<Option<Interval>>>,
}

impl<'v> Evaluator<'v> {
    pub fn new(at: &'v Valuation) -> Self {
        Evaluator { at, atoms: Vec::new(), enclosures: BTreeMap::new() }
    }

    pub fn value(&mut self, expression: &Expr) -> Result<Symbolic, Limit> {
        Ok(match expression {
            Expr::Number(number) => Symbolic::constant(from_ratio(number)),
            Expr::Variable(variable) => Symbolic::constant(self.at.get(variable).map(from_ratio).unwrap_or_default()),
            Expr::Apply(application) => {
                let application = application.try_map(|argument| self.value(argument))?;
                self.apply(application)?
            }
            Expr::Reference(_) => Symbolic::default(),
            Expr::Sum(parts) => {
                parts.iter().try_fold(Symbolic::default(), |sum, part| Ok(sum.plus(self.value(part)?)))?
            }
            Expr::Product(parts) => parts.iter().try_fold(Symbolic::constant(1), |product, part| {
                let factor = self.value(part)?;
                Ok(self.times(product, factor))
            })?,
            Expr::Power(base, exponent) => {
                let base = self.value(base)?;
                (0..*exponent).fold(Symbolic::constant(1), |power, _| self.times(power, base.clone()))
            }
            Expr::Max(a, b) => {
                let (a, b) = (self.value(a)?, self.value(b)?);
                self.positive_part(a.minus(b.clone())).plus(b)
            }
            Expr::Min(a, b) => {
                let (a, b) = (self.value(a)?, self.value(b)?);
                a.clone().minus(self.positive_part(a.minus(b)))
            }
            Expr::Bracket(condition) => match self.holds(condition)? {
                Some(holds) => Symbolic::constant(u8::from(holds)),
                None => self.atom(Atom::Undecided((**condition).clone())),
            },
        })
    }

    fn positive_part(&mut self, value: Symbolic) -> Symbolic {
        match self.sign(&value) {
            Some(Ordering::Greater) => value,
            Some(Ordering::Equal | Ordering::Less) => Symbolic::default(),
            None => self.atom(Atom::PositivePart(value)),
        }
    }

    fn holds(&mut self, condition: &Condition) -> Result<Option<bool>, Limit> {
        let (parts, settling) = match condition {
            Condition::Constant(value) => return Ok(Some(*value)),
            Condition::Compare(left, comparison, right) => {
                let gap = self.value(left)?.minus(self.value(right)?);
                return Ok(self.sign(&gap).map(|sign| comparison.holds(&sign, &Ordering::Equal)));
            }
            Condition::Not(inner) => return Ok(self.holds(inner)?.map(|holds| !holds)),
            Condition::And(parts) => (parts, false),
            Condition::Or(parts) => (parts, true),
        };
        let mut result = Some(!settling);
        for part in parts {
            match self.holds(part)? {
                Some(holds) if holds == settling => return Ok(Some(settling)),
                Some(_) => {}
                None => result = None,
            }
        }
        Ok(result)
    }

    fn apply(&mut self, application: Application<Symbolic>) -> Result<Symbolic, Limit> {
        let integer = |value: &Symbolic| Ok(value.as_constant().ok_or(Limit::Bits)?.floor().into_numer_denom().0);
        match application {
            Application::Harmonic(n) => Ok(self.harmonic(integer(&n)?)),
            Application::Power([base, exponent]) => self.power(base, integer(&exponent)?),
            Application::Reciprocal(divisor) => self.reciprocal(divisor),
            Application::Absolute(a) => Ok(self.positive_part(a.clone()).scaled(&2.into()).minus(a)),
            rounding => {
                let rounding = rounding.try_map(|argument| argument.as_ratio().ok_or(Limit::Bits))?;
                Ok(Symbolic::constant(from_ratio(&rounding.value(&mut Budget(BASE_WORK))?)))
            }
        }
    }

    fn harmonic(&mut self, n: Integer) -> Symbolic {
        let n = n.max(Integer::ZERO);
        let known =
            self.atoms.iter().filter_map(|atom| if let Atom::Harmonic(known) = atom { Some(known) } else { None });
        let anchor = nearby([&Integer::ZERO].into_iter().chain(known), &n);
        let (mut k, last) = (anchor.clone().min(n.clone()), anchor.clone().max(n.clone()));
        let mut between = Rational::new();
        while k < last {
            k += 1;
            between += Rational::from((1, &k));
        }
        let correction = Symbolic::constant(if anchor > n { -between } else { between });
        if anchor == 0 { correction } else { self.atom(Atom::Harmonic(anchor)).plus(correction) }
    }

    fn power(&mut self, base: Symbolic, exponent: Integer) -> Result<Symbolic, Limit> {
        if exponent < 0 {
            let inverse = self.reciprocal(base)?;
            return self.power(inverse, -exponent);
        }
        let Some(ratio) = base.as_constant().filter(|ratio| bits(ratio) * u64::from(NEARBY) <= MOST_BITS) else {
            return Ok(self.atom(Atom::Power(base, exponent)));
        };
        if ratio.is_integer() && *ratio.numer().as_abs() <= 1 && exponent > 0 {
            return Ok(Symbolic::constant(ratio.pow(2 + exponent.mod_u(2))));
        }
        let known = self.atoms.iter().filter_map(|atom| match atom {
            Atom::Power(known_base, known) if *known_base == base => Some(known),
            _ => None,
        });
        let anchor = nearby([&Integer::ZERO].into_iter().chain(known), &exponent);
        let factor = ratio.pow((exponent - &anchor).to_i32_wrapping());
        Ok(if anchor == 0 { Symbolic::constant(factor) } else { self.atom(Atom::Power(base, anchor)).scaled(&factor) })
    }

    fn reciprocal(&mut self, divisor: Symbolic) -> Result<Symbolic, Limit> {
        if self.sign(&divisor).ok_or(Limit::Bits)?.is_eq() {
            return Ok(Symbolic::default());
        }
        Ok(match divisor.as_constant() {
            Some(constant) => Symbolic::constant(constant.recip()),
            None => self.atom(Atom::Reciprocal(divisor)),
        })
    }

    fn times(&mut self, left: Symbolic, right: Symbolic) -> Symbolic {
        let [left, right] = [left, right].map(|factor| {
            let is_long = factor.0.len() > MOST_TERMS || factor.0.values().map(bits).sum::<u64>() > MOST_BITS;
            if is_long { self.atom(Atom::Power(factor, 1.into())) } else { factor }
        });
        let mut product = Symbolic::default();
        for (left_atoms, a) in &left.0 {
            for (right_atoms, b) in &right.0 {
                let mut atoms = [&left_atoms[..], right_atoms].concat();
                atoms.sort_unstable();
                product = product.with(atoms, (a * b).into());
            }
        }
        product
    }

    fn atom(&mut self, atom: Atom) -> Symbolic {
        let index = self.atoms.iter().position(|known| *known == atom).unwrap_or_else(|| {
            self.atoms.push(atom);
            self.atoms.len() - 1
        });
        Symbolic::default().with(vec![index], 1.into())
    }

    fn sign(&mut self, value: &Symbolic) -> Option<Ordering> {
        value.as_constant().map(|constant| constant.cmp0()).or_else(|| self.enclosure(value).sign())
    }

    /// A narrow interval around the value or, if even the highest precision gives none, the best that it gives.
    pub fn enclosure(&mut self, value: &Symbolic) -> Interval {
        let mut best = None;
        for digits in PRECISIONS {
            let known = self.enclosures.entry(digits).or_default();
            for atom in &self.atoms[known.len()..] {
                known.push(enclose_atom(atom, known, digits));
            }
            best = enclose(value, known, digits).or(best);
            if best.as_ref().is_some_and(Interval::is_narrow) {
                break;
            }
        }
        best.expect("the precision that showed a divisor's sign encloses its reciprocal, as do higher ones")
    }
}

/// The first of the known arguments that is near this one, or else itself.
fn nearby<'k>(mut known: impl Iterator<Item = &'k Integer>, argument: &Integer) -> Integer {
    known.find(|known| Integer::from(*known - argument).abs() <= NEARBY).unwrap_or(argument).clone()
}

fn enclose(value: &Symbolic, atoms: &[Option<Interval>], digits: u32) -> Option<Interval> {
    let mut sum = Interval::around(&Rational::new(), digits);
    for (factors, coefficient) in &value.0 {
        let mut product = Interval::around(coefficient, digits);
        for factor in factors {
            product = product.times(atoms[*factor].as_ref()?);
        }
        sum = sum.plus(&product);
    }
    Some(sum)
}

fn enclose_atom(atom: &Atom, earlier: &[Option<Interval>], digits: u32) -> Option<Interval> {
    match atom {
        Atom::Harmonic(n) => Some(harmonic(n, digits)),
        Atom::Power(base, exponent) => Some(enclose(base, earlier, digits)?.power(exponent)),
        Atom::Reciprocal(divisor) => enclose(divisor, earlier, digits)?.reciprocal(),
        Atom::PositivePart(value) => Some(enclose(value, earlier, digits)?.positive_part()),
        Atom::Undecided(_) => Some(Interval::between(&Rational::new(), &1.into(), digits)),
    }
}
