//! A harmonic number of the result of `bin`, as in a population that thins out. From above, Jensen's inequality bounds it
//! by a tangent. From below, each trial that is left costs it at most a share of its last summand.

use crate::support::newton::{after_binomial, polynomial_in};
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Applied, Function, Poly, Q, Test, Var};

/// A draw of `bin` that is under way.
pub(super) struct Trials<'t> {
    /// The successes so far.
    pub x: Var,
    pub all: &'t Poly,
    pub left: &'t Poly,
    pub chance: &'t Poly,
    /// What is known after the draw.
    pub region: &'t Region,
}

/// A simpler post-expectation, and a bound on its mean while some trial is left. The caller must prove both.
pub(super) struct Estimate {
    pub post: Poly,
    pub mean: Poly,
    /// At least the mean, and on average no trial raises it.
    pub ceiling: Poly,
}

impl Trials<'_> {
    pub fn exactly(&self, post: &Poly) -> Option<Estimate> {
        let mean = after_binomial(&polynomial_in(self.x, post, self.region)?, self.x, self.left, self.chance);
        Some(Estimate { post: post.clone(), ceiling: mean.clone(), mean })
    }

    fn is_harmonic(&self, atom: &Applied) -> bool {
        let argument = &atom.arguments[0];
        atom.function == Function::Harmonic && argument.is_linear() && argument.mentions(self.x)
    }

    /// The piece in which `size` is large stands for all, since a line has no pieces.
    fn where_large(&self, term: &Poly, size: &Poly) -> Poly {
        let grows = |term: &Poly| term.slope(self.x).is_positive();
        term.resolve(|test| test.form.mentions(self.x).then(|| grows(&test.margin()) == grows(size)))
    }

    /// With each H replaced by its tangent where all trials succeed.
    pub fn bounded_above(&self, post: &Poly) -> Option<Estimate> {
        let mut above = post.clone();
        for atom in post.applications().iter().filter(|atom| self.is_harmonic(atom)) {
            let argument = Some(&atom.arguments[0]).filter(|argument| argument.slope(self.x).is_positive())?;
            let top =
                Some(argument.substitute(self.x, self.all)).filter(|top| self.region.entails(&Test::positive(top)))?;
            let tangent = &top.shift(-1).harmonic() + &(&(argument - &top).shift(1) * &top.reciprocal());
            above = above.replace_applied(atom, &tangent);
        }
        let line = self.exactly(&(above != *post).then(|| self.where_large(&above, &self.x.into()))?)?;
        let at = |value: i64| self.region.resolve(&post.substitute(self.x, &Q::from(value).into()));
        if !at(0).has_applications() {
            return Some(line);
        }
        // A draw without a success is made again, and is worth more than the tangent. A single success makes up for that.
        let at_least = |value: i64| Test::new(&Poly::from(self.x).shift(-value));
        Some(Estimate { post: line.post.or_else(&at_least(2), &at(1).or_else(&at_least(1), &at(0))), ..line })
    }

    /// With one H, of a number that a trial moves by 1.
    pub fn bounded_below(&self, post: &Poly) -> Option<Estimate> {
        let atom = post.applications().into_iter().find(|atom| self.is_harmonic(atom))?;
        let (size, miss) = (&atom.arguments[0], &Poly::one() - self.chance);
        let (top, odds) = match size.slope(self.x).to_i64()? {
            1 => (size + self.left, &miss * &self.chance.reciprocal()),
            -1 => (size.clone(), self.chance * &miss.reciprocal()),
            _ => return None,
        };
        let post = self.where_large(post, size);
        let others = post.replace_applied(&atom, &Poly::zero());
        let weight = Some(&post.replace_applied(&atom, &Poly::one()) - &others).filter(|w| !w.mentions(self.x))?;
        let ceiling = &self.exactly(&others)?.mean + &(&weight * &top.harmonic());
        let loss = &(&weight * &odds) * &(self.left * &top.reciprocal());
        Some(Estimate { post, mean: &ceiling - &loss, ceiling })
    }
}
