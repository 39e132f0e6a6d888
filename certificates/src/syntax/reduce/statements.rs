//! Reducing single statements.

use super::{Reduced, Reducer, read};
use crate::syntax::tree::{Block, Counting, Draw, Drawing, Form, Hidden, Statement};
use crate::syntax::{Application, Command, Comparison, Condition, Expr, FaultKind, Place, Span, Variable};
use num_rational::BigRational;
use num_traits::One;

/// A block, and the statements that have been added to its end.
pub(super) type Branch<'s> = (&'s Block, &'s [&'s Statement]);

impl Reducer<'_> {
    /// The commands of a statement. If it has two branches, `added` goes to the ends of those.
    pub(super) fn statement(&mut self, statement: &Statement, added: [&[&Statement]; 2]) -> Reduced<Vec<Place>> {
        let span = &statement.span;
        let [to_first, to_second] = added;
        match &statement.form {
            Form::Block(block) => Ok(vec![self.block((block, &[]))?]),
            Form::If { assumed, guard, then, otherwise } => {
                self.conditional(span, assumed.as_ref(), guard, [(then, to_first), (otherwise, to_second)])
            }
            Form::Random(chance, left, right) => self.random(span, chance, [(left, to_first), (right, to_second)]),
            Form::Demonic(left, right) => self.demonic(span, [(left, to_first), (right, to_second)]),
            Form::While { assumed, guard, hint, body } => {
                self.while_loop(span, assumed.as_ref(), guard, hint, (body, &[]))
            }
            Form::For { counter, counting, first, last, hint, body } => {
                self.for_loop(span, (counter, *counting), [first, last], hint, body)
            }
            Form::Skip => Ok(vec![self.add(span, Command::Skip)]),
            Form::Halt => Ok(vec![self.add(span, Command::Halt)]),
            Form::Tick(cost) => self.tick(span, cost),
            Form::Charge(amount) => self.tick(span, amount).inspect(|parts| self.program.charges.extend(parts.last())),
            Form::Assume(assumed) => self.assume(span, assumed),
            Form::Observe(seen) => {
                self.assume(span, seen).inspect(|parts| self.program.observations.extend(parts.last()))
            }
            Form::Store(targets, storing, values) => self.store(span, targets, *storing, values),
            Form::Assign(target, value) => self.assignment(span, target, value),
            Form::Cases(cases) => self.cases(span, cases),
            Form::Break => Ok(vec![self.set(span, &self.hidden(Hidden::Break), 1)]),
            Form::Return(value) => self.return_statement(span, value.as_ref()),
            Form::Call { receiver, callee, arguments } => self.call(span, receiver, *callee, arguments),
        }
    }

    pub(super) fn block(&mut self, (block, added): Branch) -> Reduced<Place> {
        let statements: Vec<_> = block.statements.iter().chain(added.iter().copied()).collect();
        // The parser has bounded the depth of each body, but not that of bodies in one another.
        let reduce = |reducer: &mut Self| reducer.statements(&statements);
        let parts = if self.running.is_empty() { reduce(self)? } else { self.deeper(&block.span, reduce)? };
        Ok(self.group(&block.span, parts))
    }

    fn tick(&mut self, span: &Span, cost: &Drawing<Expr>) -> Reduced<Vec<Place>> {
        let mut parts = self.prelude(span, &cost.draws, [&cost.value])?;
        parts.push(self.add(span, Command::Tick(cost.value.clone())));
        Ok(parts)
    }

    fn assume(&mut self, span: &Span, assumed: &Drawing<Condition>) -> Reduced<Vec<Place>> {
        let mut parts = self.prelude_of_test(span, &assumed.draws, &assumed.value)?;
        parts.push(self.add(span, Command::Assume(assumed.value.clone())));
        Ok(parts)
    }

    /// `x := e` first draws into `@0`, `@1`, …, unless `x` is an integer and `e` one core draw that does not mention it.
    pub(super) fn assignment(&mut self, span: &Span, target: &Variable, value: &Drawing<Expr>) -> Reduced<Vec<Place>> {
        if let [draw @ Draw::Core(source)] = &value.draws[..]
            && value.value == read(&Variable::draw(0))
            && !self.program.rational.contains(target)
            && <[_; 2]>::from(source.range()).iter().all(|end| !end.variables().contains(target))
        {
            return Ok(vec![self.draw(span, target, draw)?]);
        }
        let mut parts = self.prelude(span, &value.draws, [&value.value])?;
        parts.push(self.assign(span, target, value.value.clone()));
        Ok(parts)
    }

    /// `if [ψ] (φ) …` stands for `assume(ψ); if (φ) …`.
    fn conditional(
        &mut self,
        span: &Span,
        assumed: Option<&Condition>,
        guard: &Drawing<Condition>,
        branches: [Branch; 2],
    ) -> Reduced<Vec<Place>> {
        let mut parts = Vec::from_iter(assumed.map(|assumed| self.add(span, Command::Assume(assumed.clone()))));
        parts.extend(self.prelude_of_test(span, &guard.draws, &guard.value)?);
        let then = self.block(branches[0])?;
        let otherwise = self.block(branches[1])?;
        parts.push(self.add(span, Command::If { guard: guard.value.clone(), then, otherwise }));
        Ok(parts)
    }

    fn demonic(&mut self, span: &Span, branches: [Branch; 2]) -> Reduced<Vec<Place>> {
        let left = self.block(branches[0])?;
        let right = self.block(branches[1])?;
        Ok(vec![self.add(span, Command::Demonic(left, right))])
    }

    fn random(&mut self, span: &Span, chance: &Expr, branches: [Branch; 2]) -> Reduced<Vec<Place>> {
        let Expr::Number(chance) = chance else {
            let coin = self.coin(span, &Variable::draw(0), chance)?;
            let heads = self.block(branches[0])?;
            let tails = self.block(branches[1])?;
            return Ok(vec![coin, self.by_coin(span, heads, tails)]);
        };
        let left = (chance.clone(), self.block(branches[0])?);
        let right = (BigRational::one() - chance, self.block(branches[1])?);
        Ok(vec![self.add(span, Command::Random(vec![left, right]))])
    }

    /// The choice by the coin that was just tossed into `@0`.
    fn by_coin(&mut self, span: &Span, heads: Place, tails: Place) -> Place {
        let guard = read(&Variable::draw(0)).is(Comparison::AtLeast, Expr::integer(1));
        self.add(span, Command::If { guard, then: heads, otherwise: tails })
    }

    fn case(&mut self, assignment: &Statement) -> Reduced<Place> {
        let parts = self.statements(&[assignment])?;
        Ok(self.group(&assignment.span, parts))
    }

    /// `x := {p: e, …}` stands for a probabilistic choice among the assignments `x := e`.
    fn cases(&mut self, span: &Span, cases: &[(Expr, Statement)]) -> Reduced<Vec<Place>> {
        let constant =
            |(chance, _): &(Expr, _)| if let Expr::Number(chance) = chance { Some(chance.clone()) } else { None };
        let Some(chances) = cases.iter().map(constant).collect::<Option<Vec<_>>>() else {
            let chances = || cases.iter().map(|(chance, _)| chance.clone());
            let whole = Expr::Sum(chances().collect()).is(Comparison::Equal, Expr::integer(1));
            let signs = chances().map(|chance| chance.is(Comparison::AtLeast, Expr::integer(0)));
            let mut conditions: Vec<_> = [whole].into_iter().chain(signs).collect();
            let valid = self.add(span, Command::Assume(Condition::And(conditions.clone())));
            let choice = self.cases_by_coins(span, cases, 0)?;
            conditions.extend(cases.iter().flat_map(|(chance, _)| chance.divisors_not_zero()));
            return Ok([vec![self.hazard(valid, FaultKind::Distribution, Condition::And(conditions))], choice].concat());
        };
        let branches = cases.iter().map(|(_, assignment)| self.case(assignment)).collect::<Reduced<Vec<_>>>()?;
        Ok(vec![self.add(span, Command::Random(chances.into_iter().zip(branches).collect()))])
    }

    /// The choice among the cases from `first` on, given that no earlier one was chosen.
    fn cases_by_coins(&mut self, span: &Span, cases: &[(Expr, Statement)], first: usize) -> Reduced<Vec<Place>> {
        let (chance, assignment) = &cases[first];
        if first + 1 == cases.len() {
            return self.statements(&[assignment]);
        }
        let mut chance = chance.clone();
        if first > 0 {
            let spent = cases[..first].iter().map(|(earlier, _)| earlier.clone().negated());
            let left = Expr::Sum([Expr::integer(1)].into_iter().chain(spent).collect());
            chance = chance.times(Application::Reciprocal(left).into());
        }
        let coin = self.coin(span, &Variable::draw(0), &chance)?;
        // It is valid wherever the cases are.
        self.program.hazards.remove(&coin);
        let heads = self.case(assignment)?;
        let others = self.deeper(span, |reducer| reducer.cases_by_coins(span, cases, first + 1))?;
        let tails = self.group(span, others);
        Ok(vec![coin, self.by_coin(span, heads, tails)])
    }

    /// `for i := a to b { C }` stands for `i := a; while (i <= b) { C; i += 1 }`.
    fn for_loop(
        &mut self,
        span: &Span,
        (counter, counting): (&Variable, Counting),
        [first, last]: [&Drawing<Expr>; 2],
        hint: &Option<Expr>,
        body: &Block,
    ) -> Reduced<Vec<Place>> {
        let mut parts = self.assignment(span, counter, first)?;
        let (within, change) =
            if counting == Counting::Up { (Comparison::AtMost, 1) } else { (Comparison::AtLeast, -1) };
        let guard = Drawing { value: read(counter).is(within, last.value.clone()), draws: last.draws.clone() };
        let next = Drawing { value: read(counter).plus(Expr::integer(change)), draws: Vec::new() };
        let step = Statement::new(span.clone(), Form::Assign(counter.clone(), next));
        parts.extend(self.while_loop(span, None, &guard, hint, (body, &[&step]))?);
        Ok(parts)
    }
}
