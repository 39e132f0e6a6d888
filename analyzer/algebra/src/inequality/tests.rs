use super::{Constraints, Node, Opaque, Product, Prover, for_each_case};
use crate::linear::Affine;
use crate::terms::testing::{poly, region};
use crate::terms::{Factor, Poly, Q, Unknown};

fn prove(goal: &str, facts: &[&str]) -> Option<Vec<Node>> {
    Prover::default().prove(&poly(goal), &region(facts))
}

fn total(products: &[Product]) -> Poly {
    let value = |product: &Product| product.facts.iter().fold(product.weight.clone(), |value, fact| &value * fact);
    products.iter().map(value).sum()
}

#[test]
fn a_leaf_sums_to_its_goal() {
    let proof = prove("n*x - x^2 + 1", &["x", "n - x"]).unwrap();
    let [Node::Sum(products)] = &proof[..] else { panic!("{proof:?}") };
    assert_eq!(total(products), poly("n*x - x^2 + 1"));
    assert!(products.iter().all(|product| product.weight.is_evident()));
}

#[test]
fn true_goals_are_proved_and_their_false_neighbours_are_not() {
    for (truth, falsehood, facts) in [
        ("y - n", "y - n - 1", &["y - x", "x - n"][..]),
        ("max(0, x) + max(0, y) - max(0, x + y)", "max(0, x + y) - max(0, x) - max(0, y)", &[]),
        // This holds only because no integer lies between 0 and 1.
        ("x^2 - x", "x^2 - 2*x", &[]),
        ("x*y", "x*y - 1", &["x", "y"]),
        ("(x + n*y)^2 + y^2", "(x + n*y)^2 - y^2", &[]),
        ("1 + (-1/2)^n", "(-1/2)^n", &["n"]),
    ] {
        assert!(prove(truth, facts).is_some(), "{truth}");
        assert!(prove(falsehood, facts).is_none(), "{falsehood}");
    }
}

#[test]
fn an_empty_case_is_closed_by_a_contradiction() {
    let proof = prove("[y >= 0] - 1", &["x", "y - x"]).unwrap();
    let absurd = |node: &Node| matches!(node, Node::Absurd(products) if total(products) == poly("-1"));
    assert!(proof.iter().any(absurd), "{proof:?}");
}

#[test]
fn only_inhabited_cases_are_visited() {
    let mut pieces = Vec::new();
    let mut visit = |piece: &Poly, _: &_| {
        pieces.push(piece.clone());
        Ok(())
    };
    for_each_case(&poly("max(0, x) + max(0, y)"), &region(&["y - x"]), &Opaque::default(), &mut visit).unwrap();
    assert_eq!(pieces.len(), 3);
    assert!(["0", "y", "x + y"].iter().all(|piece| pieces.contains(&poly(piece))));
}

#[test]
fn constraints_admit_the_least_coefficient_and_no_less() {
    let least = |facts: &[&str]| {
        let (mut constraints, unknown) = (Constraints::new(1, false), Poly::from(Factor::Unknown(Unknown(0))));
        let goal = &(&unknown * &poly("n")) - &poly("3*x");
        constraints.require(&goal, &region(facts), &Opaque::default(), |_, _| {}).ok()?;
        Some(constraints.program.minimise(Affine::new(&unknown)?)?.remove(0))
    };
    assert_eq!(least(&["x", "n - 2*x"]), Some(Q::ratio(3, 2)));
    assert_eq!(least(&["x", "n"]), None);
}
