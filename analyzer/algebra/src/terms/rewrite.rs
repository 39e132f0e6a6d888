//! Substitution, evaluation and the resolution of guards.

use super::buffer::Terms;
use super::{Applied, Factor, Guarded, Key, Monomial, Poly, Q, Test, Var};
use crate::budget::work;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::rc::Rc;

/// A change to apply throughout a polynomial.
trait Change {
    /// The number that takes a factor's place.
    fn value(&self, _factor: &Factor) -> Option<Q> {
        None
    }

    /// The term that takes a factor's place.
    fn replace(&self, _factor: &Factor) -> Option<Poly> {
        None
    }

    /// Whether anything inside the guarded term or the application can change.
    fn reaches(&self, _atom: &Factor) -> bool {
        true
    }

    /// What an application becomes with these arguments, if not its normal form.
    fn apply(&self, _applied: &Applied, _arguments: &[Poly]) -> Option<Poly> {
        None
    }

    /// The truth of a guard, if it is to be resolved.
    fn decide(&self, _guarded: &Guarded) -> Option<bool> {
        None
    }
}

struct Rewriter<C> {
    change: C,
    done: Done,
}

/// What each atom has become. Most terms have so few that a table would cost more than it saves.
#[derive(Default)]
struct Done {
    first: SmallVec<[(Key, Option<Poly>); 8]>,
    rest: FxHashMap<Key, Option<Poly>>,
}

impl Done {
    fn get(&self, key: &Key) -> Option<&Option<Poly>> {
        self.first.iter().find(|(known, _)| known == key).map(|(_, result)| result).or_else(|| self.rest.get(key))
    }

    fn insert(&mut self, key: Key, result: Option<Poly>) {
        if self.first.len() < self.first.inline_size() {
            self.first.push((key, result));
        } else {
            self.rest.insert(key, result);
        }
    }
}

fn rewrite(poly: &Poly, change: impl Change) -> Poly {
    Rewriter { change, done: Done::default() }.poly(poly).unwrap_or_else(|| poly.clone())
}

/// A term after the change: what is left of it, times what its other factors have become.
struct Changed {
    kept: Monomial,
    coefficient: Q,
    product: Option<Poly>,
}

/// What a factor becomes.
enum Image {
    Number(Q),
    Term(Poly),
}

/// Each method gives `None` where nothing changes.
impl<C: Change> Rewriter<C> {
    fn poly(&mut self, poly: &Poly) -> Option<Poly> {
        let mut terms: Option<Terms> = None;
        work::spend(poly.terms().len());
        for (index, term) in poly.terms().iter().enumerate() {
            let Some(Changed { kept, coefficient, product }) = self.term(term) else {
                terms.iter_mut().for_each(|terms| terms.push(term.clone()));
                continue;
            };
            let terms = terms.get_or_insert_with(|| {
                let mut earlier = Terms::new();
                earlier.extend_from_slice(&poly.terms()[..index]);
                earlier
            });
            match product {
                _ if coefficient.is_zero() => {}
                Some(product) => product.multiply_into(terms, &kept, &coefficient),
                None => terms.push((kept, coefficient)),
            }
        }
        terms.map(Terms::sum)
    }

    fn term(&mut self, (monomial, coefficient): &(Monomial, Q)) -> Option<Changed> {
        let mut changed: Option<Changed> = None;
        for (index, factor) in monomial.iter().enumerate() {
            let Some(image) = self.factor(factor) else {
                changed.iter_mut().for_each(|changed| changed.kept.push(factor.clone()));
                continue;
            };
            let changed = changed.get_or_insert_with(|| Changed {
                kept: monomial[..index].into(),
                coefficient: coefficient.clone(),
                product: None,
            });
            work::spend(1);
            match (image, &changed.product) {
                (Image::Number(number), _) => changed.coefficient = &changed.coefficient * &number,
                (Image::Term(term), None) => changed.product = Some(term),
                (Image::Term(term), Some(product)) => changed.product = Some(product * &term),
            }
            if changed.coefficient.is_zero() {
                break;
            }
        }
        changed
    }

    fn factor(&mut self, factor: &Factor) -> Option<Image> {
        if let Some(number) = self.change.value(factor) {
            return Some(Image::Number(number));
        }
        let term = self.change.replace(factor).or_else(|| self.inside(factor))?;
        Some(term.as_constant().map_or(Image::Term(term), Image::Number))
    }

    fn inside(&mut self, factor: &Factor) -> Option<Poly> {
        match factor {
            Factor::Guarded(guarded) if self.change.reaches(factor) => self.guarded(guarded),
            Factor::Applied(applied) if self.change.reaches(factor) => self.applied(applied),
            _ => None,
        }
    }

    fn applied(&mut self, applied: &Applied) -> Option<Poly> {
        work::checkpoint();
        if let Some(done) = self.done.get(&applied.key) {
            return done.clone();
        }
        let arguments: Vec<_> = applied.arguments.iter().map(|old| self.poly(old).unwrap_or(old.clone())).collect();
        let rebuilt = || (arguments != applied.arguments).then(|| applied.function.of(&arguments));
        let result = self.change.apply(applied, &arguments).or_else(rebuilt);
        self.done.insert(applied.key, result.clone());
        result
    }

    fn guarded(&mut self, guarded: &Rc<Guarded>) -> Option<Poly> {
        work::checkpoint();
        if let Some(done) = self.done.get(&guarded.key) {
            return done.clone();
        }
        let result = match self.change.decide(guarded) {
            Some(false) => Some(Poly::zero()),
            Some(true) => Some(self.poly(&guarded.body).unwrap_or_else(|| guarded.body.clone())),
            None => self.undecided(guarded),
        };
        self.done.insert(guarded.key, result.clone());
        result
    }

