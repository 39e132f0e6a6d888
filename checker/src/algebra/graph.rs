//! The e-graph. Its analysis gives each class a canonical polynomial and merges classes whose
//! polynomials are equal; congruence then identifies guarded terms with equal arguments.
//!
//! A class is merged the moment it is added, before it has parents, so there is never anything to
//! rebuild. egg does not promise that this is enough, nor that the older class then keeps its id,
//! on which the atoms inside polynomials depend. Its `rebuild` takes time in the size of the whole
//! graph, which is too much for each node. So its version is pinned, and `modify` asserts both.

use super::polynomial::Polynomial;
use super::{Id, Ids, Number};
use egg::{Analysis, DidMerge, EGraph, Language};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::rc::Rc;
use tickproof_certificate::limits::{BASE_WORK, Budget, DEGREE, Limit, TERM_DEPTH};
use tickproof_certificate::syntax::{Application, Variable};

/// An indeterminate of the polynomials.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Atom {
    Variable(Variable),
    /// `[test, body]`: the body where the test is at least 0, and 0 elsewhere.
    When([Id; 2]),
    Apply(Application<Id>),
}

impl Atom {
    pub fn arguments(&self) -> &[Id] {
        match self {
            Atom::Variable(_) => &[],
            Atom::When(arguments) => arguments,
            Atom::Apply(application) => application.arguments(),
        }
    }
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
            Node::Atom(atom) => atom.arguments(),
            Node::Sum(_, factors) => factors,
        }
    }

    fn children_mut(&mut self) -> &mut [Id] {
        match self {
            Node::Atom(Atom::Variable(_)) => &mut [],
            Node::Atom(Atom::When(arguments)) => arguments,
            Node::Atom(Atom::Apply(application)) => application.arguments_mut(),
            Node::Sum(_, factors) => factors,
        }
    }
}

/// What the analysis knows of a class.
#[derive(Debug, Default)]
pub struct Class {
    pub polynomial: Rc<Polynomial>,
    pub atom: Option<Atom>,
    /// Every atom of the polynomial takes integer values.
    pub discrete: bool,
    /// It is discrete, and its coefficients are integers too.
    pub integer: bool,
    degree: usize,
    depth: usize,
}

pub struct Normaliser {
    pub budget: Budget,
    /// Set when a class could not be computed. The graph is then of no further use.
    exceeded: Option<Limit>,
    classes: FxHashMap<Rc<Polynomial>, Id>,
    /// The variables that may hold a fraction.
    rational: BTreeSet<Variable>,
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
            assert!(graph[id].parents().len() == 0, "a class with parents would need a rebuild");
            graph.union(older, id);
            assert!(graph.find(id) == older, "the older class must keep its id");
        }
    }
}

type Classes = EGraph<Node, Normaliser>;

fn describe(graph: &Classes, node: &Node, id: Id, budget: &mut Budget) -> Result<Class, Limit> {
    budget.spend(12 + node.len())?;
    let class = match node {
        Node::Atom(atom) => describe_atom(graph, atom, id),
        Node::Sum(shape, factors) => describe_sum(graph, shape, factors, budget)?,
    };
    if class.degree > DEGREE {
        return Err(Limit::Degree);
    }
    if class.depth > TERM_DEPTH {
        return Err(Limit::TermDepth);
    }
    Ok(class)
}

fn describe_atom(graph: &Classes, atom: &Atom, id: Id) -> Class {
    let data = |id: &Id| &graph[*id].data;
    let integer = match atom {
        Atom::Variable(variable) => !graph.analysis.rational.contains(variable),
        Atom::When([_, body]) => data(body).integer,
        Atom::Apply(application) => application.is_integer(|argument| data(argument).integer),
    };
    Class {
        polynomial: Polynomial::atom(id).into(),
        atom: Some(atom.clone()),
        discrete: integer,
        integer,
        degree: atom.arguments().iter().map(|id| data(id).degree).fold(1, usize::max),
        depth: atom.arguments().iter().map(|id| data(id).depth + 1).fold(0, usize::max),
    }
}

fn describe_sum(
    graph: &Classes,
    shape: &[(Number, usize)],
    factors: &[Id],
    budget: &mut Budget,
) -> Result<Class, Limit> {
    let data = |id: &Id| &graph[*id].data;
    let mut rest = factors;
    let products = shape.iter().map(|(coefficient, count)| {
        let own = rest.split_off(..*count).unwrap_or_default();
        (coefficient, own.iter().map(|id| &*data(id).polynomial))
    });
    let polynomial = Polynomial::expand(products, budget)?;
    // The class keeps its polynomial until the check ends.
    budget.spend(2 * polynomial.monomials().len())?;
    let mut discrete = true;
    let mut whole_coefficients = true;
    let mut degree = 0;
    let mut depth = 0;
    for (atoms, coefficient) in polynomial.monomials() {
        let mut own_degree = 0;
        for atom in atoms.iter().map(data) {
            discrete &= atom.integer;
            own_degree += atom.degree;
            depth = depth.max(atom.depth);
        }
        whole_coefficients &= coefficient.is_integer();
        degree = degree.max(own_degree);
    }
    let integer = discrete && whole_coefficients;
    Ok(Class { polynomial: polynomial.into(), atom: None, discrete, integer, degree, depth })
}

/// The e-graph, behind the only operations that keep its invariant.
pub struct Graph(Classes);

impl Graph {
    pub fn new(rational: BTreeSet<Variable>) -> Self {
        let budget = Budget(BASE_WORK);
        Graph(EGraph::new(Normaliser { budget, exceeded: None, classes: FxHashMap::default(), rational }))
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
