//! The one printer of terms and of statements' heads. A [`Notation`] chooses its symbols.

use crate::term::{Function, Sign, Term};
use crate::tree::{Call, Kind, Receiver};
use num_rational::BigRational;
use num_traits::Signed;
use std::fmt;
use tickproof_certificate::DoubtfulNames;
use tickproof_certificate::syntax::Comparison;
use tickproof_certificate::syntax::tree::{Counting, Storing};

/// The symbols of one way to write programs and mathematics.
pub struct Notation {
    /// How quotients, exponents and functions are set.
    pub layout: Layout,
    /// What stands between factors.
    pub times: &'static str,
    /// What stands around e for max(0, e), if that has a short form.
    pub norm: Option<[&'static str; 2]>,
    /// What stands around an exponent.
    pub exponent: [&'static str; 2],
    /// What stands between conjuncts.
    pub and: &'static str,
    /// What stands between disjuncts.
    pub or: &'static str,
    /// What stands before a negated condition.
    pub not: &'static str,
    /// The sign of each comparison.
    pub comparison: fn(Comparison) -> &'static str,
    /// Writes a number that is not negative.
    pub number: fn(&BigRational) -> String,
    /// Writes the name of a variable or a procedure.
    pub variable: fn(&str) -> String,
    /// Writes the name of a function, a distribution or a truth value.
    pub function: fn(&str) -> String,
    /// Writes a program's fixed words and braces, spaces included.
    pub keyword: fn(&str) -> String,
    /// Names the k-th large term.
    pub reference: fn(usize) -> String,
    /// The names to spell out.
    pub doubtful: Option<DoubtfulNames>,
}

/// The two ways to set a formula.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// On one line, as the parser reads it.
    Linear,
    /// By LaTeX, with fractions, floors and subscripts.
    Typeset,
}

/// The syntax of `.pw`, in ASCII.
pub const SOURCE: Notation = Notation {
    layout: Layout::Linear,
    times: "*",
    norm: None,
    exponent: ["^", ""],
    and: " && ",
    or: " || ",
    not: "!",
    comparison: |comparison| match comparison {
        Comparison::Less => "<",
        Comparison::AtMost => "<=",
        Comparison::Equal => "==",
        Comparison::Unequal => "!=",
        Comparison::AtLeast => ">=",
        Comparison::Greater => ">",
    },
    number: BigRational::to_string,
    variable: str::to_owned,
    function: str::to_owned,
    keyword: str::to_owned,
    reference: |index| format!("${index}"),
    doubtful: None,
};

/// How tightly a term holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Binding {
    /// A disjunction.
    Or,
    /// A conjunction.
    And,
    /// A comparison or a negation.
    Compare,
    /// A sum, or a negative number.
    Sum,
    /// `div` and `mod`. They parse as `*` does, but a reader wants parentheses between the two.
    Quotient,
    /// A product or a fraction.
    Product,
    /// A power.
    Power,
    /// What never needs parentheses.
    Atom,
}

/// How tightly the term holds together on one line.
pub fn binding(term: &Term) -> Binding {
    match term {
        Term::Or(_) => Binding::Or,
        Term::And(_) => Binding::And,
        Term::Compare(..) | Term::Not(_) => Binding::Compare,
        Term::Sum(_) => Binding::Sum,
        Term::Number(number) if number.is_negative() => Binding::Sum,
        Term::Number(number) if !number.is_integer() => Binding::Product,
        Term::Product(_) | Term::Reciprocal(_) => Binding::Product,
        Term::Apply(Function::Quotient | Function::Remainder, _) => Binding::Quotient,
        Term::Power(..) | Term::Apply(Function::Exponential, _) => Binding::Power,
        _ => Binding::Atom,
    }
}

/// What `.pw` calls it.
pub fn function_name(function: Function) -> &'static str {
    match function {
        Function::Uniform => "unif",
        Function::Continuous => "uniform",
        Function::Bernoulli => "ber",
        Function::Binomial => "bin",
        Function::Hypergeometric => "hyper",
        Function::Max => "max",
        Function::Min => "min",
        Function::Geometric => "geo",
        Function::Repeated => "iid",
        Function::Any => "any",
        Function::Quotient => "div",
        Function::Remainder => "mod",
        Function::Exponential => "^",
        Function::Absolute => "abs",
        Function::Harmonic => "H",
        Function::Bits => "bits",
        Function::Root => "isqrt",
        Function::Denominator => "den",
        Function::Cell => "[]",
    }
}

impl Notation {
    /// The name of a variable or a procedure.
    pub fn name(&self, name: &str) -> String {
        match &self.doubtful {
            Some(doubtful) => (self.variable)(&doubtful.spell(name)),
            None => (self.variable)(name),
        }
    }

    /// A term, with the parentheses that a reader needs.
    pub fn term(&self, term: &Term) -> String {
        self.operand(term, Binding::Or)
    }

    fn linear(&self, term: &Term) -> String {
        match term {
            Term::Number(number) if number.is_negative() => format!("-{}", (self.number)(&-number)),
            Term::Number(number) => (self.number)(number),
            Term::Name(name) => self.name(name),
            Term::Sum(parts) => self.sum(parts),
            Term::Product(parts) => self.product(parts),
            Term::Reciprocal(divisor) => format!("1/{}", self.operand(divisor, Binding::Power)),
            Term::Power(base, exponent) => {
                let [open, close] = self.exponent;
                format!("{}{open}{exponent}{close}", self.operand(base, Binding::Atom))
            }
            Term::Apply(function, arguments) => self.application(*function, arguments),
            Term::Bracket(condition) => format!("[{}]", self.term(condition)),
            Term::Truth(value) => (self.function)(&value.to_string()),
            // What is left of `random` stands where no condition may, and so the parser refuses it.
            Term::Arbitrary => (self.function)("true"),
            Term::Compare(left, comparison, right) => {
                let [left, right] = [left, right].map(|side| self.operand(side, Binding::Sum));
                format!("{left} {} {right}", (self.comparison)(*comparison))
            }
            Term::Not(inner) => format!("{}{}", self.not, self.operand(inner, Binding::Atom)),
            Term::And(parts) => self.list(parts, self.and, Binding::Compare),
            Term::Or(parts) => self.list(parts, self.or, Binding::Compare),
        }
    }

