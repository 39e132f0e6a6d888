//! Metering: making a program pay a function of its total cost, or pay for something else, so that the
//! quantity becomes an expected cost.

use super::{
    Application, Command, Comparison, Condition, Expr, Origin, Place, Procedure, Program, Query, Span, Variable,
};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

/// What a metered program pays for.
enum Payment<'q> {
    Total(Meter<'q>),
    Faults,
    Rejections,
    Credits,
}

/// The function g of the total cost that the metered program pays.
enum Meter<'q> {
    Moment(usize),
    Exponential {
        base: &'q BigRational,
        scale: &'q BigInt,
    },
    /// 1 once the counter is above `steps`, and until then 0.
    Excess {
        steps: &'q BigInt,
        scale: &'q BigInt,
    },
}

impl Meter<'_> {
    /// g(`count`).
    fn reading(&self, count: Expr) -> Expr {
        match *self {
            Meter::Moment(order) => Expr::Power(count.into(), order),
            Meter::Exponential { base, .. } => Application::Power([Expr::Number(base.clone()), count]).into(),
            Meter::Excess { steps, .. } => {
                Expr::Bracket(count.is(Comparison::Greater, Expr::integer(steps.clone())).into())
            }
        }
    }

    /// g(0).
    fn first_reading(&self) -> Expr {
        match *self {
            Meter::Moment(order) => Expr::integer(order == 0),
            Meter::Exponential { .. } => Expr::integer(1),
            Meter::Excess { steps, .. } => Expr::integer(steps.is_negative()),
        }
    }

    /// What `tick(amount)` adds to the counter.
    fn increment(&self, amount: &Expr) -> Expr {
        let paid = amount.clone().norm();
        match *self {
            Meter::Moment(_) => paid,
            // An exponent and the key of a table must be integers, so this rounds up.
            Meter::Exponential { scale, .. } | Meter::Excess { scale, .. } => {
                let negative = Expr::integer(-scale).times(paid);
                Expr::from(Application::Quotient([negative, Expr::integer(1)])).negated()
            }
        }
    }
}

impl Program {
    /// The program whose expected cost is what `query` asks for, or at least that for
    /// an exponential moment; or the one that a verdict on termination is proved of. The other queries give `None`.
    pub fn metered(&self, query: &Query) -> Option<Program> {
        match query {
            Query::Cost
            | Query::Value(_)
            | Query::Tail(_)
            | Query::Quantile { .. }
            | Query::Infinite
            | Query::Mean(_)
            | Query::NetCost
            | Query::Debits => None,
            Query::Terminates => {
                Some(self.with_rounds(|program, span| program.add(span, Command::Tick(Expr::integer(1)))))
            }
            Query::Diverges => Some(self.with_rounds(Program::add_spending)),
            Query::Moment(order) => Some(self.paying(&Payment::Total(Meter::Moment(*order)))),
            Query::Exponential { base, scale } => {
                Some(self.paying(&Payment::Total(Meter::Exponential { base, scale })))
            }
            Query::Faults => Some(self.paying(&Payment::Faults)),
            Query::Rejections => Some(self.paying(&Payment::Rejections)),
            Query::Credits => Some(self.paying(&Payment::Credits)),
        }
    }

    /// The program whose expected cost is at least the probability that the total cost exceeds `steps`/`scale`.
    pub fn exceeding(&self, steps: &BigInt, scale: &BigInt) -> Program {
        self.paying(&Payment::Total(Meter::Excess { steps, scale }))
    }

    /// The condition whose failure is paid for just before this command, if there is one.
    fn watched(&self, place: Place, payment: &Payment) -> Option<&Condition> {
        match (payment, &self[place]) {
            (Payment::Faults, _) => self.hazards.get(&place).map(|hazard| &hazard.safe),
            (Payment::Rejections, Command::Assume(seen)) => self.observations.contains(&place).then_some(seen),
            _ => None,
        }
    }

    fn paying(&self, payment: &Payment) -> Program {
        let mut metered = Program::without_commands(self.tree.clone(), self.rational.clone());
        let mut first_parts = Vec::new();
        if let Payment::Total(meter) = payment {
            first_parts.push(metered.add(&(0..0), Command::Assign(Variable::cost(), Expr::integer(0))));
            first_parts.push(metered.add(&(0..0), Command::Tick(meter.first_reading())));
        }
        let mut moved = Vec::new();
        for place in self.places() {
            let span = self.span(place);
            let mut command = self[place].renumbered(&moved);
            if place == self.main() {
                command = Command::Sequence([&first_parts[..], &command.parts()].concat());
            }
            let mut new_place = match (&command, payment) {
                (Command::Tick(amount), Payment::Total(meter)) => metered.add_metered_tick(&span, meter, amount),
                (Command::Tick(amount), Payment::Credits) if self.charges.contains(&place) => {
                    metered.add(&span, Command::Tick(amount.clone().negated()))
                }
                (Command::Tick(_), _) => metered.add(&span, Command::Skip),
                _ => metered.add(&span, command),
            };
            metered.origins.extend(self.origin(place).map(|origin| (new_place, origin.clone())));
            if let Some(condition) = self.watched(place, payment) {
                let fails = Expr::Bracket(Condition::Not(condition.clone().into()).into());
                let pay = metered.add(&span, Command::Tick(fails));
                new_place = metered.add(&span, Command::Sequence(vec![pay, new_place]));
            }
            moved.push(new_place);
        }
        let procedures = self.procedures.iter().cloned();
        metered.procedures = procedures.map(|old| Procedure { body: moved[old.body.0], ..old }).collect();
        metered
    }

    /// `{ tick(g(c + δ) − g(c)); c := c + δ }`.
    fn add_metered_tick(&mut self, span: &Span, meter: &Meter, amount: &Expr) -> Place {
        let increment = meter.increment(amount);
        if !increment.is_integer(&self.rational) {
            self.rational.insert(Variable::cost());
        }
        let before = Expr::Variable(Variable::cost());
        let after = before.clone().plus(increment.clone());
        let rise = meter.reading(after.clone()).plus(meter.reading(before).negated());
        let pay = self.add(span, Command::Tick(rise));
        let count = self.add(span, Command::Assign(Variable::cost(), after));
        if let Meter::Excess { steps, .. } = *meter {
            // Nothing more is paid after that, so the run may as well halt.
            let within = Expr::Variable(Variable::cost()).is(Comparison::AtMost, Expr::integer(steps.clone()));
            let stop = self.add(span, Command::Assume(within));
            return self.add(span, Command::Sequence(vec![pay, count, stop]));
        }
        let both = self.add(span, Command::Sequence(vec![pay, count]));
        self.origins.insert(both, Origin::Meter(increment));
        both
    }
}

impl Command {
    /// The same command, with `moved[p]` for each part p.
    pub(super) fn renumbered(&self, moved: &[Place]) -> Command {
        let mut command = self.clone();
        let parts = match &mut command {
            Command::Sequence(parts) => parts.iter_mut().collect(),
            Command::If { then: a, otherwise: b, .. } | Command::Demonic(a, b) => vec![a, b],
            Command::Random(branches) => branches.iter_mut().map(|(_, branch)| branch).collect(),
            Command::While { body, .. } => vec![body],
            Command::Skip
            | Command::Halt
            | Command::Tick(_)
            | Command::Assume(_)
            | Command::Assign(..)
            | Command::Draw(..)
            | Command::Call(_) => Vec::new(),
        };
        for part in parts {
            *part = moved[part.0];
        }
        command
    }
}
