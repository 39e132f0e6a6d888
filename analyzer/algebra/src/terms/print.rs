//! Polynomials as text that parses back to the same normal form.

use super::{Applied, Factor, Function, Guarded, Monomial, Names, Poly, Q, Sense, Test};
use crate::budget::work;
use smallvec::SmallVec;
use std::cmp::Reverse;
use std::rc::Rc;

/// How to write the parts of a polynomial: in full, or as references to a table.
pub trait Naming {
    /// The names of the variables.
    fn names(&self) -> &Names;

    /// A name for the guarded term, if it is not to be written out in place.
    fn reference(&mut self, guarded: &Rc<Guarded>) -> Option<String>;

    /// The text of a guarded term's body or margin.
    fn inner(&mut self, poly: &Poly) -> String;

    /// Whether the text need only equal the term, and may read back as another normal form.
    fn may_reword(&self) -> bool {
        false
    }

    /// The polynomial as a sum, highest degree first, and not starting with a minus if it need not.
    fn sum(&mut self, poly: &Poly) -> String {
        let mut terms: Vec<_> = poly.terms().iter().collect();
        terms.sort_by_cached_key(|(monomial, _)| {
            let variables: SmallVec<[_; 8]> = monomial.iter().flat_map(Factor::variables).copied().take(8).collect();
            (Reverse(monomial.iter().map(Factor::degree).sum::<usize>()), monomial.is_empty(), variables)
        });
        if let Some(first) = terms.iter().position(|(_, coefficient)| coefficient.is_positive()) {
            terms[..=first].rotate_right(1);
        }
        let mut text = String::new();
        for (monomial, coefficient) in terms {
            let product = self.product(monomial, &coefficient.abs());
            text += match (text.is_empty(), coefficient.is_negative()) {
                // A sign would bind to the bracket alone.
                (true, true) if product.starts_with('[') => "0 - ",
                (true, true) => "-",
                (true, false) => "",
                (false, true) => " - ",
                (false, false) => " + ",
            };
            text += &product;
        }
        work::spend(text.len() / 8);
        if text.is_empty() { "0".into() } else { text }
    }

    /// A monomial and its positive coefficient.
    fn product(&mut self, monomial: &Monomial, coefficient: &Q) -> String {
        if let [Factor::Guarded(guarded)] = &monomial[..]
            && !guarded.is_norm
            && coefficient.to_i64().is_none()
            && has_several_terms(&guarded.body)
            && self.reference(guarded).is_none()
            && !(self.may_reword() && is_product(&self.inner(&guarded.body.scale(coefficient))))
        {
            // A fraction reads better beside the terms than as a common factor of large numbers.
            return self.guarded(guarded, coefficient);
        }
        self.multiple(monomial, coefficient, None)
    }

    /// The product, with one more factor if that is given, as text. A bracket guards all that is to its right,
    /// so only the last factor may have a bare one.
    fn multiple(&mut self, monomial: &Monomial, coefficient: &Q, mut extra: Option<String>) -> String {
        let (mut plain, mut bracketed) = (Vec::new(), Vec::new());
        let mut divisors = String::new();
        let mut powers: Vec<_> = monomial.chunk_by(Factor::eq).collect();
        powers.sort_by_key(|power| (power[0].applied().is_some(), power[0].variables()));
        for power in powers {
            if let Some(reciprocal) = power[0].applied().filter(|applied| applied.function == Function::Reciprocal) {
                divisors += &format!("/{}", self.divisor(&reciprocal.arguments[0]));
                divisors.extend((power.len() > 1).then(|| format!("^{}", power.len())));
                continue;
            }
            plain.extend(extra.take_if(|_| power[0].applied().is_some()));
            let text = match &power[0] {
                Factor::Var(variable) => self.names().name(*variable).name().into(),
                Factor::Guarded(guarded) => self.reference(guarded).unwrap_or_else(|| self.guarded(guarded, &Q::ONE)),
                Factor::Applied(applied) if applied.function == Function::Power && power.len() > 1 => {
                    format!("({})", self.application(applied))
                }
                Factor::Applied(applied) => self.application(applied),
                Factor::Unknown(unknown) => format!("?{}", unknown.0),
            };
            match (power.len(), text.starts_with('[')) {
                (1, false) => plain.push(text),
                (1, true) => bracketed.push(text),
                (exponent, false) => plain.push(format!("{text}^{exponent}")),
                (exponent, true) => plain.push(format!("({text})^{exponent}")),
            }
        }
        plain.extend(extra);
        if !coefficient.is_one() || plain.is_empty() && (bracketed.is_empty() || !divisors.is_empty()) {
            plain.insert(0, coefficient.to_string());
        }
        if let Some(dividend) = plain.last_mut() {
            *dividend += &divisors;
        }
        let last = bracketed.pop();
        // In parentheses a lone bracket would still be a bracket; a product is not.
        plain.extend(
            bracketed.iter().map(|text| if text.ends_with(']') { format!("({text}*1)") } else { format!("({text})") }),
        );
        plain.extend(last);
        plain.join("*")
    }

    /// The application, as a factor of a product.
    fn application(&mut self, applied: &Applied) -> String {
        work::checkpoint();
        let first = &applied.arguments[0];
        let last = &applied.arguments[applied.arguments.len() - 1];
        match applied.function {
            Function::Quotient => format!("({} div {})", self.primary(first), self.primary(last)),
            Function::Reciprocal => format!("1/{}", self.divisor(first)),
            Function::Harmonic => format!("H({})", self.argument(first)),
            Function::Bits => format!("bits({})", self.argument(first)),
            Function::Root => format!("isqrt({})", self.argument(first)),
            Function::Power => format!("{}^{}", self.primary(first), self.primary(last)),
            Function::Denominator => format!("den({})", self.argument(first)),
        }
    }

