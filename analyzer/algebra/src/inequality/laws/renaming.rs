//! Applications under the names of new variables, so that polynomial methods apply to them.

use crate::inequality::node::Node;
use crate::linear::Region;
use crate::terms::{Applied, Poly, Sort, Test, Var};
use std::rc::Rc;

/// No program has this many variables.
const FIRST_NEW_VARIABLE: u32 = 1 << 30;

/// A variable for each application, outer ones first.
pub struct Renaming(Vec<(Rc<Applied>, Var)>);

impl Renaming {
    /// A variable holds integers exactly if its application does, so tests round as the checker's do.
    pub fn new(goal: &Poly, region: &Region) -> Renaming {
        let forms = region.intervals().iter().map(|interval| &interval.form);
        let mut atoms: Vec<_> = forms.chain([goal]).flat_map(Poly::applications).collect();
        atoms.sort_by_key(|atom| std::cmp::Reverse((atom.size, atom.key)));
        atoms.dedup();
        let named = atoms.into_iter().zip(FIRST_NEW_VARIABLE..).map(|(atom, number)| {
            let sort = if atom.function.is_integer() { Sort::Integer } else { Sort::Parameter };
            (atom, Var(number, sort))
        });
        Renaming(named.collect())
    }

    pub fn term(&self, term: &Poly) -> Poly {
        self.0.iter().fold(term.clone(), |term, (atom, name)| match term.has_applications() {
            true => term.replace_applied(atom, &Poly::from(*name)),
            false => term,
        })
    }

    pub fn region(&self, region: &Region) -> Region {
        let renamed =
            |test: Test| if test.form.has_applications() { Test::new(&self.term(&test.margin())) } else { test };
        region.tests().map(renamed).collect()
    }

    /// A proof about the new variables, as one about the applications.
    pub fn restore(&self, proof: Vec<Node>) -> Vec<Node> {
        let values: Vec<_> = self.0.iter().map(|(atom, name)| (*name, Poly::from(atom.clone()))).collect();
        proof.into_iter().map(|node| node.map(|term| term.substitute_all(&values))).collect()
    }
}
