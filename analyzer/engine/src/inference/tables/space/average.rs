//! The mean of the ways in which a run may go on.

use super::graph::{Node, NodeId};
use super::state::Value;
use smallvec::SmallVec;
use tickproof_algebra::terms::{Poly, Q};

/// A [`Node::Average`] in the making.
pub struct Average {
    paid: Q,
    paid_terms: Vec<Poly>,
    pub next: SmallVec<[(Q, NodeId); 8]>,
}

impl Average {
    pub fn new() -> Average {
        Average { paid: Q::ZERO, paid_terms: Vec::new(), next: SmallVec::new() }
    }

    pub fn pay(&mut self, chance: &Q, amount: Value) {
        match amount {
            Value::Number(amount) => self.paid = &self.paid + &(chance * &amount),
            Value::Term(amount) => self.paid_terms.push(amount.scale(chance)),
        }
    }

    pub fn finished(mut self) -> Node {
        self.next.sort_by_key(|way| way.1);
        self.next.dedup_by(|later, kept| {
            let is_same = later.1 == kept.1;
            if is_same {
                kept.0 = &kept.0 + &later.0;
            }
            is_same
        });
        let paid = match self.paid_terms.is_empty() {
            true => Value::Number(self.paid),
            false => self.paid_terms.into_iter().chain([self.paid.into()]).sum::<Poly>().into(),
        };
        Node::Average { paid, next: self.next[..].into() }
    }
}
