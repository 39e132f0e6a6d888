//! The nodes of a proof of an inequality.

use crate::algebra::Poly;
use tickproof_certificate::Law;

/// A node of a proof, in the certificate's prefix order.
#[derive(Clone, Debug)]
pub enum Node {
    Split(Poly),
    Lemma(Poly),
    /// A law, with its arguments.
    Law(Law, Vec<Poly>),
    Replace {
        atom: Poly,
        by: Poly,
    },
    Sum(Vec<Product>),
    Absurd(Vec<Product>),
}

/// A weight times facts of the case.
#[derive(Clone, Debug)]
pub struct Product {
    pub weight: Poly,
    pub facts: Vec<Poly>,
}
