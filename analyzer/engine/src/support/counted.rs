//! The loops that `geo`, `bin` and `any` stand for.

use super::Model;
use tickproof_algebra::terms::{Poly, Var};
use tickproof_certificate::syntax::tree::Draw;
use tickproof_certificate::syntax::{Command, Expr, Origin, Place, Variable};

/// A draw that is made by counting in a loop.
pub struct Counted<'p> {
    pub draw: &'p Draw,
    pub target: Var,
    /// The commands that prepare the loop.
    pub prelude: &'p [Place],
    pub the_loop: Place,
}

impl Counted<'_> {
    /// The expressions that the draw reads.
    pub fn operands(&self) -> Vec<&Expr> {
        match self.draw {
            Draw::Geometric(chance) => vec![chance],
            Draw::Binomial(trials, chance) => vec![trials, chance],
            Draw::Any(Some((low, high))) => vec![low, high],
            _ => Vec::new(),
        }
    }
}

impl<'p> Model<'p> {
    /// The draw that the command at this place stands for, if any.
    pub fn counted(&self, place: Place) -> Option<Counted<'p>> {
        let Origin::Draw(target, draw) = self.program.origin(place)? else { return None };
        let Command::Sequence(parts) = &self.program[place] else { return None };
        let (&the_loop, prelude) = parts.split_last()?;
        Some(Counted { draw, target: self.names.var(target), prelude, the_loop })
    }

    /// Whether the loop is that of a draw.
    pub fn is_counting(&self, the_loop: Place) -> bool {
        self.draw_of(the_loop).is_some()
    }

    fn draw_of(&self, the_loop: Place) -> Option<Counted<'p>> {
        // A sequence is numbered right after its last part.
        self.counted(self.program.places().nth(the_loop.0 + 1)?)
    }

    /// `@hit`, `@left` or `@stop`, which steer such loops.
    pub fn reserved(&self, name: &str) -> Poly {
        self.names.var(&Variable::new(name)).into()
    }

    /// The forms whose bounds at the head of a draw's loop give the range of its result.
    pub(super) fn counting_forms(&self, the_loop: Place) -> Vec<Poly> {
        let Some(counted) = self.draw_of(the_loop) else { return Vec::new() };
        let count = Poly::from(counted.target);
        let forms = match counted.draw {
            Draw::Geometric(_) => vec![&count - &self.reserved("@hit")],
            Draw::Binomial(trials, _) => vec![&(&count + &self.reserved("@left")) - &self.names.poly(trials)],
            _ => counted.operands().into_iter().map(|end| &count - &self.names.poly(end)).collect(),
        };
        forms.into_iter().filter(|form| !form.has_guards()).collect()
    }
}
