//! The ladder of templates.

/// How far above the degree of a loop's costs and post-expectation its invariant's may lie.
pub const MOST_EXTRA_DEGREE: usize = 3;

/// How finely a template divides the stores.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    /// No pieces, but a sum of products of norms. This stays small however many loops share variables.
    Norms,
    /// The post-expectation plus a polynomial that inner loops leave alone, so that they need no unknowns.
    Additive,
    /// A polynomial under the guard.
    Guard,
    /// Also split on the tests of the body and of the post-expectation.
    Branches,
    /// On those tests, and on each value of variables that have only a few.
    States,
    /// On those tests, and on which of them, or which part of the guard, will change first.
    Crossings,
    /// The same, with each tie on the other side.
    MirroredCrossings,
    /// On the crossings, and on the sign of each variable, without which few products have a sign.
    /// The inequalities may then use the gaps between integers too.
    Signs,
}

impl Detail {
    /// Whether the other has at least as many pieces.
    pub fn is_within(self, other: Detail) -> bool {
        self == other || self < other && self != Detail::States && self != Detail::Norms
    }
}

/// The adversary that a lower bound assumes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demon {
    Left,
    Right,
}

/// One rung of the ladder.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    pub extra_degree: usize,
    pub detail: Detail,
    pub demon: Demon,
}

impl Effort {
    pub const LEAST: Effort = Effort { extra_degree: 0, detail: Detail::Guard, demon: Demon::Left };
}

impl std::fmt::Display for Effort {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let detail = match self.detail {
            Detail::Norms => "products of norms",
            Detail::Additive => "the post-expectation plus a polynomial",
            Detail::Guard => "split on the guard",
            Detail::Branches => "split on the branches",
            Detail::States => "split on each state",
            Detail::Crossings => "split on crossings",
            Detail::MirroredCrossings => "split on mirrored crossings",
            Detail::Signs => "split on signs",
        };
        let demon = if self.demon == Demon::Right { ", adversary goes right" } else { "" };
        write!(f, "{detail}, degree +{}{demon}", self.extra_degree)
    }
}

/// Every effort, in the order of trying.
pub fn efforts(first: Option<Detail>, both_demons: bool) -> impl Iterator<Item = Effort> {
    use Detail::{Branches, Crossings, Guard, MirroredCrossings, Norms, Signs, States};
    // For these a higher degree is cheaper than the others are at a lower one.
    let first = first.into_iter().flat_map(|detail| (0..MOST_EXTRA_DEGREE).map(move |degree| (degree, detail)));
    let details = [Guard, Branches, States, Norms, Crossings, MirroredCrossings, Signs];
    let others = (0..=MOST_EXTRA_DEGREE).flat_map(move |degree| details.map(|detail| (degree, detail)));
    let demons = &[Demon::Left, Demon::Right][..1 + usize::from(both_demons)];
    first
        .chain(others)
        .flat_map(|(extra_degree, detail)| demons.iter().map(move |&demon| Effort { extra_degree, detail, demon }))
}
