//! From polynomials back to expressions: small parts in place, large ones by name.

use std::collections::HashMap;
use std::rc::Rc;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Factored, Guarded, Key, Names, Naming, Poly, Q, Sense, Test};
use tickproof_certificate::syntax::{Comparison, Condition, Expr, Variable};

/// A factor with more symbols than this is named.
const LARGEST_FACTOR: usize = 30;
/// A term with more monomials than this is named.
const MOST_MONOMIALS: usize = 12;
/// Where nothing may be named, a term with more symbols than this is not written at all.
const LARGEST_IN_FULL: usize = 120;

/// Writes terms. In what it writes, `Expr::Reference(k)` is `definitions[k]`.
pub struct Writer {
    pub names: Names,
    pub definitions: Vec<Expr>,
    numbers: HashMap<Key, usize>,
}

/// How the algebra's printer is to write the parts of one term.
struct Parts<'w> {
    writer: &'w mut Writer,
    names_large_parts: bool,
}

impl Writer {
    pub fn new(names: Names) -> Self {
        Writer { names, definitions: Vec::new(), numbers: HashMap::new() }
    }

    pub fn expression(&mut self, term: &Poly) -> Expr {
        read_back(&Parts { writer: self, names_large_parts: true }.inner(term))
    }

    /// The shortest expression of the same value, unless that is too long to read. Locals are called as their
    /// procedure calls them, unless a name could then mean two things.
    pub fn shortest(&self, term: &Poly) -> Option<Expr> {
        let mut text = (term.size() <= LARGEST_IN_FULL).then(|| Factored::new(&self.names).inner(term))?;
        let names: Vec<_> = term.variables().into_iter().map(|variable| self.names.name(variable).name()).collect();
        let locals: Vec<_> = names.iter().filter_map(|name| name.split_once('.')).collect();
        if let Some((procedure, _)) = locals.first()
            && locals.iter().all(|(owner, local)| owner == procedure && !names.contains(local) && !local.contains('@'))
        {
            text = text.replace(&format!("{procedure}."), "");
        }
        Some(read_back(&text))
    }

    /// The condition that each test holds, without tests that others imply at sight.
    pub fn all(&mut self, tests: &[Test]) -> Condition {
        Parts { writer: self, names_large_parts: true }.conjunction(tests)
    }

    /// Likewise with no part named, unless that is too long to read.
    pub fn all_in_full(&mut self, tests: &[Test]) -> Option<Condition> {
        let is_short = tests.iter().all(|test| test.form.size() <= LARGEST_IN_FULL);
        is_short.then(|| Parts { writer: self, names_large_parts: false }.conjunction(tests))
    }
}

/// The parser refuses what the algebra prints only if that is beyond a limit. Then the whole
/// presentation is given up, so the ellipsis is never shown.
fn read_back(text: &str) -> Expr {
    Expr::parse_term(text).unwrap_or_else(|_| {
        work::abandon();
        Expr::Variable(Variable::new("…"))
    })
}

impl Parts<'_> {
    fn named(&mut self, key: Key, define: impl FnOnce(&mut Self) -> String) -> String {
        if !self.writer.numbers.contains_key(&key) {
            let definition = read_back(&define(self));
            self.writer.numbers.insert(key, self.writer.definitions.len());
            self.writer.definitions.push(definition);
        }
        format!("${}", self.writer.numbers[&key])
    }

    /// The guarded term as ± a norm, if its test is that the body, or its opposite, is not negative.
    fn norm(&mut self, guarded: &Guarded) -> Option<String> {
        let test = Test::new(&guarded.margin);
        let tests_sign =
            |body: &Poly| test == Test::new(body) || (body.is_integer() && test == Test::new(&body.shift(-1)));
        let opposite = -&guarded.body;
        if tests_sign(&guarded.body) {
            Some(format!("max(0, {})", self.inner(&guarded.body)))
        } else if tests_sign(&opposite) {
            Some(format!("(-max(0, {}))", self.inner(&opposite)))
        } else {
            None
        }
    }

    fn conjunction(&mut self, tests: &[Test]) -> Condition {
        let mut strongest: Vec<&Test> = Vec::new();
        for test in tests {
            if !strongest.iter().any(|known| known.implies(test)) {
                strongest.retain(|known| !test.implies(known));
                strongest.push(test);
            }
        }
        let mut parts = Vec::new();
        for test in &strongest {
            if let Some(margin) = test.strict_margin() {
                parts.push(read_back(&self.inner(&margin)).is(Comparison::Greater, Expr::integer(0)));
                continue;
            }
            let meets = |other: &&Test| other.key == test.key && other.sense != test.sense && other.bound == test.bound;
            let is_equality = strongest.iter().any(meets);
            if (!is_equality || test.sense == Sense::AtLeast)
                && let Expr::Bracket(part) = read_back(&format!("[{}]", self.comparison(test, is_equality)))
            {
                parts.push(*part);
            }
        }
        match parts.len() {
            0 => Condition::Constant(true),
            1 => parts.remove(0),
            _ => Condition::And(parts),
        }
    }
}

impl Naming for Parts<'_> {
    fn names(&self) -> &Names {
        &self.writer.names
    }

    fn reference(&mut self, guarded: &Rc<Guarded>) -> Option<String> {
        if !self.names_large_parts || guarded.size <= LARGEST_FACTOR {
            return self.norm(guarded);
        }
        Some(self.named(guarded.key, |parts| parts.norm(guarded).unwrap_or_else(|| parts.guarded(guarded, &Q::ONE))))
    }

    fn inner(&mut self, poly: &Poly) -> String {
        if self.names_large_parts && poly.terms().len() > MOST_MONOMIALS {
            return self.named(poly.key(), |parts| parts.sum(poly));
        }
        match poly.as_extremum() {
            Some((Sense::AtLeast, a, b)) => format!("max({}, {})", self.inner(&a), self.inner(&b)),
            Some((Sense::AtMost, a, b)) => format!("min({}, {})", self.inner(&a), self.inner(&b)),
            None => self.sum(poly),
        }
    }
}
