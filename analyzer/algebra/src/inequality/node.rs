//! The nodes of a proof of an inequality.

use crate::terms::Poly;
use tickproof_certificate::Law;

/// A node of a proof, in the certificate's prefix order.
#[derive(Clone, Debug)]
pub enum Node {
    /// The case where the term is at least 0, and then the other.
    Split(Poly),
    /// The proof that the term is at least 0, and then the goal's with that known.
    Lemma(Poly),
    /// A law, with its arguments.
    Law(Law, Vec<Poly>),
    /// The goal with an atom rewritten.
    Replace {
        /// What goes.
        atom: Poly,
        /// What is known to equal it.
        by: Poly,
    },
    /// The goal is the sum of these.
    Sum(Vec<Product>),
    /// These add up to a negative constant, so the case is empty.
    Absurd(Vec<Product>),
}

/// A weight times facts of the case.
#[derive(Clone, Debug)]
pub struct Product {
    /// Evidently non-negative, unless a fact is known to be 0.
    pub weight: Poly,
    /// Terms that are known to be at least 0.
    pub facts: Vec<Poly>,
}

impl Product {
    /// The product of the facts alone.
    pub fn of(facts: impl IntoIterator<Item = Poly>) -> Product {
        Product { weight: Poly::one(), facts: facts.into_iter().collect() }
    }
}

impl Node {
    /// The terms that it writes.
    pub fn terms(&self) -> Vec<&Poly> {
        match self {
            Node::Split(term) | Node::Lemma(term) => vec![term],
            Node::Law(_, arguments) => arguments.iter().collect(),
            Node::Replace { atom, by } => vec![atom, by],
            Node::Sum(products) | Node::Absurd(products) => {
                products.iter().flat_map(|product| product.facts.iter().chain([&product.weight])).collect()
            }
        }
    }

    /// The node with each of its terms changed.
    pub fn map(self, change: impl Fn(&Poly) -> Poly) -> Node {
        let each = |terms: &[Poly]| terms.iter().map(&change).collect();
        let products = |products: Vec<Product>| {
            products.iter().map(|old| Product { weight: change(&old.weight), facts: each(&old.facts) }).collect()
        };
        match self {
            Node::Split(test) => Node::Split(change(&test)),
            Node::Lemma(lemma) => Node::Lemma(change(&lemma)),
            Node::Law(law, arguments) => Node::Law(law, each(&arguments)),
            Node::Replace { atom, by } => Node::Replace { atom: change(&atom), by: change(&by) },
            Node::Sum(old) => Node::Sum(products(old)),
            Node::Absurd(old) => Node::Absurd(products(old)),
        }
    }
}
