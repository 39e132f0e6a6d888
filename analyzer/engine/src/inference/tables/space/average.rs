//! The mean of the ways in which a run may go on.

use super::graph::{Node, NodeId};
use super::state::Value;
use tickproof_algebra::terms::{Poly, Q};

/// A [`Node::Average`] in the making.
pub struct Average {
    paid: Q,
    paid_terms: Vec<Poly>,
    pub next: Vec<(Q, NodeId)>,
}

impl Average {
    pub fn new() -> Average {
        Average { paid: Q::ZERO, paid_terms: Vec::new(), next: Vec::new() }
    }

    pub fn pay(&mut self, chance: &Q, amount: Value) {
        match amount {
            Value::Number(amount) => self.paid = &self.paid + &(chance * &amount),
            Value::Term(amount) => self.paid_terms.push(amount.scale(chance)),
        }
    }

    pub fn finished(mut self) -> Node {
        self.next.sort_by_key(|way| way.1);
        let merged = |ways: &[(Q, NodeId)]| (ways.iter().fold(Q::ZERO, |sum, way| &sum + &way.0), ways[0].1);
        let next = self.next.chunk_by(|a, b| a.1 == b.1).map(merged).collect();
        Node::Average { paid: self.paid_terms.into_iter().chain([self.paid.into()]).sum(), next }
    }
}
