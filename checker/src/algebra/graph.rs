//! The e-graph. Its analysis gives each class a canonical polynomial and merges classes whose
//! polynomials are equal; congruence then identifies guarded terms with equal arguments.
//!
//! A term is known by the id of the first node that had its polynomial, whichever id egg makes canonical.

use super::polynomial::Polynomial;
use super::{Id, Ids, Number};
use egg::{Analysis, DidMerge, EGraph, Language};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::rc::Rc;
use tickproof_certificate::limits::{BASE_WORK, Budget, DEGREE, Limit, TERM_DEPTH};
use tickproof_certificate::syntax::{Application, Variable};

/// The first rebuilding calibrates a clock in egg, which takes longer than checking a certificate with fewer nodes.
const FIRST_REBUILDING: usize = 4096;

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
    /// The first node with this polynomial.
    first: Id,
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
    classes: FxHashMap<Rc<Polynomial>, Rc<Class>>,
    /// The variables that may hold a fraction.
    rational: BTreeSet<Variable>,
}

impl Analysis<Node> for Normaliser {
    type Data = Rc<Class>;

    fn make(graph: &mut EGraph<Node, Self>, node: &Node, id: Id) -> Rc<Class> {
        let mut budget = graph.analysis.budget;
        let class = describe(graph, node, id, &mut budget);
        graph.analysis.budget = budget;
        let class = class.unwrap_or_else(|limit| {
            graph.analysis.exceeded = Some(limit);
            Class::default()
        });
        graph.analysis.classes.entry(class.polynomial.clone()).or_insert(class.into()).clone()
    }

    fn merge(&mut self, kept: &mut Rc<Class>, other: Rc<Class>) -> DidMerge {
        let changed = DidMerge(other.first < kept.first, kept.first < other.first);
        if changed.0 {
            *kept = other;
        }
        changed
    }

    fn modify(graph: &mut EGraph<Node, Self>, id: Id) {
        graph.union(graph[id].data.first, id);
    }
}

type Classes = EGraph<Node, Normaliser>;

fn describe(graph: &Classes, node: &Node, id: Id, budget: &mut Budget) -> Result<Class, Limit> {
    budget.spend(12 + node.len())?;
    let class = match node {
        Node::Atom(atom) => describe_atom(graph, atom, id),
        Node::Sum(shape, factors) => Class { first: id, ..describe_sum(graph, shape, factors, budget)? },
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
        first: id,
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
    Ok(Class { polynomial: polynomial.into(), discrete, integer, degree, depth, ..Class::default() })
}

/// The e-graph, behind the only operations that keep its invariant.
pub struct Graph {
    classes: Classes,
    /// The number of nodes at which the next rebuilding is due.
    due_at: usize,
}

impl Graph {
    pub fn new(rational: BTreeSet<Variable>) -> Self {
        let budget = Budget(BASE_WORK);
        let normaliser = Normaliser { budget, exceeded: None, classes: FxHashMap::default(), rational };
        Graph { classes: EGraph::new(normaliser), due_at: FIRST_REBUILDING }
    }

    /// The node's class. Two terms are identical exactly if their classes are equal.
    pub fn add(&mut self, node: Node) -> Result<Id, Limit> {
        self.budget().spend(1 + node.len())?;
        let id = self.classes.add(node);
        let first = self.class(id).first;
        // Rebuilding takes time in the size of the whole graph, so it is deferred until that has doubled. Only a class
        // that is no longer filed under its first id could hide a congruence meanwhile.
        let size = self.classes.nodes().len();
        if self.classes.find(first) != first || size >= self.due_at {
            self.classes.rebuild();
            self.due_at = self.due_at.max(2 * size);
        }
        self.classes.analysis.exceeded.map_or(Ok(first), Err)
    }

    pub fn class(&self, id: Id) -> &Class {
        &self.classes[id].data
    }

    pub fn budget(&mut self) -> &mut Budget {
        &mut self.classes.analysis.budget
    }
}
