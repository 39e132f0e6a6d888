//! Values and conditions.

use super::{Generator, Language};

const LINEAR: &[&str] = &["%v", "%v", "%c", "%v + %k", "%v - %k", "%v - %v", "%v + %v", "%k*%v", "%c - %v"];
#[rustfmt::skip]
const FUNCTIONS: &[&str] = &[
    "%v div 2", "(%v - %k) div %c", "%v div %v", "%v mod 3", "%v mod %v", "-%v mod -2", "min(%v, %l)", "max(%v, %c)",
    "abs(%v - %v)", "[%a]", "bits(%v)", "isqrt(%v)",
];
const CHANCES: &[&str] = &["1/2", "1/2", "1/3", "2/3", "1/4", "3/4", "0.9", "1/2", "1/3", "0.1", "0", "1"];
const VARYING_CHANCES: &[&str] =
    &["1/%v", "1 - 1/%v", "1/(abs(%v) + 1)", "%v/%v", "%v/4", "1/max(1, %v)", "(1/2)^%v", "1/(%v + 1)/2"];
const DRAWS: &[&str] = &["ber(%p)", "unif(0, %k)", "unif(-1, %k)", "unif(%c, 3)", "bin(%k, %p)", "hyper(5, %k, 2)"];
const NEW_DRAWS: &[&str] = &[
    "bin(%v, %p)",
    "any(0, %k)",
    "any(%c, %v)",
    "unif(ber(1/2), %v)",
    "bin(unif(-1, 2), %p)",
    "any(unif(0, 1), 1)",
    "any(unif(0, %v mod 3), %v)",
];
const ENDLESS_DRAWS: &[&str] = &["geo(%p)", "geo(%p)", "geo(1/2)", "any()"];
const COMPARISONS: &[&str] = &["%v %r %c", "%v %r %c", "%v %r %v", "%l %r %l"];

impl Generator {
    /// One of the templates, with each `%` code replaced: `%v` by a variable, `%k` by 1 to 3, `%c`
    /// by a small integer, `%p` by a probability, `%l` by an expression that is mostly linear, `%d`
    /// by a draw, `%r` by a comparison operator and `%a` by a comparison.
    pub(super) fn fill(&mut self, templates: &[&str]) -> String {
        let mut pieces = self.pick(templates).split('%');
        let mut text = pieces.next().unwrap_or_default().to_string();
        for (code, rest) in pieces.map(|piece| piece.split_at(1)) {
            text += &match code {
                "v" => self.pick(&self.names.clone()).into(),
                "k" => self.pick(&["1", "1", "2", "3"]).into(),
                "c" => self.pick(&["0", "0", "0", "1", "1", "2", "3", "5", "-1", "-2"]).into(),
                "p" => self.chance(),
                "l" => self.either(LINEAR, FUNCTIONS),
                "d" if self.language == Language::Sparing && self.one_in(12) => self.fill(ENDLESS_DRAWS),
                "d" => self.either(DRAWS, NEW_DRAWS),
                "r" => self.pick(&["<", "<=", ">", ">=", ">", "<", "==", "!="]).into(),
                _ => self.fill(COMPARISONS),
            };
            text += rest;
        }
        text
    }

    /// One of the old templates or, now and then, one of the richer ones.
    pub(super) fn either(&mut self, old: &[&str], new: &[&str]) -> String {
        if self.is_new() { self.fill(new) } else { self.fill(old) }
    }

    fn chance(&mut self) -> String {
        if self.has_parameter && self.one_in(2) {
            return self.fill(&["p", "p", "p", "1 - p", "p/2", "p*p"]);
        }
        self.either(CHANCES, VARYING_CHANCES)
    }

    pub(super) fn condition(&mut self) -> String {
        self.either(
            &["%a", "%a", "%a", "%a", "%a", "%a && %a", "%a || %a", "!(%a)", "%v*%v %r %c", "%v/2 %r %c"],
            &[
                "%d %r %c",
                "%v %r %v mod %v",
                "%a && unif(1, %v) %r 1",
                "%a || %d %r %v",
                "!(%d > 0 && %d > 0) || %d > 0",
                "[%a && %d > 0] == ber(1/2)",
            ],
        )
    }

    /// A condition that most stores meet.
    pub(super) fn assumption(&mut self) -> String {
        self.fill(&["%v >= 0", "%v >= 0", "%v >= -%k", "%v <= 5", "%v != %c", "%a"])
    }

    pub(super) fn assertion(&mut self) -> String {
        if self.one_in(8) { format!("[{}] ", self.assumption()) } else { String::new() }
    }

    #[rustfmt::skip]
    pub(super) fn expectation(&mut self) -> String {
        self.either(
            &[
                "%v", "%v", "%l", "%l", "1", "[%a]", "[%v == 0]", "%v*%v", "⟨%v⟩*⟨%l⟩", "%v^2", "max(%v, %l)",
                "min(%v, %k)", "[%a]*%v + 1/2",
            ],
            &["H(%v)", "2^%v", "(1/2)^%v", "1/%v", "bits(%v)"],
        )
    }
}