    fn undecided(&mut self, guarded: &Guarded) -> Option<Poly> {
        let Some(margin) = self.poly(&guarded.margin) else {
            return Some(self.poly(&guarded.body)?.under_guard_of(guarded));
        };
        if margin.as_constant().is_some_and(|value| value.is_negative()) {
            return Some(Poly::zero());
        }
        let body = self.poly(&guarded.body).unwrap_or_else(|| guarded.body.clone());
        let result = body.when(&margin);
        // A margin that has just become plain may now be decided.
        match (result.terms(), &guarded.test) {
            ([(monomial, _)], None) if margin.as_constant().is_none() => {
                match monomial.first().and_then(Factor::guarded).and_then(|new| self.change.decide(new)) {
                    Some(true) => Some(body),
                    Some(false) => Some(Poly::zero()),
                    None => Some(result),
                }
            }
            _ => Some(result),
        }
    }
}

struct Substitution<'a>(&'a [(Var, Poly)]);

impl Change for Substitution<'_> {
    fn replace(&self, factor: &Factor) -> Option<Poly> {
        self.0.iter().find(|(variable, _)| *factor == Factor::Var(*variable)).map(|(_, value)| value.clone())
    }

    fn reaches(&self, atom: &Factor) -> bool {
        self.0.iter().any(|(variable, _)| atom.variables().binary_search(variable).is_ok())
    }
}

struct Replacement<'a>(Key, &'a Poly);

impl Change for Replacement<'_> {
    fn replace(&self, factor: &Factor) -> Option<Poly> {
        let key = factor.guarded().map(|guarded| guarded.key).or(factor.applied().map(|applied| applied.key))?;
        (key == self.0).then(|| self.1.clone())
    }
}

struct Instantiation<'a>(&'a [Q]);

impl Change for Instantiation<'_> {
    fn value(&self, factor: &Factor) -> Option<Q> {
        let Factor::Unknown(unknown) = factor else { return None };
        Some(self.0[unknown.0 as usize].clone())
    }

    fn reaches(&self, atom: &Factor) -> bool {
        atom.has_unknowns()
    }
}

struct Evaluation<F>(F);

impl<F: Fn(Var) -> Q> Change for Evaluation<F> {
    fn value(&self, factor: &Factor) -> Option<Q> {
        let Factor::Var(variable) = factor else { return None };
        Some(self.0(*variable))
    }
}

struct Estimation<F>(Evaluation<F>);

impl<F: Fn(Var) -> Q> Change for Estimation<F> {
    fn value(&self, factor: &Factor) -> Option<Q> {
        self.0.value(factor)
    }

    fn apply(&self, applied: &Applied, arguments: &[Poly]) -> Option<Poly> {
        let constants: Option<Vec<Q>> = arguments.iter().map(Poly::as_constant).collect();
        Some(applied.function.estimate(&constants?).into())
    }
}

struct Resolution<F>(F);

impl<F: Fn(&Guarded) -> Option<bool>> Change for Resolution<F> {
    fn reaches(&self, atom: &Factor) -> bool {
        atom.has_guards()
    }

    fn decide(&self, guarded: &Guarded) -> Option<bool> {
        self.0(guarded)
    }
}

impl Poly {
    /// This with `value` for the variable.
    pub fn substitute(&self, variable: Var, value: &Poly) -> Poly {
        self.substitute_all(&[(variable, value.clone())])
    }

    /// Substitutes for several variables at once.
    pub fn substitute_all(&self, values: &[(Var, Poly)]) -> Poly {
        if values.is_empty() { self.clone() } else { rewrite(self, Substitution(values)) }
    }

    /// Substitutes for one guarded term.
    pub fn replace_guarded(&self, key: Key, value: &Poly) -> Poly {
        rewrite(self, Replacement(key, value))
    }

    /// Substitutes for one application, as the proof node `replace` does.
    pub fn replace_applied(&self, applied: &Applied, value: &Poly) -> Poly {
        rewrite(self, Replacement(applied.key, value))
    }

    /// Gives each unknown its value.
    pub fn instantiate(&self, values: &[Q]) -> Poly {
        rewrite(self, Instantiation(values))
    }

    /// Gives each variable its value. What is left is a constant, or a term in the unknowns and in
    /// applications whose values are too long to write out.
    pub fn evaluate(&self, value: impl Fn(Var) -> Q) -> Poly {
        rewrite(self, Evaluation(value))
    }

    /// Like [`Poly::evaluate`], with a short number nearby for each long value. For heuristics only.
    pub fn estimate(&self, value: impl Fn(Var) -> Q) -> Poly {
        rewrite(self, Estimation(Evaluation(value)))
    }

    /// Removes the guards whose tests `decide` knows the truth of.
    pub fn resolve(&self, decide: impl Fn(&Test) -> Option<bool>) -> Poly {
        rewrite(self, Resolution(|guarded: &Guarded| guarded.test.as_ref().and_then(&decide)))
    }

    /// Takes the guard of one guarded term to have the given truth.
    pub fn suppose(&self, key: Key, truth: bool) -> Poly {
        rewrite(self, Resolution(|guarded: &Guarded| (guarded.key == key).then_some(truth)))
    }

    /// What it is where the test holds, as far as that test alone tells.
    pub fn cofactor(&self, known: &Test) -> Poly {
        self.resolve(|test| known.decide(test))
    }
}
