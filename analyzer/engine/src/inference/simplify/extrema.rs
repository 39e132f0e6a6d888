//! Writing a piecewise linear bound with nested `max` and `min`, where that is shorter than its cases.
//!
//! This is for the claim alone. Inside a derivation, guards on nested extrema would slow every step.

use std::collections::BTreeSet;
use tickproof_algebra::inequality::{CutShort, Opaque, for_each_case};
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{
    Factor, Factored, Inline, Monomial, Names, Naming, Poly, Q, Sense, Test, Unknown, length,
};

/// With fewer tests, the ordinary text has its `max` or `min` already.
const FEWEST_TESTS: usize = 2;
const MOST_CASES: usize = 300;
const MOST_PIECES: usize = 24;

/// A text that equals the polynomial on the region, and is no longer than its ordinary one.
pub fn shortest_text(poly: &Poly, region: &Region, names: &Names) -> String {
    let (linear, curved) = poly.partition(|monomial, _| monomial.iter().map(Factor::degree).sum::<usize>() <= 1);
    let variables = |monomial: &Monomial| monomial.iter().flat_map(Factor::variables).copied().collect();
    let (mut groups, constant) = linear.linked_groups(variables);
    match groups.iter_mut().max_by_key(|group| group.size()) {
        Some(largest) => *largest = &*largest + &constant,
        None => groups.push(constant),
    }
    let (mut summands, mut rest) = (Vec::new(), vec![curved]);
    for group in groups {
        match shorter_text(&group, region, names) {
            Some(text) => summands.push(text),
            None => rest.push(group),
        }
    }
    let rest: Poly = rest.into_iter().sum();
    if summands.is_empty() || !rest.is_zero() {
        summands.insert(0, Factored::new(names).inner(&rest));
    }
    summands.join(" + ")
}

fn shorter_text(poly: &Poly, region: &Region, names: &Names) -> Option<String> {
    if poly.tests().len() < FEWEST_TESTS
        || poly.factors().filter_map(Factor::guarded).all(|g| g.is_norm) && poly.is_evident()
    {
        return None;
    }
    let cases = linear_cases(poly, region);
    let nested = [Sense::AtMost, Sense::AtLeast].map(|outer| Lattice::new(cases.as_ref()?, outer)?.text(names));
    let ordinary = length(&Factored::new(names).inner(poly));
    let texts = nested.into_iter().chain([under_brackets(poly, region, names)]).flatten();
    texts.min_by_key(|text| length(text)).filter(|text| length(text) < ordinary)
}

/// The text of a lone guarded term: its brackets, which may hide a jump, and then its body.
fn under_brackets(poly: &Poly, region: &Region, names: &Names) -> Option<String> {
    let (mut body, mut tests) = (poly.clone(), Vec::new());
    while let [(monomial, scale)] = body.terms()
        && let [Factor::Guarded(guarded)] = &monomial[..]
        && let Some(test) = guarded.test.clone().filter(|_| !guarded.is_norm)
    {
        tests.push(test);
        body = guarded.body.scale(scale);
    }
    let conditions: Vec<_> = tests.iter().map(|test| Inline(names).comparison(test, false)).collect();
    let inside = region.tests().chain(tests).collect();
    (!conditions.is_empty())
        .then(|| format!("[{}]*({})", conditions.join(" && "), shortest_text(&body, &inside, names)))
}

/// The function's cases, if they are few and it is linear in each.
fn linear_cases(poly: &Poly, region: &Region) -> Option<Vec<(Poly, Region)>> {
    let mut cases = Vec::new();
    let mut visit = |piece: &Poly, case: &Region| {
        cases.push((piece.clone(), case.clone()));
        if cases.len() <= MOST_CASES && piece.is_linear() { Ok(()) } else { Err(CutShort) }
    };
    for_each_case(poly, region, &Opaque::default(), &mut visit).ok().map(|()| cases)
}

/// A maximum of minima of linear pieces or, if `outer` is `AtMost`, the reverse. The comments speak
/// of the first.
struct Lattice {
    outer: Sense,
    /// The simplest first.
    pieces: Vec<Poly>,
    /// The pieces of each minimum.
    clauses: Vec<Vec<usize>>,
}