    /// The polynomial where it needs no parentheses.
    fn argument(&mut self, poly: &Poly) -> String {
        let text = self.inner(poly);
        match text.strip_prefix('(').filter(|_| is_primary(&text)) {
            Some(opened) => opened[..opened.len() - 1].into(),
            None => text,
        }
    }

    /// The polynomial as an operand that binds most tightly.
    fn primary(&mut self, poly: &Poly) -> String {
        let text = self.inner(poly);
        if is_primary(&text) { text } else { format!("({text})") }
    }

    /// The parser takes a divisor that is a product apart, so one that is to stay whole is written as a sum.
    fn divisor(&mut self, poly: &Poly) -> String {
        let text = self.inner(poly);
        match poly.terms() {
            _ if is_primary(&text) => text,
            [(monomial, Q::Small(1, 1))]
                if matches!(&monomial[..], [Factor::Applied(_)]) && !text.starts_with("1/") =>
            {
                format!("({text})")
            }
            [_] => format!("({text} + 0)"),
            _ => format!("({text})"),
        }
    }

    /// The guarded term times a positive scale, which must be 1 for a norm.
    fn guarded(&mut self, guarded: &Guarded, scale: &Q) -> String {
        work::checkpoint();
        if guarded.is_norm {
            return format!("max(0, {})", self.argument(&guarded.body));
        }
        let (mut tests, mut body) = (vec![guard_test(guarded)], &guarded.body);
        while let [(monomial, Q::Small(1, 1))] = body.terms()
            && let [Factor::Guarded(inner)] = &monomial[..]
            && !inner.is_norm
            && self.reference(inner).is_none()
        {
            tests.push(guard_test(inner));
            body = &inner.body;
        }
        let (mut conditions, mut tests) = (Vec::new(), tests.iter().peekable());
        while let Some(test) = tests.next() {
            let equality = tests.next_if(|next| next.margin() == -&test.margin()).is_some();
            conditions.push(self.comparison(test, equality));
        }
        let (condition, text) = (conditions.join(" && "), self.inner(&body.scale(scale)));
        match text.as_str() {
            "1" => format!("[{condition}]"),
            _ if is_product(&text) => format!("[{condition}]*{text}"),
            _ => format!("[{condition}]*({text})"),
        }
    }

    /// The test with its positive terms on one side and its negative terms on the other.
    fn comparison(&mut self, test: &Test, equality: bool) -> String {
        let margin = test.margin();
        let (margin, strict) = match test.strict_margin().filter(|_| self.may_reword()) {
            _ if equality => (margin, false),
            Some(positive) => (positive, true),
            None if test.is_discrete() && margin.split_constant().0 == Q::from(-1) => (margin.shift(1), true),
            None => (margin, false),
        };
        let (constant, rest) = margin.split_constant();
        let (large, small) = Poly::from_iter(rest.iter().cloned()).partition(|_, c| c.is_positive());
        if large.is_zero() && !equality {
            return format!("{} {} {constant}", self.inner(&-&small), if strict { "<" } else { "<=" });
        }
        let small = -&(&small + &constant.into());
        let operator = if equality {
            "=="
        } else if strict {
            ">"
        } else {
            ">="
        };
        format!("{} {operator} {}", self.inner(&large), self.inner(&small))
    }
}

fn guard_test(guarded: &Guarded) -> Test {
    guarded.test.clone().unwrap_or_else(|| Test::new(&guarded.margin))
}

/// Whether it is a sum, perhaps under guards.
fn has_several_terms(poly: &Poly) -> bool {
    match poly.terms() {
        [(monomial, _)] => {
            matches!(&monomial[..], [Factor::Guarded(inner)] if !inner.is_norm && has_several_terms(&inner.body))
        }
        _ => true,
    }
}

/// Whether the text has no `+` or `-` outside parentheses and brackets.
pub(super) fn is_product(text: &str) -> bool {
    let mut depth = 0;
    text.chars().all(|symbol| {
        depth += i32::from("([".contains(symbol)) - i32::from(")]".contains(symbol));
        depth > 0 || !"+-".contains(symbol)
    })
}

/// Whether the text is a name, a natural number, a call of a function, or wholly in parentheses.
fn is_primary(text: &str) -> bool {
    let mut depth = 0;
    text.chars().all(|symbol| {
        depth += i32::from("([".contains(symbol)) - i32::from(")]".contains(symbol));
        depth > 0 || !"+-*/^ ".contains(symbol)
    })
}

/// Writes everything in place, for people to read.
pub struct Inline<'n>(pub &'n Names);

impl Naming for Inline<'_> {
    fn may_reword(&self) -> bool {
        true
    }

    fn names(&self) -> &Names {
        self.0
    }

    fn reference(&mut self, _: &Rc<Guarded>) -> Option<String> {
        None
    }

    fn inner(&mut self, poly: &Poly) -> String {
        match poly.as_extremum() {
            Some((Sense::AtLeast, a, b)) => format!("max({}, {})", self.inner(&a), self.inner(&b)),
            Some((Sense::AtMost, a, b)) => format!("min({}, {})", self.inner(&a), self.inner(&b)),
            None => self.sum(poly),
        }
    }
}
