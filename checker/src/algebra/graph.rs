//! The e-graph. Its analysis gives each class a canonical polynomial and merges classes whose
//! polynomials are equal; congruence then identifies guarded terms with equal arguments.
//!
//! A class is merged the moment it is added, before it has parents. So the older class keeps its
//! id, the atoms inside polynomials stay canonical, and there is never anything to rebuild.

use super::polynomial::Polynomial;
use super::{Id, Ids, Number};
use egg::{Analysis, DidMerge, EGraph, Language};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use tickproof_certificate::limits::{BASE_WORK, Budget, DEGREE, Limit, TERM_DEPTH};
use tickproof_certificate::syntax::Variable;

/// An indeterminate of the polynomials. Every atom takes integer values.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Atom {
    Variable(Variable),
    /// `[test, body]`: the body where the test is at least 0, and 0 elsewhere.
    When([Id; 2]),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Node {
    Atom(Atom),
    /// A sum of products: each product's coefficient and number of factors, then all the factors.
    Sum(Rc<[(Number, usize)]>, Ids),
}

impl Language for Node {
    type Discriminant = std::mem::Discriminant<Node>;

    fn discriminant(&self) -> Self::Discriminant {
        std::mem::discriminant(self)
    }

    fn matches(&self, other: &Self) -> bool {
        let shape = |node: &Node| node.clone().map_children(|_| Id::default());
        shape(self) == shape(other)
    }

    fn children(&self) -> &[Id] {
        match self {
            Node::Atom(Atom::Variable(_)) => &[],
            Node::Atom(Atom::When(arguments)) => arguments,
            Node::Sum(_, factors) => factors,
        }
    }

    fn children_mut(&mut self) -> &mut [Id] {
        match self {
            Node::Atom(Atom::Variable(_)) => &mut [],
            Node::Atom(Atom::When(arguments)) => arguments,
            Node::Sum(_, factors) => factors,
        }
    }
}

/// What the analysis knows of a class.
#[derive(Debug, Default)]
pub struct Class {
    pub polynomial: Rc<Polynomial>,
    pub atom: Option<Atom>,
    degree: usize,
    depth: usize,
}

pub struct Normaliser {
    pub budget: Budget,
    /// Set when a class could not be computed. The graph is then of no further use.
    exceeded: Option<Limit>,
    classes: FxHashMap<Rc<Polynomial>, Id>,
}

impl Analysis<Node> for Normaliser {
    type Data = Class;

    fn make(graph: &mut EGraph<Node, Self>, node: &Node, id: Id) -> Class {
        let mut budget = graph.analysis.budget;
        let class = describe(graph, node, id, &mut budget);
        graph.analysis.budget = budget;
        class.unwrap_or_else(|limit| {
            graph.analysis.exceeded = Some(limit);
            Class::default()
        })
    }

    fn merge(&mut self, _: &mut Class, _: Class) -> DidMerge {
        DidMerge(false, false)
    }

    fn modify(graph: &mut EGraph<Node, Self>, id: Id) {
        let polynomial = graph[id].data.polynomial.clone();
        let older = *graph.analysis.classes.entry(polynomial).or_insert(id);
        if older != id {
            graph.union(older, id);
        }
    }
}

fn describe(graph: &EGraph<Node, Normaliser>, node: &Node, id: Id, budget: &mut Budget) -> Result<Class, Limit> {
    budget.spend(12 + node.len())?;
    let data = |id: &Id| &graph[*id].data;
    let class = match node {
        Node::Atom(atom) => Class {
            polynomial: Polynomial::atom(id).into(),
            atom: Some(atom.clone()),
            degree: node.children().iter().map(|id| data(id).degree).fold(1, usize::max),
            depth: node.children().iter().map(|id| data(id).depth + 1).fold(0, usize::max),
        },
        Node::Sum(shape, factors) => {
            let mut rest = &factors[..];
            let products = shape.iter().map(|(coefficient, count)| {
                let own = rest.split_off(..*count).unwrap_or_default();
                (coefficient, own.iter().map(|id| &*data(id).polynomial))
            });
            let polynomial = Polynomial::expand(products, budget)?;
            // The class keeps its polynomial until the check ends.
            budget.spend(2 * polynomial.monomials().len())?;
            let monomials = || polynomial.monomials().iter().map(|(atoms, _)| atoms.iter().map(data));
            let degree = monomials().map(|atoms| atoms.map(|atom| atom.degree).sum()).fold(0, usize::max);
            let depth = monomials().flatten().map(|atom| atom.depth).fold(0, usize::max);
            Class { polynomial: polynomial.into(), atom: None, degree, depth }
        }
    };
    match class {
        Class { degree, .. } if degree > DEGREE => Err(Limit::Degree),
        Class { depth, .. } if depth > TERM_DEPTH => Err(Limit::TermDepth),
        _ => Ok(class),
    }
}

/// The e-graph, behind the only operations that keep its invariant.
pub struct Graph(EGraph<Node, Normaliser>);

impl Graph {
    pub fn new() -> Self {
        Graph(EGraph::new(Normaliser { budget: Budget(BASE_WORK), exceeded: None, classes: FxHashMap::default() }))
    }

    /// The node's class. Two terms are identical exactly if their classes are equal.
    pub fn add(&mut self, node: Node) -> Result<Id, Limit> {
        self.budget().spend(1 + node.len())?;
        let id = self.0.add(node);
        self.0.analysis.exceeded.map_or(Ok(self.0.find(id)), Err)
    }

    pub fn class(&self, id: Id) -> &Class {
        &self.0[id].data
    }

    pub fn budget(&mut self) -> &mut Budget {
        &mut self.0.analysis.budget
    }
}
