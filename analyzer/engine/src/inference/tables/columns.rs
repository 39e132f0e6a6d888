//! Rows as weighted sums of a few non-negative terms, the *columns*, and the equations for those weights.
//!
//! Mostly the one column is 1. A symbolic cost adds its own, and so does a counter that the post-expectation reads.

use super::numeric::{Candidate, Equation, Equations, Operation};
use super::space::{Entries, Graph, Node, NodeId, Value};
use super::step::Space;
use crate::support::Meter;
use rustc_hash::FxHashMap;
use tickproof_algebra::terms::{Factor, Poly, Q, Var};
use tickproof_certificate::Side;

const MOST_COLUMNS: usize = 40;
const MOST_UNKNOWNS: usize = 5_000_000;

/// Weights for columns, by their numbers.
type Combination = Vec<(Q, usize)>;

/// What a sum with positive weights is taken as.
#[derive(Clone, Copy, PartialEq)]
enum Grain {
    Monomials,
    Whole,
}

pub struct Columns<'g> {
    graph: &'g Graph,
    grain: Grain,
    meter: Option<&'g Meter>,
    terms: Vec<Poly>,
    /// The number of the column 1, if a number is paid.
    unit: Option<usize>,
    /// For each assignment, what it makes of each column.
    images: FxHashMap<(Var, &'g Poly), Vec<Combination>>,
    /// Whether an image is only a bound.
    pub is_relaxed: bool,
}

impl<'g> Columns<'g> {
    /// Columns that make up all that is paid, and that the assignments turn into each other, if a few do.
    pub fn new(space: &'g Space) -> Option<Self> {
        [Grain::Monomials, Grain::Whole].into_iter().find_map(|grain| Columns::of_grain(space, grain))
    }

    fn of_grain(space: &'g Space, grain: Grain) -> Option<Self> {
        let (graph, meter) = (&space.graph, space.cx.model.meter.as_ref());
        let mut columns = Columns {
            graph,
            grain,
            meter,
            terms: Vec::new(),
            unit: None,
            images: FxHashMap::default(),
            is_relaxed: false,
        };
        let mut updates = Vec::new();
        for node in graph.listed_nodes() {
            match node {
                Node::Average { paid: Value::Term(paid), .. } => _ = columns.combination(&columns.plain(paid))?,
                Node::Average { paid: Value::Number(paid), .. } if !paid.is_zero() && columns.unit.is_none() => {
                    columns.unit = Some(columns.combination(&Poly::one())?[0].1);
                }
                Node::Update(variable, value, _) if columns.images.insert((*variable, value), Vec::new()).is_none() => {
                    updates.push((*variable, value));
                }
                Node::Average { .. } | Node::Update(..) | Node::Maximum(..) => {}
                Node::Weighted(..) => return None,
            }
        }
        let mut next = 0;
        while let Some(column) = columns.terms.get(next).cloned() {
            for &(variable, value) in &updates {
                let image = columns.image(&column, variable, value, space);
                let image = columns.combination(&image)?;
                columns.images.get_mut(&(variable, value))?.push(image);
            }
            next += 1;
        }
        (columns.terms.len() * graph.listed <= MOST_UNKNOWNS).then_some(columns)
    }

    /// What is paid, without the positive part around a metered tick, whose images would have no end.
    fn plain(&self, paid: &Poly) -> Poly {
        self.meter.map_or_else(|| paid.clone(), |meter| meter.resolve(paid))
    }

    pub fn count(&self) -> usize {
        self.terms.len()
    }

