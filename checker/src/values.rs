//! What a theorem and its parts say together of one initial store.

use crate::Verified;
use crate::combination::{Balance, Enclosure};
use num_rational::BigRational;
use num_traits::{One, Signed};
use tickproof_certificate::Side;
use tickproof_certificate::syntax::{Expr, Query, Valuation};

impl Verified {
    /// Whether the store lies in the scope.
    pub fn speaks_of(&self, store: &Valuation) -> bool {
        self.scope().is_none_or(|scope| scope.holds(store) == Ok(true))
    }

    /// The quantity whose values go with the theorem: its own, or the cost where that is not infinite.
    pub fn bounded(&self) -> &Query {
        if *self.query() == Query::Infinite { &Query::Cost } else { self.query() }
    }

    /// The best of the bounds on this quantity and side that hold at the store, if there is one. A bound whose value there is past
    /// the limits counts only if it is the only one.
    pub fn best_at(&self, query: &Query, store: &Valuation, side: Side) -> Option<Expr> {
        let all = [self].into_iter().chain(self.parts());
        let in_scope = all.filter(|theorem| theorem.speaks_of(store));
        let bounds = in_scope.filter_map(|theorem| theorem.bound_on(query, store, side));
        let is_combined = query == self.query() && (side == Side::Upper || self.lower().is_some());
        let bounds = bounds.chain(is_combined.then(|| self.combined_at(store, side)).flatten());
        bounds.reduce(|best, other| match (best.value(store), other.value(store)) {
            (Ok(old), Ok(new)) if (&old - &new).is_positive() != (side == Side::Upper) => best,
            (_, Ok(_)) => other,
            (_, Err(_)) => best,
        })
    }

    /// What the best bounds on its premises give for a signed quantity.
    fn combined_at(&self, store: &Valuation, side: Side) -> Option<Expr> {
        let enclosure = |premise: &Verified| {
            let lower = self.best_at(premise.query(), store, Side::Lower).unwrap_or(Expr::integer(0));
            Some(Enclosure { lower, upper: self.best_at(premise.query(), store, Side::Upper)? })
        };
        let balance =
            Balance::new(self.premises().map(enclosure).collect::<Option<_>>()?, self.program().has_adversary())?;
        let is_defined =
            balance.least_passing().is_none_or(|least| least.value(store).is_ok_and(|least| least.is_positive()));
        is_defined.then(|| balance.bound(side))
    }

    /// What this theorem says of a quantity at a store of its scope.
    fn bound_on(&self, query: &Query, store: &Valuation, side: Side) -> Option<Expr> {
        let own = if side == Side::Upper { self.upper()? } else { self.lower()? };
        match (self.query(), query) {
            (Query::Quantile { level, .. }, Query::Quantile { level: asked, .. }) => {
                (level == asked).then(|| own.clone())
            }
            // A cost that reaches the threshold exceeds whatever is less.
            (Query::Quantile { level, .. }, Query::Tail(threshold)) => {
                let is_less = (threshold.value(store).ok()? - own.value(store).ok()?).is_positive();
                is_less.then(|| Expr::Number(BigRational::one() - level))
            }
            _ => (self.query() == query).then(|| own.clone()),
        }
    }
}
