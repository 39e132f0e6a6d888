//! Taking a plain goal apart where Handelman's products fail: by completing a square, or by dividing out a fact.

use super::node::{Node, Product};
use crate::linear::Region;
use crate::terms::{Factor, Poly, Q};

/// The goal as `weight·factor + rest`, where the factor needs no further search.
pub struct Decomposition {
    pub weight: Poly,
    pub rest: Poly,
    factor: Poly,
    /// The lemma that makes the factor known, unless it is a fact.
    lemma: Vec<Node>,
}

/// The ways to take the goal apart. Each lowers its degree, or removes a variable.
pub fn decompositions(goal: &Poly, region: &Region) -> Vec<Decomposition> {
    let divided = region.closure().margins().into_iter().filter(Poly::is_linear).filter_map(|fact| {
        let weight = goal.exactly_divided_by(&fact).filter(|weight| weight.degree() > 1)?;
        Some(Decomposition { weight, rest: Poly::zero(), factor: fact, lemma: Vec::new() })
    });
    let completed = goal.variables().into_iter().filter_map(|x| completed_square(goal, &Factor::Var(x)));
    divided.take(1).chain(completed).collect()
}

/// The c > 0 for which the term is c plus a sum of squares, if completing them finds one.
pub fn positive_minimum(term: &Poly) -> Option<Q> {
    let Some(x) = term.factors().next() else { return term.as_constant().filter(Q::is_positive) };
    let square = completed_square(term, x).filter(|square| square.weight.is_evident())?;
    positive_minimum(&square.rest)
}

/// a·x² + b·x + c as a·(x + b/2a)² plus a rest without x, if a divides b.
fn completed_square(goal: &Poly, x: &Factor) -> Option<Decomposition> {
    let powers = goal.group_by(|factor| factor == x);
    let coefficient = |degree: usize| powers.iter().find(|(power, _)| power.len() == degree).map(|(_, rest)| rest);
    let weight = coefficient(2).filter(|_| powers.keys().all(|power| power.len() <= 2))?.clone();
    let root = &Poly::from(x.clone()) + &coefficient(1)?.exactly_divided_by(&weight)?.scale(&Q::ratio(1, 2));
    let (size, root) = root.primitive();
    let (weight, factor) = (weight.scale(&(&size * &size)), root.power(2));
    let square = |side: Poly| Node::Sum(vec![Product::of([side.clone(), side])]);
    let lemma = vec![Node::Lemma(factor.clone()), Node::Split(root.clone()), square(root.clone()), square(-&root)];
    Some(Decomposition { rest: goal - &(&weight * &factor), weight, factor, lemma })
}

impl Decomposition {
    /// The proof of the goal, from those of the weight and of the rest.
    pub fn proof(self, prove: impl Fn(&Poly) -> Option<Vec<Node>>) -> Option<Vec<Node>> {
        let (mut nodes, mut products) = (Vec::new(), Vec::new());
        for (part, mut facts) in [(self.weight, vec![self.factor]), (self.rest, Vec::new())] {
            if part.is_evident() {
                products.extend((!part.is_zero()).then_some(Product { weight: part, facts }));
                continue;
            }
            nodes.push(Node::Lemma(part.clone()));
            nodes.extend(prove(&part)?);
            facts.push(part);
            products.push(Product::of(facts));
        }
        Some([nodes, self.lemma, vec![Node::Sum(products)]].concat())
    }
}
