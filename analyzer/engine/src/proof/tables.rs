//! The box and the tables of a `table` step.

use smallvec::SmallVec;
use tickproof_algebra::terms::{Names, Poly, Q, Test, Var};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::Place;
use tickproof_certificate::{self as format, Proof, ProofNode, Term};

/// The values with which a variable may start, both ends included.
#[derive(Clone, Debug)]
pub struct Range {
    pub variable: Var,
    pub low: i64,
    pub high: i64,
}

#[derive(Debug)]
pub struct Row {
    pub at: SmallVec<[i64; 3]>,
    pub value: Poly,
    pub witness: Option<Poly>,
}

#[derive(Debug)]
pub struct LoopTable {
    pub place: Place,
    pub variables: Vec<Var>,
    pub rows: Vec<Row>,
}

#[derive(Debug)]
pub struct Tables {
    pub ranges: Vec<Range>,
    pub loops: Vec<LoopTable>,
    /// The supporting invariants that the step relies on, with a state put in or to rule one out.
    pub facts: Vec<(Point, Test)>,
}

/// The term with these values for these variables.
pub fn put_in(term: &Poly, variables: &[Var], values: &[i64]) -> Poly {
    let pairs = variables.iter().zip(values).map(|(&variable, &value)| (variable, Q::from(value).into()));
    term.substitute_all(&pairs.collect::<Vec<_>>())
}

impl Tables {
    /// The step's first proof.
    pub(super) fn written(&self, mut shared: impl FnMut(&Poly) -> Term, names: &Names) -> Proof {
        let name = |&variable: &Var| names.name(variable).name().to_owned();
        let mut term = |poly: &Poly| poly.as_constant().map_or_else(|| shared(poly), |number| Term(number.to_string()));
        let ranges = self.ranges.iter().map(|&Range { variable, low, high }| ProofNode::Range {
            variable: name(&variable),
            low,
            high,
        });
        let loops = self.loops.iter().map(|LoopTable { place, variables, rows }| {
            let written = |row: &Row| format::Row {
                at: row.at.to_vec(),
                value: term(&row.value),
                witness: row.witness.as_ref().map(&mut term),
            };
            ProofNode::Table {
                place: *place,
                variables: variables.iter().map(name).collect(),
                rows: rows.iter().map(written).collect(),
            }
        });
        Proof(ranges.chain(loops).collect())
    }
}