impl Lattice {
    fn new(cases: &[(Poly, Region)], outer: Sense) -> Option<Lattice> {
        let mut pieces: Vec<_> = cases.iter().map(|(piece, _)| piece.clone()).collect();
        pieces.sort_by_cached_key(|piece| (piece.size(), piece.variables(), piece.key()));
        pieces.dedup();
        (pieces.len() <= MOST_PIECES).then_some(())?;
        let cases: Vec<_> = cases.iter().map(|(own, region)| Case::new(own, region, &pieces, outer)).collect();
        let fits = |clause: &[usize]| !cases.iter().any(|case| case.is_exceeded_by(clause));
        let is_met = |clauses: &[Vec<usize>], case: &Case| clauses.iter().any(|clause| case.is_reached_by(clause));
        let mut clauses = Vec::new();
        for case in &cases {
            if !is_met(&clauses, case) {
                // If the function has no jump, the minimum of all that reach it here exceeds it nowhere.
                let reaching: Vec<_> = (0..pieces.len()).filter(|&piece| case.reaches[piece]).collect();
                clauses.push(thinned(fits(&reaching).then_some(reaching)?, fits));
            }
        }
        clauses.sort();
        let clauses = thinned(clauses, |clauses| cases.iter().all(|case| is_met(clauses, case)));
        Some(Lattice { outer, pieces, clauses })
    }

    fn text(&self, names: &Names) -> Option<String> {
        let clauses = &self.clauses;
        // Tagged with unknowns, no two pieces cancel, so the sum's content is their common factor.
        let tagged = |&piece: &usize| &self.pieces[piece] * &Factor::Unknown(Unknown(piece as u32)).into();
        let pieces: BTreeSet<_> = clauses.iter().flatten().collect();
        let common = pieces.into_iter().map(tagged).sum::<Poly>().primitive().0;
        let (outer, inner) = if self.outer == Sense::AtLeast { ("max", "min") } else { ("min", "max") };
        let nest = |name: &str, parts: Vec<String>| {
            if parts.len() > 1 { Some(format!("{name}({})", parts.join(", "))) } else { parts.into_iter().next() }
        };
        let piece = |&piece: &usize| Inline(names).sum(&self.pieces[piece].scale(&common.recip()));
        let inners = clauses.iter().map(|clause| nest(inner, clause.iter().map(piece).collect()));
        let mut inners: Vec<_> = inners.collect::<Option<_>>()?;
        inners.sort_by_key(|inner| inner.contains('('));
        let text = nest(outer, inners)?;
        let is_nested = clauses.iter().flatten().count() > 1;
        is_nested.then(|| if common == Q::ONE { text } else { format!("{common}*{text}") })
    }
}

/// Where the function is linear.
struct Case {
    region: Region,
    /// For each piece, by how much it lies outside the function: above it, if that is a maximum.
    excess: Vec<Poly>,
    /// For each piece, whether that excess is never negative here.
    reaches: Vec<bool>,
}

impl Case {
    fn new(own: &Poly, region: &Region, pieces: &[Poly], outer: Sense) -> Case {
        let excess: Vec<_> =
            pieces.iter().map(|piece| if outer == Sense::AtLeast { piece - own } else { own - piece }).collect();
        let reaches = excess.iter().map(|excess| somewhere_positive(region, &-excess).is_none()).collect();
        Case { region: region.clone(), excess, reaches }
    }

    fn is_reached_by(&self, clause: &[usize]) -> bool {
        clause.iter().all(|&piece| self.reaches[piece])
    }

    fn is_exceeded_by(&self, clause: &[usize]) -> bool {
        let mut excesses = clause.iter().map(|&piece| &self.excess[piece]);
        !excesses.clone().any(Poly::is_zero)
            && excesses.try_fold(self.region.clone(), |region, excess| somewhere_positive(&region, excess)).is_some()
    }
}

/// The part of the region where the polynomial is above 0, unless that is seen to be empty.
fn somewhere_positive(region: &Region, poly: &Poly) -> Option<Region> {
    match poly.as_constant() {
        Some(value) => value.is_positive().then(|| region.clone()),
        None => region.meet(&Test::new(&-poly).negated()),
    }
}

/// The list without each item, the last first, that it can do without.
fn thinned<T>(mut list: Vec<T>, suffices: impl Fn(&[T]) -> bool) -> Vec<T> {
    for index in (0..list.len()).rev() {
        let item = list.remove(index);
        if !suffices(&list) {
            list.insert(index, item);
        }
    }
    list
}