    /// The column after an assignment. ⟨x + 1⟩ is taken as ⟨x⟩ + 1, or there would be no end of columns.
    /// That is exact where x is never negative, and otherwise a bound from above.
    fn image(&mut self, column: &Poly, variable: Var, value: &Poly, space: &Space) -> Poly {
        if let [(monomial, _)] = column.terms()
            && let [Factor::Guarded(norm)] = &monomial[..]
            && norm.is_norm
            && let Some(step) = (&norm.body.substitute(variable, value) - &norm.body).as_constant()
            && step.is_positive()
        {
            let is_exact = space.is_never_negative(&norm.body);
            if is_exact || space.question.side == Side::Upper {
                self.is_relaxed |= !is_exact;
                return column + &step.into();
            }
        }
        column.substitute(variable, value)
    }

    /// The term in columns, which are added if they are new.
    fn combination(&mut self, term: &Poly) -> Option<Combination> {
        let numbered = parts(term, self.grain).into_iter().map(|(weight, part)| {
            let number = self.number(&part).unwrap_or_else(|| {
                self.terms.push(part);
                self.terms.len() - 1
            });
            (number < MOST_COLUMNS).then_some((weight, number))
        });
        numbered.collect()
    }

    fn number(&self, column: &Poly) -> Option<usize> {
        self.terms.iter().position(|known| known == column)
    }

    /// The unknowns that are a node's weights.
    fn unknowns(&self, node: NodeId) -> std::ops::Range<usize> {
        node * self.count()..(node + 1) * self.count()
    }

    /// The unknowns that the bound is made of.
    pub fn wanted(&self) -> impl Iterator<Item = usize> {
        self.graph.starts.iter().flat_map(|start| self.unknowns(start.node))
    }

    pub fn equations(&self) -> Equations {
        let mut all = vec![Equation::zero(); self.graph.listed * self.count()];
        for (node, own) in self.graph.listed_nodes().iter().zip(all.chunks_mut(self.count().max(1))) {
            let mut link = |weight: &Q, next: NodeId| {
                own.iter_mut()
                    .zip(self.unknowns(next))
                    .for_each(|(equation, other)| equation.terms.push((weight.clone(), other)));
            };
            match node {
                Node::Average { paid, next } => {
                    next.iter().for_each(|(chance, next)| link(chance, *next));
                    match paid {
                        Value::Number(paid) => self.unit.into_iter().for_each(|unit| own[unit].constant = paid.clone()),
                        Value::Term(paid) => {
                            for (weight, part) in parts(&self.plain(paid), self.grain) {
                                own[self.number(&part).expect("all that is paid has a column")].constant = weight;
                            }
                        }
                    }
                }
                Node::Maximum(left, right) => {
                    link(&Q::ONE, *left);
                    link(&Q::ONE, *right);
                    own.iter_mut().for_each(|equation| equation.operation = Operation::Maximum);
                }
                Node::Update(variable, value, next) => {
                    for (image, other) in self.images[&(*variable, value)].iter().zip(self.unknowns(*next)) {
                        image.iter().for_each(|(weight, column)| own[*column].terms.push((weight.clone(), other)));
                    }
                }
                Node::Weighted(..) => unreachable!("a symbolic weight has no columns"),
            }
        }
        Equations::new(all)
    }

    /// The rows under a candidate for the weights.
    pub fn entries(&self, weights: &Candidate) -> Entries {
        if let [only] = &self.terms[..] {
            return self.graph.entries(|_, node| only.scale(&(weights.value)(node)));
        }
        self.graph.entries(|_, node| {
            self.terms
                .iter()
                .zip(self.unknowns(node))
                .map(|(column, unknown)| column.scale(&(weights.value)(unknown)))
                .sum()
        })
    }
}

/// A term as positive multiples of its monomials or, if it has a negative one, of itself.
fn parts(term: &Poly, grain: Grain) -> Vec<(Q, Poly)> {
    if grain == Grain::Whole && !term.is_zero()
        || term.has_unknowns()
        || term.terms().iter().any(|(_, weight)| weight.is_negative())
    {
        return vec![term.primitive()];
    }
    term.terms().iter().map(|(monomial, weight)| (weight.clone(), monomial.clone().into())).collect()
}
