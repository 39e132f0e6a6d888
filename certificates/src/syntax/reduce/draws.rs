//! Reducing draws: the prelude that makes them, and the coins and loops that some of them are.

use super::{Reduced, Reducer, read};
use crate::syntax::Comparison::{AtMost, Greater, Less};
use crate::syntax::tree::Draw;
use crate::syntax::{Application, Command, Condition, Distribution, Expr, FaultKind, Origin, Place, Span, Variable};

impl Reducer<'_> {
    /// The commands that make the draws of these expressions, from left to right.
    pub(super) fn prelude<'e>(
        &mut self,
        span: &Span,
        draws: &[Draw],
        expressions: impl IntoIterator<Item = &'e Expr>,
    ) -> Reduced<Vec<Place>> {
        let mut parts = Vec::new();
        if draws.is_empty() {
            return Ok(parts);
        }
        for expression in expressions {
            parts.extend(self.prelude_of_value(span, draws, expression)?);
        }
        Ok(parts)
    }

    fn prelude_of_value(&mut self, span: &Span, draws: &[Draw], expression: &Expr) -> Reduced<Vec<Place>> {
        match expression {
            Expr::Number(_) | Expr::Reference(_) => Ok(Vec::new()),
            Expr::Variable(variable) => {
                let Some(number) = variable.draw_number() else { return Ok(Vec::new()) };
                let mut parts = self.prelude(span, draws, drawing_operands(&draws[number]))?;
                parts.push(self.draw(span, variable, &draws[number])?);
                Ok(parts)
            }
            Expr::Apply(application) => self.prelude(span, draws, application.arguments()),
            Expr::Sum(parts) | Expr::Product(parts) => self.prelude(span, draws, parts),
            Expr::Power(base, _) => self.prelude_of_value(span, draws, base),
            Expr::Max(a, b) | Expr::Min(a, b) => self.prelude(span, draws, [&**a, &**b]),
            Expr::Bracket(condition) => self.prelude_of_test(span, draws, condition),
        }
    }

    pub(super) fn prelude_of_test(
        &mut self,
        span: &Span,
        draws: &[Draw],
        condition: &Condition,
    ) -> Reduced<Vec<Place>> {
        match condition {
            Condition::Constant(_) => Ok(Vec::new()),
            Condition::Compare(left, _, right) => self.prelude(span, draws, [&**left, &**right]),
            Condition::Not(inner) => self.prelude_of_test(span, draws, inner),
            Condition::And(operands) => self.stopping_early(span, draws, operands, Condition::And),
            Condition::Or(operands) => {
                self.stopping_early(span, draws, operands, |earlier| Condition::Not(Condition::Or(earlier).into()))
            }
        }
    }

    /// An operand's draws are made only where the earlier operands leave the result `open`, since a draw can halt.
    fn stopping_early(
        &mut self,
        span: &Span,
        draws: &[Draw],
        operands: &[Condition],
        open: fn(Vec<Condition>) -> Condition,
    ) -> Reduced<Vec<Place>> {
        let mut parts = Vec::new();
        for (index, operand) in operands.iter().enumerate() {
            let own = self.prelude_of_test(span, draws, operand)?;
            if index == 0 || own.is_empty() {
                parts.extend(own);
                continue;
            }
            let guard = open(operands[..index].to_vec());
            self.pay(span, guard.size() + operand.size())?;
            let then = self.group(span, own);
            let variables = operand.operands().into_iter().flat_map(Expr::variables);
            let unmade = variables.filter(|variable| variable.draw_number().is_some());
            let cleared = unmade.map(|variable| self.set(span, &variable, 0)).collect();
            let otherwise = self.group(span, cleared);
            parts.push(self.add(span, Command::If { guard, then, otherwise }));
        }
        Ok(parts)
    }

    pub(super) fn draw(&mut self, span: &Span, target: &Variable, draw: &Draw) -> Reduced<Place> {
        let parts = match draw {
            Draw::Core(source) => {
                self.program.rational.extend(source.is_continuous().then(|| target.clone()));
                let place = self.add(span, Command::Draw(target.clone(), source.clone()));
                let (low, high) = source.range();
                return Ok(self.hazard(place, FaultKind::EmptyRange, low.is(AtMost, high)));
            }
            Draw::Coin(chance) => return self.coin(span, target, chance),
            Draw::Cell(cell) => return self.load(span, target, cell),
            Draw::Power(base, exponent) => return Ok(self.integer_power(span, target, base, exponent)),
            Draw::Geometric(chance) => self.geometric(span, target, chance)?,
            Draw::Binomial(trials, chance) => self.binomial(span, target, trials, chance)?,
            Draw::Any(Some((low, high))) => self.any_between(span, target, low, high),
            Draw::Any(None) => self.any_integer(span, target),
        };
        let place = self.standing_for(span, parts, Origin::Draw(target.clone(), draw.clone()));
        if let Draw::Any(Some((low, high))) = draw {
            self.hazard(place, FaultKind::EmptyRange, low.clone().is(AtMost, high.clone()));
        }
        Ok(place)
    }

    fn standing_for(&mut self, span: &Span, parts: Vec<Place>, origin: Origin) -> Place {
        let sequence = self.add(span, Command::Sequence(parts));
        self.program.origins.insert(sequence, origin);
        sequence
    }

    /// `{ assume(ψ); x ~ unif(1, den(p)); if (x <= p*den(p)) { x := 1 } else { x := 0 } }`.
    pub(super) fn coin(&mut self, span: &Span, target: &Variable, chance: &Expr) -> Reduced<Place> {
        let mut conditions = Vec::new();
        for condition in chance.divisors_not_zero() {
            self.pay(span, condition.operands()[0].size())?;
            conditions.push(condition);
        }
        self.pay(span, 4 * chance.size())?;
        conditions.push(Expr::integer(0).is(AtMost, chance.clone()));
        conditions.push(chance.clone().is(AtMost, Expr::integer(1)));
        let valid = Condition::And(conditions);
        let sides = Expr::from(Application::Denominator(chance.clone()));
        let guard = read(target).is(AtMost, chance.clone().times(sides.clone()));
        let assume = self.add(span, Command::Assume(valid.clone()));
        let roll = self.add(span, Command::Draw(target.clone(), Distribution::Uniform(Expr::integer(1), sides)));
        let then = self.set(span, target, 1);
        let otherwise = self.set(span, target, 0);
        let compare = self.add(span, Command::If { guard, then, otherwise });
        let origin = Origin::Coin { target: target.clone(), chance: chance.clone(), valid: valid.clone() };
        let place = self.standing_for(span, vec![assume, roll, compare], origin);
        Ok(self.hazard(place, FaultKind::Probability, valid))
    }

    /// `target ~ ber(chance)`.
    fn trial(&mut self, span: &Span, target: &Variable, chance: &Expr) -> Reduced<Place> {
        let Expr::Number(chance) = chance else { return self.coin(span, target, chance) };
        let source = Distribution::Binomial { trials: 1, chance: chance.clone() };
        Ok(self.add(span, Command::Draw(target.clone(), source)))
    }

    fn repeat(&mut self, span: &Span, guard: Condition, round: Vec<Place>) -> Place {
        let body = self.group(span, round);
        self.add(span, Command::While { assumed: Condition::Constant(true), guard, hint: None, body })
    }

    /// `x := 0; @hit := 0; while (@hit <= 0) { x := x + 1; @hit ~ ber(p) }`.
    fn geometric(&mut self, span: &Span, target: &Variable, chance: &Expr) -> Reduced<Vec<Place>> {
        let hit = Variable::new("@hit");
        let mut parts = vec![self.set(span, target, 0), self.set(span, &hit, 0)];
        let round = vec![self.increase(span, target, Expr::integer(1)), self.trial(span, &hit, chance)?];
        parts.push(self.repeat(span, read(&hit).is(AtMost, Expr::integer(0)), round));
        Ok(parts)
    }

    /// `x := 0; @left := n; while (@left > 0) { @left := @left - 1; @hit ~ ber(p); x := x + @hit }`.
    fn binomial(&mut self, span: &Span, target: &Variable, trials: &Expr, chance: &Expr) -> Reduced<Vec<Place>> {
        let hit = Variable::new("@hit");
        let left = Variable::new("@left");
        let mut parts = vec![self.set(span, target, 0), self.assign(span, &left, trials.clone())];
        let round = vec![
            self.increase(span, &left, Expr::integer(-1)),
            self.trial(span, &hit, chance)?,
            self.increase(span, target, read(&hit)),
        ];
        parts.push(self.repeat(span, read(&left).is(Greater, Expr::integer(0)), round));
        Ok(parts)
    }

    /// `{ assume(0 <= e); x := 1; @left := e; while (@left > 0) { @left := @left - 1; x := x*b } }`.
    fn integer_power(&mut self, span: &Span, target: &Variable, base: &Expr, exponent: &Expr) -> Place {
        let left = Variable::new("@left");
        let mut parts = vec![
            self.assumed_safe(span, FaultKind::Exponent, Expr::integer(0).is(AtMost, exponent.clone())),
            self.set(span, target, 1),
            self.assign(span, &left, exponent.clone()),
        ];
        let round = vec![
            self.increase(span, &left, Expr::integer(-1)),
            self.assign(span, target, read(target).times(base.clone())),
        ];
        parts.push(self.repeat(span, read(&left).is(Greater, Expr::integer(0)), round));
        self.group(span, parts)
    }

    /// `x := a; assume(x <= b); @stop := 0; while (@stop <= 0 && x < b) { { x := x + 1 } <> { @stop := 1 } }`.
    fn any_between(&mut self, span: &Span, target: &Variable, low: &Expr, high: &Expr) -> Vec<Place> {
        let stop = Variable::new("@stop");
        let mut parts = vec![
            self.assign(span, target, low.clone()),
            self.add(span, Command::Assume(read(target).is(AtMost, high.clone()))),
            self.set(span, &stop, 0),
        ];
        let up = self.increase(span, target, Expr::integer(1));
        let stay = self.set(span, &stop, 1);
        let round = self.add(span, Command::Demonic(up, stay));
        let guard = Condition::And(vec![read(&stop).is(AtMost, Expr::integer(0)), read(target).is(Less, high.clone())]);
        parts.push(self.repeat(span, guard, vec![round]));
        parts
    }

    /// `x := 0; @stop := 0; while (@stop <= 0) { { x := x + 1 } <> { { x := x - 1 } <> { @stop := 1 } } }`.
    fn any_integer(&mut self, span: &Span, target: &Variable) -> Vec<Place> {
        let stop = Variable::new("@stop");
        let mut parts = vec![self.set(span, target, 0), self.set(span, &stop, 0)];
        let up = self.increase(span, target, Expr::integer(1));
        let down = self.increase(span, target, Expr::integer(-1));
        let stay = self.set(span, &stop, 1);
        let not_up = self.add(span, Command::Demonic(down, stay));
        let round = self.add(span, Command::Demonic(up, not_up));
        parts.push(self.repeat(span, read(&stop).is(AtMost, Expr::integer(0)), vec![round]));
        parts
    }
}

/// The operands of a draw in which other draws can stand.
fn drawing_operands(draw: &Draw) -> Vec<&Expr> {
    match draw {
        Draw::Core(Distribution::Uniform(low, high) | Distribution::Continuous(low, high))
        | Draw::Any(Some((low, high))) => vec![low, high],
        Draw::Binomial(trials, _) => vec![trials],
        Draw::Cell(cell) => vec![&cell.index],
        Draw::Power(base, exponent) => vec![base, exponent],
        Draw::Core(Distribution::Binomial { .. } | Distribution::Hypergeometric { .. })
        | Draw::Coin(_)
        | Draw::Geometric(_)
        | Draw::Any(None) => Vec::new(),
    }
}
