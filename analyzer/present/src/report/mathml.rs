//! Formulas as MathML, which browsers set without a script.

use super::html::{Html, element, text};
use crate::notation::PLAIN;
use crate::values::preferred_decimal;
use num_rational::BigRational;
use num_traits::Signed;
use tickproof_certificate::syntax::{Condition, Expr};
use tickproof_readers::print::{Binding, binding, function_name};
use tickproof_readers::term::{Function, Sign, Term};

pub fn expression(expression: &Expr) -> Html {
    formula(&PLAIN.tidied(expression))
}

pub fn condition(condition: &Condition) -> Html {
    match PLAIN.tidied(&Expr::Bracket(condition.clone().into())) {
        Term::Bracket(inner) => formula(&inner),
        other => formula(&other),
    }
}

/// Browsers break no line inside `math`, so each summand or conjunct has its own. The text is there to be searched.
fn formula(term: &Term) -> Html {
    let parts = match term {
        Term::Sum(parts) => summands(parts),
        Term::And(parts) => separated(parts, "∧", Binding::Compare),
        _ => vec![set(term, Binding::Or)],
    };
    let parts = parts.into_iter().flat_map(|part| [element("math displaystyle=\"true\"", part), Html::BREAK]);
    [parts.collect(), element("span hidden", text(&PLAIN.term(term)))].into()
}

fn operator(sign: &str) -> Html {
    element("mo", text(sign))
}

/// An operator that is spaced as one between operands, even at the start of a `math`.
fn infix(sign: &str) -> Html {
    element("mo form=\"infix\"", text(sign))
}

fn fenced(open: &str, content: Html, close: &str) -> Html {
    // A fence that may stretch is spaced as if it did.
    let tag = if content.to_string().contains("<mfrac>") { "mo" } else { "mo stretchy=\"false\"" };
    element("mrow", [element(tag, text(open)), content, element(tag, text(close))])
}

fn separated(parts: &[Term], separator: &str, needed: Binding) -> Vec<Html> {
    let part = |(index, part)| [if index > 0 { infix(separator) } else { Html::default() }, set(part, needed)].into();
    parts.iter().enumerate().map(part).collect()
}

fn summands(parts: &[(Sign, Term)]) -> Vec<Html> {
    let summand = |(index, (sign, part)): (usize, &(Sign, Term))| match (index, sign) {
        (0, Sign::Plus) => set(part, Binding::Quotient),
        (0, Sign::Minus) => [operator("−"), set(part, Binding::Product)].into(),
        (_, Sign::Plus) => [infix("+"), set(part, Binding::Quotient)].into(),
        (_, Sign::Minus) => [infix("−"), set(part, Binding::Quotient)].into(),
    };
    parts.iter().enumerate().map(summand).collect()
}

fn row(parts: Vec<Html>) -> Html {
    element("mrow", parts.into_iter().collect::<Html>())
}

fn numeral(digits: impl ToString) -> Html {
    element("mn", text(&digits.to_string()))
}

fn number(number: &BigRational) -> Html {
    match preferred_decimal(number) {
        _ if number.is_negative() => row(vec![operator("−"), self::number(&-number)]),
        Some(decimal) => numeral(decimal),
        None if number.is_integer() => numeral(number),
        None => element("mfrac", [numeral(number.numer()), numeral(number.denom())]),
    }
}

/// One element, in a position that needs at least this binding.
fn set(term: &Term, needed: Binding) -> Html {
    let whole = |term| set(term, Binding::Or);
    let bare = match term {
        Term::Number(value) => number(value),
        Term::Name(name) => element("mi", text(&PLAIN.name(name))),
        Term::Sum(parts) => row(summands(parts)),
        Term::Product(factors) => product(factors),
        Term::Reciprocal(_) => product(std::slice::from_ref(term)),
        Term::Power(base, exponent) => element("msup", [set(base, Binding::Atom), numeral(exponent)]),
        Term::Apply(function, arguments) => application(*function, arguments),
        Term::Bracket(condition) => fenced("[", whole(condition), "]"),
        Term::Truth(_) | Term::Arbitrary => element("mtext", text(&PLAIN.term(term))),
        Term::Compare(left, comparison, right) => {
            row(vec![set(left, Binding::Sum), operator((PLAIN.comparison)(*comparison)), set(right, Binding::Sum)])
        }
        Term::Not(inner) => row(vec![operator("¬"), set(inner, Binding::Atom)]),
        Term::And(parts) => row(separated(parts, "∧", Binding::Compare)),
        Term::Or(parts) => row(separated(parts, "∨", Binding::Compare)),
    };
    if binding(term) < needed { fenced("(", bare, ")") } else { bare }
}

fn product(factors: &[Term]) -> Html {
    let (mut above, mut below) = (Vec::new(), Vec::new());
    for factor in factors {
        match factor {
            Term::Reciprocal(divisor) => below.push((**divisor).clone()),
            _ => above.push(factor.clone()),
        }
    }
    if below.is_empty() {
        return row(separated(&above, "⋅", Binding::Product));
    }
    element("mfrac", [above, below].map(|line| set(&Term::product(line), Binding::Or)))
}

fn application(function: Function, arguments: &[Term]) -> Html {
    let whole = |term| set(term, Binding::Or);
    match (function, arguments) {
        (Function::Max, [zero, inner] | [inner, zero]) if *zero == Term::integer(0) => fenced("⟨", whole(inner), "⟩"),
        (Function::Exponential, [base, exponent]) => element("msup", [set(base, Binding::Atom), whole(exponent)]),
        (Function::Quotient | Function::Remainder, _) => {
            row(separated(arguments, function_name(function), Binding::Power))
        }
        _ => {
            let name = element("mi mathvariant=\"normal\"", text(function_name(function)));
            row(vec![name, fenced("(", row(separated(arguments, ",", Binding::Sum)), ")")])
        }
    }
}