    /// All of a statement that comes before its first block.
    pub fn head(&self, statement: &Kind) -> String {
        let word = self.keyword;
        match statement {
            Kind::Skip => word("skip"),
            Kind::Halt => word("halt"),
            Kind::Break => word("break"),
            Kind::Tick(cost) => format!("{}({})", word("tick"), self.term(cost)),
            Kind::Assume(condition) => format!("{}({})", word("assume"), self.term(condition)),
            Kind::Charge(amount) => format!("{}({})", word("charge"), self.term(amount)),
            Kind::Observe(condition) => format!("{}({})", word("observe"), self.term(condition)),
            Kind::Store(targets, storing, values) => {
                let [targets, values] = [targets, values].map(|terms| self.list(terms, ", ", Binding::Sum));
                format!("{targets} {} {values}", if *storing == Storing::Added { "+=" } else { ":=" })
            }
            Kind::Assign(target, value) => format!("{} := {}", self.name(target), self.term(value)),
            Kind::Call(call) => self.call(call),
            Kind::Return(None) => word("return"),
            Kind::Return(Some(result)) => format!("{}{}", word("return "), self.term(result)),
            Kind::If(guard, ..) => format!("{}({}){}", word("if "), self.term(guard), word(" ")),
            Kind::Random(_) | Kind::Coin(..) | Kind::Cases(_) | Kind::Demonic(..) => String::new(),
            Kind::While { assumed, guard, hint, .. } => {
                let mut head = word("while ");
                if let Some(assumed) = assumed {
                    head += &format!("[{}]{}", self.term(assumed), word(" "));
                }
                format!("{head}({}){}{}", self.term(guard), word(" "), self.hint(hint))
            }
            Kind::For { counter, counting, ends: [first, last], hint, .. } => {
                let range = format!(
                    "{}{}{}",
                    self.term(first),
                    word(if *counting == Counting::Up { " to " } else { " downto " }),
                    self.term(last)
                );
                format!("{}{} := {range}{}{}", word("for "), self.name(counter), word(" "), self.hint(hint))
            }
        }
    }

    pub(super) fn hint(&self, hint: &Option<Term>) -> String {
        let word = self.keyword;
        hint.iter().map(|hint| format!("{}{}{}", word("invariant "), self.term(hint), word(" "))).collect()
    }

    fn call(&self, call: &Call) -> String {
        let receiver = match &call.receiver {
            Receiver::Nothing => String::new(),
            Receiver::Variable(target) => format!("{} := ", self.name(target)),
            Receiver::Caller => (self.keyword)("return "),
        };
        format!("{receiver}{}({})", self.name(&call.callee), self.list(&call.arguments, ", ", Binding::Sum))
    }

    /// A term in a position that needs at least this binding.
    pub(super) fn operand(&self, term: &Term, needed: Binding) -> String {
        let typeset = (self.layout == Layout::Typeset).then(|| self.typeset(term)).flatten();
        let (text, binding) = typeset.unwrap_or_else(|| (self.linear(term), binding(term)));
        if binding < needed { format!("({text})") } else { text }
    }

    fn list(&self, parts: &[Term], separator: &str, needed: Binding) -> String {
        let parts: Vec<_> = parts.iter().map(|part| self.operand(part, needed)).collect();
        parts.join(separator)
    }

    fn sum(&self, parts: &[(Sign, Term)]) -> String {
        let mut text = String::new();
        for (index, (sign, part)) in parts.iter().enumerate() {
            text += match (index, sign) {
                (0, Sign::Plus) => "",
                (0, Sign::Minus) => "-",
                (_, Sign::Plus) => " + ",
                (_, Sign::Minus) => " - ",
            };
            // A leading minus belongs to the first factor, and `-a div b` is not `-(a div b)`.
            let is_negated = (index, *sign) == (0, Sign::Minus);
            text += &self.operand(part, if is_negated { Binding::Product } else { Binding::Quotient });
        }
        text
    }

    fn product(&self, parts: &[Term]) -> String {
        let factor = |(index, part): (usize, &Term)| match (index, part) {
            (0, _) => self.operand(part, Binding::Product),
            (_, Term::Reciprocal(divisor)) => format!("/{}", self.operand(divisor, Binding::Power)),
            _ => format!("{}{}", self.times, self.operand(part, Binding::Power)),
        };
        parts.iter().enumerate().map(factor).collect()
    }

    fn application(&self, function: Function, arguments: &[Term]) -> String {
        match (function, arguments, self.norm) {
            (Function::Max, [zero, inner] | [inner, zero], Some([open, close])) if *zero == Term::integer(0) => {
                format!("{open}{}{close}", self.term(inner))
            }
            (Function::Quotient | Function::Remainder, ..) => {
                self.list(arguments, &format!(" {} ", function_name(function)), Binding::Power)
            }
            (Function::Cell, [array, index], _) => format!("{}[{}]", self.term(array), self.term(index)),
            (Function::Exponential, ..) => self.list(arguments, function_name(function), Binding::Atom),
            _ => format!("{}({})", (self.function)(function_name(function)), self.list(arguments, ", ", Binding::Sum)),
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&SOURCE.term(self))
    }
}
