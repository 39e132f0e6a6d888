//! The runs from one loop head to the next, as a graph.

use super::state::Value;
use smallvec::SmallVec;
use std::collections::BTreeMap;
use tickproof_algebra::budget::with_stack;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::{Poly, Q, Var};
use tickproof_certificate::syntax::Place;

pub type NodeId = usize;

/// The values of the variables that tell states apart.
pub type At = SmallVec<[i64; 3]>;

/// What remains of a run. Its terms are about the symbolic variables, as they are at that moment.
pub enum Node {
    /// The mean of what is paid or ends here, and the ways on with their probabilities.
    Average { paid: Value, next: Box<[(Q, NodeId)]> },
    /// The adversary's choice.
    Maximum(NodeId, NodeId),
    /// A symbolic test or probability, times the run that it leads to.
    Weighted(Poly, NodeId),
    /// An assignment to a symbolic variable.
    Update(Var, Poly, NodeId),
}

/// A state, and the run from it.
pub struct Origin {
    pub at: At,
    pub node: NodeId,
}

/// The states at one loop's head.
pub struct Head {
    pub variables: Vec<Var>,
    pub rows: Vec<Origin>,
}

/// The state space. Each cycle passes through a row's node.
#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    /// One for each point of the box.
    pub starts: Vec<Origin>,
    pub heads: BTreeMap<Place, Head>,
    /// A key that is symbolic where some run leaves the loop. No row can stand for that state.
    pub symbolic_exit: Option<Var>,
    /// For each loop that has states without a row: the invariant for those, and its round.
    pub rests: BTreeMap<Place, (Poly, NodeId)>,
    /// How many of the nodes are not just for those rounds.
    pub listed: usize,
}

/// Whether a run counts its costs and the post-expectation, which a witness's run does not.
#[derive(Clone, Copy, PartialEq)]
pub enum Payments {
    Counted,
    Ignored,
}

/// One column of the tables: a term for each row's node.
pub type Entries = Vec<Option<Poly>>;

impl Graph {
    /// The nodes that the rows' values depend on.
    pub fn listed_nodes(&self) -> &[Node] {
        &self.nodes[..self.listed]
    }

    /// Each row, in the certificate's order.
    pub fn rows(&self) -> impl Iterator<Item = (Place, &Head, &Origin)> {
        self.heads.iter().flat_map(|(&place, head)| head.rows.iter().map(move |row| (place, head, row)))
    }

    pub fn row_count(&self) -> usize {
        self.heads.values().map(|head| head.rows.len()).sum()
    }

    pub fn has_symbolic_weights(&self) -> bool {
        self.nodes.iter().any(|node| matches!(node, Node::Weighted(..)))
    }

    /// The column that has `entry(node)` in each row.
    pub fn entries(&self, mut entry: impl FnMut(Place, NodeId) -> Poly) -> Entries {
        let mut entries = vec![None; self.nodes.len()];
        for (place, _, row) in self.rows() {
            entries[row.node] = Some(entry(place, row.node));
        }
        entries
    }

    /// The quick way to a [`run`](Self::run) that meets only numbers.
    pub fn numeric_run(&self, node: NodeId, entries: &[Option<Q>], payments: Payments) -> Option<Q> {
        let later = |next: &NodeId| {
            entries[*next].clone().or_else(|| with_stack(|| self.numeric_run(*next, entries, payments)))
        };
        match &self.nodes[node] {
            Node::Average { paid: Value::Number(paid), next } => {
                let paid = if payments == Payments::Counted { paid.clone() } else { Q::ZERO };
                next.iter().try_fold(paid, |sum, (chance, next)| Some(&sum + &(chance * &later(next)?)))
            }
            Node::Maximum(left, right) => Some(later(left)?.max(later(right)?)),
            Node::Update(_, _, next) => later(next),
            Node::Average { .. } | Node::Weighted(..) => None,
        }
    }

    /// The term that the checker computes for the run from a node, up to the next heads.
    pub fn run(&self, node: NodeId, entries: &Entries, payments: Payments) -> Poly {
        work::checkpoint();
        let later = |next: &NodeId| match &entries[*next] {
            Some(entry) => entry.clone(),
            None => with_stack(|| self.run(*next, entries, payments)),
        };
        match &self.nodes[node] {
            Node::Average { paid, next } => {
                let paid = (payments == Payments::Counted).then(|| paid.clone().into_term());
                next.iter().map(|(chance, next)| later(next).scale(chance)).chain(paid).sum()
            }
            Node::Maximum(left, right) => later(left).max(&later(right)),
            Node::Weighted(weight, next) => weight * &later(next),
            Node::Update(variable, value, next) => later(next).substitute(*variable, value),
        }
    }
}
