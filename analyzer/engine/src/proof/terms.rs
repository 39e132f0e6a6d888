//! The certificate's table of shared terms.

use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::rc::Rc;
use tickproof_algebra::inequality::Node;
use tickproof_algebra::terms::{Guarded, Key, Names, Naming, Poly, Q};
use tickproof_certificate::{Product, Proof, ProofNode, Term};

/// A text of at most this length is written in place; a reference would save too little.
const SHORT: usize = 12;
/// A sum of at least this many terms may be written as a change to a recent one.
const LONG_SUM: usize = 6;

pub struct TermTable<'n> {
    names: &'n Names,
    pub entries: Vec<Term>,
    written: FxHashMap<Key, String>,
    recent: VecDeque<(Poly, String)>,
}

impl<'n> TermTable<'n> {
    pub fn new(names: &'n Names) -> Self {
        TermTable { names, entries: Vec::new(), written: FxHashMap::default(), recent: VecDeque::new() }
    }

    pub fn term(&mut self, poly: &Poly) -> Term {
        Term(self.inner(poly))
    }

    /// The term with no reference in it.
    pub fn unshared(&self, poly: &Poly) -> Term {
        Term(Unshared(self.names).sum(poly))
    }

    pub fn proof(&mut self, nodes: &[Node]) -> Proof {
        let mut written = Vec::new();
        for node in nodes {
            written.push(match node {
                Node::Split(test) => ProofNode::Split(self.term(test)),
                Node::Lemma(lemma) => ProofNode::Lemma(self.term(lemma)),
                Node::Law(name, arguments) => {
                    ProofNode::Law { name: *name, arguments: arguments.iter().map(|term| self.term(term)).collect() }
                }
                Node::Replace { atom, by } => ProofNode::Replace { atom: self.term(atom), by: self.term(by) },
                Node::Sum(products) => ProofNode::Sum(self.products(products)),
                Node::Absurd(products) => ProofNode::Absurd(self.products(products)),
            });
        }
        Proof(written)
    }

    fn products(&mut self, products: &[tickproof_algebra::inequality::Product]) -> Vec<Product> {
        let written = products.iter().map(|product| Product {
            weight: product
                .weight
                .as_constant()
                .map_or_else(|| self.term(&product.weight), |number| Term(number.to_string())),
            facts: product.facts.iter().map(|fact| self.term(fact)).collect(),
        });
        written.collect()
    }

    fn enter(&mut self, text: String) -> String {
        self.entries.push(Term(text));
        format!("${}", self.entries.len() - 1)
    }

    /// A long sum as a recent one plus a few terms. This keeps long programs' certificates linear.
    fn as_change(&mut self, poly: &Poly) -> Option<String> {
        let changes = self.recent.iter().map(|(base, name)| (poly - base, name.clone()));
        let (change, base) = changes.min_by_key(|(change, _)| change.terms().len())?;
        (2 * change.terms().len() < poly.terms().len()).then(|| format!("{base} + {}", self.sum(&change)))
    }
}

impl Naming for TermTable<'_> {
    fn names(&self) -> &Names {
        self.names
    }

    fn reference(&mut self, guarded: &Rc<Guarded>) -> Option<String> {
        if !self.written.contains_key(&guarded.key) {
            let text = self.guarded(guarded, &Q::ONE);
            let name = self.enter(text);
            self.written.insert(guarded.key, name);
        }
        self.written.get(&guarded.key).cloned()
    }

    fn inner(&mut self, poly: &Poly) -> String {
        let key = poly.key();
        if let Some(text) = self.written.get(&key) {
            return text.clone();
        }

        let is_long = poly.terms().len() >= LONG_SUM;
        let text = is_long.then(|| self.as_change(poly)).flatten().unwrap_or_else(|| self.sum(poly));
        let text = if text.len() <= SHORT && !is_long { text } else { self.enter(text) };
        if is_long {
            self.recent.push_front((poly.clone(), text.clone()));
            self.recent.truncate(4);
        }
        self.written.insert(key, text.clone());
        text
    }
}

struct Unshared<'n>(&'n Names);

impl Naming for Unshared<'_> {
    fn names(&self) -> &Names {
        self.0
    }

    fn reference(&mut self, _: &Rc<Guarded>) -> Option<String> {
        None
    }

    fn inner(&mut self, poly: &Poly) -> String {
        self.sum(poly)
    }
}
