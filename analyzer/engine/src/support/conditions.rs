//! The conditions under which a coin is tossed, and which of them Γ guarantees.

use super::model::{CoinConditions, Model};
use tickproof_algebra::budget::work;
use tickproof_algebra::inequality::{Node, Prover};
use tickproof_algebra::terms::{Poly, Test};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Comparison, Condition, Place};

/// The work that proving one condition may take. One that is harder stays as a guard.
const PROVING_WORK: u64 = 200_000;

impl Model<'_> {
    /// What is known of `valid`, the condition of the coin at this place.
    pub fn coin_conditions(&self, place: Place, valid: &Condition) -> &CoinConditions {
        self.coins[place.0].get_or_init(|| {
            let all = if let Condition::And(parts) = valid { &parts[..] } else { std::slice::from_ref(valid) };
            let (mut lemmas, mut open) = (Vec::new(), Vec::new());
            for condition in all {
                match self.sufficient_facts(condition).iter().find_map(|fact| self.lemma(place, fact)) {
                    Some(lemma) => lemmas.extend(lemma),
                    None => open.push(condition.clone()),
                }
            }
            // What was not proved for want of work must not be kept.
            work::checkpoint();
            CoinConditions { lemmas, open: Condition::And(open) }
        })
    }

    /// Terms of which any one, if it is known not to be negative, makes the condition's guard resolve.
    fn sufficient_facts(&self, condition: &Condition) -> Vec<Poly> {
        let Condition::Compare(left, comparison, right) = condition else { return Vec::new() };
        let gap = &self.names.poly(right) - &self.names.poly(left);
        match comparison {
            _ if gap.has_guards() => Vec::new(),
            Comparison::AtMost => vec![gap],
            Comparison::AtLeast => vec![-&gap],
            Comparison::Unequal => vec![Test::positive(&-&gap).margin(), Test::positive(&gap).margin()],
            _ => Vec::new(),
        }
    }

    fn lemma(&self, place: Place, fact: &Poly) -> Option<Vec<Node>> {
        let region = self.invariant(Point::before(place));
        let proof = work::attempt(PROVING_WORK, || Prover::default().prove(fact, region)).ok()??;
        Some([vec![Node::Lemma(fact.clone())], proof].concat())
    }
}
