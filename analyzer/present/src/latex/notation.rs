//! Formulas and users' text, for LaTeX.

use crate::evidence::Evidence;
use crate::reserved::in_words;
use crate::values::preferred_decimal;
use tickproof_certificate::syntax::{Comparison, Expr};
use tickproof_readers::print::{Layout, Notation};

/// Mathematics, for use between dollar signs.
pub const MATH: Notation = Notation {
    layout: Layout::Typeset,
    times: r" \cdot ",
    norm: Some([r"\langle ", r" \rangle"]),
    exponent: ["^{", "}"],
    and: r" \land ",
    or: r" \lor ",
    not: r"\lnot ",
    comparison: |comparison| match comparison {
        Comparison::Less => "<",
        Comparison::AtMost => r"\le",
        Comparison::Equal => "=",
        Comparison::Unequal => r"\ne",
        Comparison::AtLeast => r"\ge",
        Comparison::Greater => ">",
    },
    number: |number| match number.is_integer() {
        true => number.to_string(),
        false => {
            preferred_decimal(number).unwrap_or_else(|| format!(r"\frac{{{}}}{{{}}}", number.numer(), number.denom()))
        }
    },
    variable: |name| match name.as_bytes() {
        [letter] if letter.is_ascii_alphabetic() => name.into(),
        _ => match in_words(name) {
            Some(words) => format!(r"\textsf{{{words}}}"),
            None => format!(r"\textit{{{}}}", escaped(name)),
        },
    },
    function: |name| match name {
        "max" | "min" => format!(r"\{name}"),
        _ => format!(r"\mathrm{{{name}}}"),
    },
    keyword: |word| match word {
        "<> " => r"\langle\rangle\ ".into(),
        _ if word.contains(char::is_alphabetic) => format!(r"\textbf{{{word}}}"),
        _ => escaped(word).replace(' ', r"\ "),
    },
    reference: |_| unreachable!("terms are written in full"),
    doubtful: None,
};

/// [`MATH`], with the doubtful names of one theorem spelt out.
pub fn notation(evidence: &Evidence) -> Notation {
    Notation { doubtful: Some(evidence.doubtful_names().clone()), ..MATH }
}

#[rustfmt::skip]
const GREEK: [(char, &str); 34] = [
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "varepsilon"), ('ζ', "zeta"), ('η', "eta"),
    ('θ', "theta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"), ('μ', "mu"), ('ν', "nu"), ('ξ', "xi"), ('π', "pi"),
    ('ρ', "rho"), ('σ', "sigma"), ('τ', "tau"), ('υ', "upsilon"), ('φ', "varphi"), ('χ', "chi"), ('ψ', "psi"),
    ('ω', "omega"), ('Γ', "Gamma"), ('Δ', "Delta"), ('Θ', "Theta"), ('Λ', "Lambda"), ('Ξ', "Xi"), ('Π', "Pi"),
    ('Σ', "Sigma"), ('Υ', "Upsilon"), ('Φ', "Phi"), ('Ψ', "Psi"), ('Ω', "Omega"),
];

/// Text as text. A character that LaTeX's basic fonts lack is written as its code point.
pub fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!(r"\{c}"),
        '\\' => r"\textbackslash{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '<' | '>' | '|' => format!(r"\ensuremath{{{c}}}"),
        '-' => "-{}".into(),
        '–' => "--".into(),
        ' '..='~' | 'À'..='ÿ' if !"ÐðÞþ".contains(c) => c.into(),
        _ => match GREEK.iter().find(|(letter, _)| *letter == c) {
            Some((_, command)) => format!(r"\ensuremath{{\{command}}}"),
            None => format!(r"\textrm{{[U+{:04X}]}}", u32::from(c)),
        },
    };
    text.chars().map(escape).collect()
}

pub fn math(expression: &Expr, notation: &Notation) -> String {
    format!("${}$", notation.expression(expression))
}

const KEY: &str = r"Here $\langle e \rangle = \max(0, e)$, and $[\varphi]$ is 1 where $\varphi$ holds and 0 elsewhere.";

const FUNCTION_KEY: &str = r"A quotient by 0 is 0, and so are $H_n$, $\lfloor \log_2 n \rfloor + 1$ and $\lfloor \sqrt{n} \rfloor$ for $n \le 0$.";

/// The conventions that the formulas of these theorems follow.
pub fn keys(all: &[&Evidence]) -> impl Iterator<Item = &'static str> + use<> {
    let has_functions = all.iter().any(|evidence| {
        let program = evidence.theorem().program();
        let mut expressions =
            program.places().flat_map(|place| program[place].operands()).chain(evidence.theorem().expressions());
        expressions.any(|expression| !expression.applications().is_empty())
    });
    [KEY].into_iter().chain(has_functions.then_some(FUNCTION_KEY))
}
