//! Taking a sum apart into groups of terms that have nothing to do with each other.

use super::{Factor, Guarded, Key, Monomial, Poly};
use crate::budget::work;
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// The forms that decide a guarded term's guard.
fn tested_forms(guarded: &Guarded) -> Vec<Key> {
    match &guarded.test {
        Some(test) => vec![test.key],
        None => guarded.margin.tests().iter().map(|test| test.key).chain([guarded.key]).collect(),
    }
}

impl Poly {
    /// Groups of terms of which no two have a link in common, and the terms that have no link.
    pub fn linked_groups<L: Hash + Eq>(&self, links: impl Fn(&Monomial) -> Vec<L>) -> (Vec<Poly>, Poly) {
        let mut leaders: Vec<usize> = (0..self.terms().len()).collect();
        let (mut first_with, mut linked) = (FxHashMap::default(), vec![false; leaders.len()]);
        let leader = |leaders: &[usize], mut index: usize| {
            while leaders[index] != index {
                index = leaders[index];
            }
            index
        };
        for (index, (monomial, _)) in self.terms().iter().enumerate() {
            for link in links(monomial) {
                linked[index] = true;
                let (a, b) = (leader(&leaders, *first_with.entry(link).or_insert(index)), leader(&leaders, index));
                leaders[a.max(b)] = a.min(b);
            }
        }
        let (mut groups, mut loose) = (vec![Vec::new(); leaders.len()], Vec::new());
        for (index, term) in self.terms().iter().enumerate() {
            if linked[index] { &mut groups[leader(&leaders, index)] } else { &mut loose }.push(term.clone());
        }
        (groups.into_iter().filter(|group| !group.is_empty()).map(Poly::from_iter).collect(), Poly::from_iter(loose))
    }

    /// Whether each of its monomials occurs in the other.
    pub fn is_part_of(&self, other: &Poly) -> bool {
        self.terms().iter().all(|(monomial, _)| other.terms().binary_search_by(|term| term.0.cmp(monomial)).is_ok())
    }

    /// Summands whose outer guards test different forms. Each plain term joins one that may need it.
    pub fn independent_parts(&self) -> Vec<Poly> {
        let forms =
            |monomial: &Monomial| monomial.iter().filter_map(Factor::guarded).flat_map(|g| tested_forms(g)).collect();
        let (mut parts, plain) = self.linked_groups(forms);
        if plain.is_zero() {
            return parts;
        }
        let needs: Vec<_> = parts.iter().map(|part| (part.variables(), (!part.is_evident(), part.size()))).collect();
        let mut unclaimed = Vec::new();
        for term in plain.terms().iter().map(|term| Poly::term(term.0.clone(), term.1.clone())) {
            let variables = term.variables();
            work::spend(parts.len());
            match (0..parts.len())
                .filter(|&index| variables.is_subset(&needs[index].0))
                .max_by_key(|&index| needs[index].1)
            {
                Some(index) => parts[index] = &parts[index] + &term,
                None => unclaimed.push(term),
            }
        }
        parts.push(unclaimed.into_iter().sum());
        parts
    }
}
