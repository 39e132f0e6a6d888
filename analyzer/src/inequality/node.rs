//! The nodes of a proof of an inequality.

use crate::algebra::Poly;

/// A node of a proof, in the certificate's prefix order.
#[derive(Clone, Debug)]
pub enum Node {
    Split(Poly),
    Lemma(Poly),
    Sum(Vec<Product>),
    Absurd(Vec<Product>),
}

/// A weight times facts of the case.
#[derive(Clone, Debug)]
pub struct Product {
    pub weight: Poly,
    pub facts: Vec<Poly>,
}
