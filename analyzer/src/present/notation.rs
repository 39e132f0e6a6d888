//! Writing expressions as a person would, with no more brackets than they need.

use num_rational::BigRational;
use num_traits::{Signed, Zero};
use tickproof_certificate::syntax::{Comparison, Condition, Expr, Store};

/// The symbols of one way to write mathematics.
pub struct Notation {
    pub times: &'static str,
    pub norm: [&'static str; 2],
    pub bracket: [&'static str; 2],
    pub exponent: [&'static str; 2],
    pub max: &'static str,
    pub min: &'static str,
    pub and: &'static str,
    pub or: &'static str,
    pub not: &'static str,
    /// False, then true.
    pub truth: [&'static str; 2],
    pub comparison: fn(Comparison) -> &'static str,
    /// Writes a number that is not negative.
    pub number: fn(&BigRational) -> String,
    pub variable: fn(&str) -> String,
    /// Writes a program's fixed words and braces, spaces included.
    pub keyword: fn(&str) -> String,
    /// Names the k-th large term.
    pub reference: fn(usize) -> String,
}

/// Text for terminals and pages. The parser reads back any expression without named terms.
pub const PLAIN: Notation = Notation {
    times: "·",
    norm: ["⟨", "⟩"],
    bracket: ["[", "]"],
    exponent: ["^", ""],
    max: "max",
    min: "min",
    and: " ∧ ",
    or: " ∨ ",
    not: "¬",
    truth: ["false", "true"],
    comparison: |comparison| match comparison {
        Comparison::Less => "<",
        Comparison::AtMost => "≤",
        Comparison::Equal => "=",
        Comparison::Unequal => "≠",
        Comparison::AtLeast => "≥",
        Comparison::Greater => ">",
    },
    number: BigRational::to_string,
    variable: str::to_owned,
    keyword: str::to_owned,
    // No variable's name can have a subscript.
    reference: |index| {
        let subscript = |digit: u8| char::from_u32(u32::from('₀') + u32::from(digit - b'0'));
        "T".chars().chain((index + 1).to_string().bytes().filter_map(subscript)).collect()
    },
};

/// How tightly a written expression holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

/// A written expression, with its sign apart so that a sum can write `a - b`.
struct Written {
    negative: bool,
    text: String,
    binding: Binding,
}

impl Written {
    fn positive(text: String, binding: Binding) -> Self {
        Written { negative: false, text, binding }
    }

    fn magnitude(&self, needed: Binding) -> String {
        if self.binding < needed { format!("({})", self.text) } else { self.text.clone() }
    }

    fn signed(self, needed: Binding) -> String {
        match self.negative {
            true => Written::positive(format!("-{}", self.magnitude(Binding::Product)), Binding::Sum).magnitude(needed),
            false => self.magnitude(needed),
        }
    }
}

impl Notation {
    pub fn expression(&self, expression: &Expr) -> String {
        self.write(expression).signed(Binding::Sum)
    }

    fn write(&self, expression: &Expr) -> Written {
        let atom = |text| Written::positive(text, Binding::Atom);
        let call = |name, a, b| atom(format!("{name}({}, {})", self.expression(a), self.expression(b)));
        match expression {
            Expr::Number(number) => Written {
                negative: number.is_negative(),
                text: (self.number)(&number.abs()),
                binding: if number.is_integer() { Binding::Atom } else { Binding::Product },
            },
            Expr::Variable(variable) => atom((self.variable)(variable.name())),
            Expr::Reference(index) => atom((self.reference)(*index)),
            Expr::Sum(parts) => self.sum(parts),
            Expr::Product(parts) => self.product(parts),
            Expr::Power(base, exponent) => {
                let (base, [open, close]) = (self.write(base).signed(Binding::Atom), self.exponent);
                Written::positive(format!("{base}{open}{exponent}{close}"), Binding::Power)
            }
            Expr::Max(a, b) => match (&**a, &**b) {
                (Expr::Number(zero), inner) | (inner, Expr::Number(zero)) if zero.is_zero() => {
                    atom(format!("{}{}{}", self.norm[0], self.expression(inner), self.norm[1]))
                }
                _ => call(self.max, a, b),
            },
            Expr::Min(a, b) => call(self.min, a, b),
            Expr::Bracket(test) => atom(format!("{}{}{}", self.bracket[0], self.condition(test), self.bracket[1])),
        }
    }

    fn sum(&self, parts: &[Expr]) -> Written {
        match parts {
            [] => self.write(&Expr::integer(0)),
            [only] => self.write(only),
            [first, rest @ ..] => {
                let mut text = self.expression(first);
                for part in rest.iter().map(|part| self.write(part)) {
                    text += if part.negative { " - " } else { " + " };
                    text += &part.magnitude(Binding::Product);
                }
                Written::positive(text, Binding::Sum)
            }
        }
    }

    fn product(&self, parts: &[Expr]) -> Written {
        let (mut negative, mut factors) = (false, Vec::new());
        for part in parts {
            let factor = self.write(part);
            negative ^= factor.negative;
            if factor.text != "1" {
                factors.push(factor);
            }
        }
        match factors.len() {
            0 => Written { negative, ..self.write(&Expr::integer(1)) },
            1 => Written { negative, ..factors.remove(0) },
            _ => {
                let factors: Vec<_> = factors.iter().map(|factor| factor.magnitude(Binding::Product)).collect();
                Written { negative, text: factors.join(self.times), binding: Binding::Product }
            }
        }
    }

    pub fn condition(&self, condition: &Condition) -> String {
        let joined = |parts: &[Condition], symbol| {
            let written = parts.iter().map(|part| match part {
                Condition::And(_) | Condition::Or(_) => format!("({})", self.condition(part)),
                _ => self.condition(part),
            });
            written.collect::<Vec<_>>().join(symbol)
        };
        match condition {
            Condition::Constant(value) => self.truth[usize::from(*value)].into(),
            Condition::Compare(left, comparison, right) => {
                format!("{} {} {}", self.expression(left), (self.comparison)(*comparison), self.expression(right))
            }
            Condition::Not(inner) => format!("{}({})", self.not, self.condition(inner)),
            Condition::And(parts) => joined(parts, self.and),
            Condition::Or(parts) => joined(parts, self.or),
        }
    }
}

/// An expression in [`PLAIN`] notation.
pub fn plain(expression: &Expr) -> String {
    PLAIN.expression(expression)
}

/// A store, as `--at` reads it.
pub fn state(store: &Store) -> String {
    if store.is_empty() {
        return "the zero state".into();
    }
    store.iter().map(|(variable, value)| format!("{}={value}", variable.name())).collect::<Vec<_>>().join(",")
}

/// A count and its noun.
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
