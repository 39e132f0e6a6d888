//! The meter of a program whose cost is a moment of another's.

use std::mem::discriminant;
use tickproof_algebra::terms::{Factor, Names, Poly, Q, Test, Var};
use tickproof_certificate::syntax::{Application, Command, Expr, Origin, Place, Program, Variable};

/// A metered program pays g(c), where its counter c is the cost of the program that was written.
pub struct Meter {
    pub counter: Var,
    pub reading: Reading,
}

/// g.
#[derive(Clone, PartialEq)]
pub enum Reading {
    /// c to this power.
    Moment(usize),
    /// This base to the power c.
    Exponential(Q),
}

impl Meter {
    /// Read off the first metered tick, which pays g(c + δ) − g(c).
    pub(super) fn of(program: &Program, names: &Names) -> Option<Meter> {
        let metered = program.places().find(|&place| matches!(program.origin(place), Some(Origin::Meter(_))))?;
        let Command::Tick(Expr::Sum(rise)) = &program[program[metered].parts()[0]] else { return None };
        let reading = match &rise[0] {
            Expr::Power(_, order) => Reading::Moment(*order),
            Expr::Apply(power) => match &**power {
                Application::Power([Expr::Number(base), _]) => Reading::Exponential(base.into()),
                _ => return None,
            },
            _ => return None,
        };
        Some(Meter { counter: names.var(&Variable::cost()), reading })
    }

    /// Whether it is for the first moment, in which the counter plays no part.
    pub fn is_mean(&self) -> bool {
        self.reading == Reading::Moment(1)
    }

    /// The term without the tests that the counter's sign decides.
    pub fn resolve(&self, term: &Poly) -> Poly {
        let holds = |test: &Test| {
            let margin = test.margin();
            margin.factors().all(|factor| *factor == Factor::Var(self.counter))
                && margin.terms().iter().all(|(_, coefficient)| coefficient.is_positive())
        };
        term.resolve(|test| holds(test).then_some(true))
    }

    /// b^c, for an exponential moment.
    pub fn exponential(&self) -> Option<(Q, Poly)> {
        let Reading::Exponential(base) = &self.reading else { return None };
        Some((base.clone(), Poly::from(base.clone()).raised_to(&self.counter.into())))
    }
}

/// The command of the written program that this command of `searched` comes from.
pub fn unmetered_place(written: &Program, searched: &Program, place: Place) -> Place {
    if searched.places().len() == written.places().len() {
        return place;
    }
    // Metering keeps the spans and the order, and adds no loop, call or draw.
    let like = |program: &Program| -> Vec<Place> {
        let is_like = |other: &Place| discriminant(&program[*other]) == discriminant(&searched[place]);
        program.places().filter(|other| is_like(other) && program.span(*other) == searched.span(place)).collect()
    };
    let (before, after) = (like(written), like(searched));
    let from_last = after.iter().rev().position(|other| *other == place).unwrap_or(0);
    before.iter().rev().nth(from_last).or(before.last()).copied().unwrap_or(written.main())
}
