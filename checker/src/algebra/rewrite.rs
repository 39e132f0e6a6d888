//! Substitution, and resolving guards by what is known.

use super::terms::Built;
use super::{Atom, Facts, Few, Id, Ids, Terms};
use rustc_hash::FxHashMap;
use tickproof_certificate::syntax::Variable;

/// Rebuilds terms, each once: those in `done` are replaced, and guards that `facts` decide go.
struct Rewriter<'a> {
    terms: &'a mut Terms,
    facts: Option<&'a Facts>,
    done: FxHashMap<Id, Id>,
}

impl Rewriter<'_> {
    fn rewrite(&mut self, term: Id) -> Built {
        self.terms.budget().spend(1)?;
        if let Some(&result) = self.done.get(&term) {
            return Ok(result);
        }
        let result = match self.terms.atom(term) {
            Some(Atom::Variable(_)) => term,
            Some(&Atom::When([test, body])) => self.guarded(term, test, body)?,
            Some(Atom::Apply(application)) => {
                let rebuilt = application.clone().try_map(|&argument| self.rewrite(argument))?;
                self.terms.apply(rebuilt)?
            }
            None => self.polynomial(term)?,
        };
        self.done.insert(term, result);
        Ok(result)
    }

    fn guarded(&mut self, term: Id, test: Id, body: Id) -> Built {
        let new_test = self.rewrite(test)?;
        let verdict = match (self.terms.as_constant(new_test), self.facts) {
            (Some(value), _) => Some(!value.is_negative()),
            (None, Some(facts)) => facts.decide(self.terms, new_test)?,
            (None, None) => None,
        };
        if verdict == Some(false) {
            return Ok(self.terms.zero);
        }
        let new_body = self.rewrite(body)?;
        match verdict {
            Some(_) => Ok(new_body),
            None if (new_test, new_body) == (test, body) => Ok(term),
            None => self.terms.when(new_test, new_body),
        }
    }

    fn polynomial(&mut self, term: Id) -> Built {
        let mut products = Few::new();
        let mut changed = false;
        for (atoms, coefficient) in self.terms.polynomial(term).monomials() {
            let factors = atoms.iter().map(|&atom| self.rewrite(atom)).collect::<Built<Ids>>()?;
            changed |= factors != *atoms;
            products.push((coefficient.clone(), factors));
        }
        if changed { self.terms.sum(products) } else { Ok(term) }
    }
}

impl Terms {
    /// `term[variable / value]`.
    pub fn substitute(&mut self, term: Id, variable: &Variable, value: Id) -> Built {
        let variable = self.variable(variable)?;
        self.replace(term, [(variable, value)])
    }

    /// The term with each of these atoms replaced, all at once.
    pub fn replace(&mut self, term: Id, pairs: impl IntoIterator<Item = (Id, Id)>) -> Built {
        Rewriter { terms: self, facts: None, done: pairs.into_iter().collect() }.rewrite(term)
    }

    /// A term that equals `term` wherever the facts hold.
    pub fn resolve(&mut self, term: Id, facts: &Facts) -> Built {
        Rewriter { terms: self, facts: Some(facts), done: FxHashMap::default() }.rewrite(term)
    }
}
