//! One case of an inequality while laws are applied to it, with the proof of each change.

use super::instance::Instance;
use crate::inequality::node::{Node, Product};
use crate::linear::Region;
use crate::terms::{Applied, Factor, Poly, Test};
use std::rc::Rc;
use tickproof_certificate::Law;

/// Finds a proof that a term without unknowns is at least 0 on a region.
pub type ProveTest<'p> = &'p dyn Fn(&Poly, &Region) -> Option<Vec<Node>>;

/// What looking at an atom has led to.
pub enum Progress {
    Unchanged,
    Changed,
    /// The atom is simpler on each side of this test.
    Split(Test),
}

impl From<bool> for Progress {
    fn from(is_changed: bool) -> Progress {
        if is_changed { Progress::Changed } else { Progress::Unchanged }
    }
}

/// `goal ≥ 0` on `region`. A proof of that, between `before` and `after`, proves the original goal.
pub struct Case<'p> {
    pub goal: Poly,
    /// The facts that are of use. The checker knows these and more.
    pub region: Region,
    pub before: Vec<Node>,
    /// The last of these comes first.
    pub after: Vec<Node>,
    prove: ProveTest<'p>,
}

impl<'p> Case<'p> {
    pub fn new(goal: &Poly, region: Region, prove: ProveTest<'p>) -> Self {
        let mut case = Case { goal: goal.clone(), region, before: Vec::new(), after: Vec::new(), prove };
        // The checker's goal may still have its guards, which a `replace` would put out of the facts' reach.
        case.suffices(goal.clone(), vec![Product::of([goal.clone()])]);
        case
    }

    /// The applications of the goal and the facts at any depth, inner ones first.
    pub fn atoms(&self) -> Vec<Rc<Applied>> {
        let forms = self.region.intervals().iter().map(|interval| &interval.form);
        let mut atoms: Vec<_> = forms.chain([&self.goal]).flat_map(Poly::applications).collect();
        atoms.sort_by_key(|atom| (atom.size, atom.key));
        atoms.dedup();
        atoms
    }

    /// Whether linear reasoning shows that the term is at least 0. This proves nothing.
    pub fn entails(&self, margin: &Poly) -> bool {
        margin.is_evident() || margin.as_constant().is_none() && self.region.entails(&Test::new(margin))
    }

    /// Whether a proof that the term is at least 0 can be found.
    pub fn can_prove(&self, margin: &Poly) -> bool {
        (self.prove)(margin, &self.region).is_some()
    }

    /// Makes it known to the checker that the term is at least 0, if that can be proved.
    pub fn show(&mut self, margin: &Poly) -> bool {
        if self.region.decide(&Test::new(margin)) == Some(true) {
            return true;
        }
        let Some(proof) = (self.prove)(margin, &self.region) else { return false };
        self.before.push(Node::Lemma(margin.clone()));
        self.before.extend(proof);
        true
    }

    /// Adds the fact that the term is at least 0, if that can be proved from the facts so far.
    pub fn add_lemma(&mut self, margin: &Poly) -> bool {
        let is_shown = self.show(margin);
        if is_shown {
            self.region.assume(&Test::new(margin));
        }
        is_shown
    }

    /// Adds a fact that is the sum of these products.
    pub fn add_sum(&mut self, fact: &Poly, products: Vec<Product>) {
        self.before.extend([Node::Lemma(fact.clone()), Node::Sum(products)]);
        self.region.assume(&Test::new(fact));
    }

    /// Makes a law's conclusions known to the checker and gives them, if its conditions can be proved.
    pub fn cite(&mut self, law: Law, arguments: &[Poly]) -> Option<Vec<Poly>> {
        let Instance { conditions, conclusions } = Instance::new(law, arguments)?;
        let proofs = conditions.iter().map(|condition| (self.prove)(condition, &self.region));
        let proofs: Vec<_> = proofs.collect::<Option<_>>()?;
        self.before.push(Node::Law(law, arguments.to_vec()));
        self.before.extend(proofs.into_iter().flatten());
        Some(conclusions)
    }

    /// Adds a law's conclusions to the facts, if its conditions can be proved.
    pub fn add_law(&mut self, law: Law, arguments: &[Poly]) -> bool {
        let Some(conclusions) = self.cite(law, arguments) else { return false };
        conclusions.iter().for_each(|conclusion| self.region.assume(&Test::new(conclusion)));
        true
    }

    /// Replaces an atom by a term, if the law's conditions can be proved. It must conclude that they are equal.
    pub fn rewrite_by(&mut self, law: Law, arguments: &[Poly], atom: &Rc<Applied>, by: &Poly) -> bool {
        let is_cited = self.cite(law, arguments).is_some();
        if is_cited {
            self.replace(&Factor::Applied(atom.clone()), by);
        }
        is_cited
    }

    /// Replaces a variable or an application by a term that the checker knows to equal it, in the
    /// goal and in the facts with applications.
    pub fn replace(&mut self, atom: &Factor, by: &Poly) {
        let replaced = |poly: &Poly| match atom {
            Factor::Var(variable) => poly.substitute(*variable, by),
            Factor::Applied(applied) => poly.replace_applied(applied, by),
            _ => unreachable!("only variables and applications are replaced"),
        };
        let node = Node::Replace { atom: atom.clone().into(), by: by.clone() };
        let is_changed = |form: &Poly| form.has_applications() && replaced(form) != *form;
        let stale: Vec<Test> = self.region.tests().filter(|test| is_changed(&test.form)).collect();
        self.region.retain(|interval| !is_changed(&interval.form));
        for old in stale.iter().filter(|test| test.strict_margin().is_none()).map(Test::margin) {
            let new = replaced(&old);
            if !new.is_evident() {
                let change = &new - &old;
                self.before.extend([Node::Lemma(change.clone()), node.clone(), Node::Sum(Vec::new())]);
                self.add_sum(&new, vec![Product::of([old]), Product::of([change])]);
            }
        }
        self.goal = replaced(&self.goal);
        self.before.push(node);
    }

    /// Goes on with a new goal. The old one is the sum of the products, in which the new one is a fact.
    pub fn suffices(&mut self, goal: Poly, products: Vec<Product>) {
        self.before.push(Node::Lemma(goal.clone()));
        self.after.push(Node::Sum(products));
        self.goal = goal;
    }

    /// A split on the first of the tests that is still open, if the atom matters to the goal.
    pub fn split_for(&self, atom: &Rc<Applied>, tests: impl IntoIterator<Item = Test>) -> Progress {
        let is_open = |test: &Test| !test.form.is_zero() && self.region.decide(test).is_none();
        let test = tests.into_iter().find(is_open).filter(|_| self.goal.applications().contains(atom));
        test.map_or(Progress::Unchanged, Progress::Split)
    }
}

/// Each two different atoms, in both orders.
pub fn pairs(atoms: &[Rc<Applied>]) -> impl Iterator<Item = (&Applied, &Applied)> {
    /// The facts between more atoms than this would swamp a linear program.
    const MOST_RELATED: usize = 6;
    let atoms = &atoms[..atoms.len().min(MOST_RELATED)];
    atoms.iter().flat_map(move |a| atoms.iter().filter(move |b| a != *b).map(move |b| (&**a, &**b)))
}
