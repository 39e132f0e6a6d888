//! Making a program count its rounds and calls in place of its ticks. Section 11 of the specification.

use super::tree::Draw;
use super::{Command, Comparison, Expr, Origin, Place, Procedure, Program, Span, Variable};
use std::collections::BTreeSet;

impl Program {
    /// The program without its ticks, in which each round and each call starts with the command that `count` adds.
    pub(super) fn with_rounds(&self, count: fn(&mut Program, &Span) -> Place) -> Program {
        let bodies: BTreeSet<_> = self.procedures.iter().map(|procedure| procedure.body).collect();
        let (mut counting, mut moved) =
            (Program::without_commands(self.tree.clone(), self.rational.clone()), Vec::new());
        for place in self.places() {
            let span = &self.span(place);
            let mut command = self[place].renumbered(&moved);
            if let Command::Tick(_) = command {
                command = Command::Skip;
            } else if let Command::While { body, .. } = &mut command {
                let round = vec![count(&mut counting, span), *body];
                *body = counting.add(span, Command::Sequence(round));
            } else if bodies.contains(&place) {
                command = Command::Sequence([vec![count(&mut counting, span)], command.parts()].concat());
            }
            let new_place = counting.add(span, command);
            let coin = self.origin(place).filter(|origin| matches!(origin, Origin::Coin { .. }));
            counting.origins.extend(coin.map(|coin| (new_place, coin.clone())));
            moved.push(new_place);
        }
        let procedures = self.procedures.iter().cloned();
        counting.procedures = procedures.map(|old| Procedure { body: moved[old.body.0], ..old }).collect();
        counting
    }

    /// `if (@size <= 0) { tick(1); halt } else { @size := @size - 1 }`.
    pub(super) fn add_spending(&mut self, span: &Span) -> Place {
        let fuel = || Expr::Variable(Variable::size());
        let stop = vec![self.add(span, Command::Tick(Expr::integer(1))), self.add(span, Command::Halt)];
        let then = self.add(span, Command::Sequence(stop));
        let otherwise = self.add(span, Command::Assign(Variable::size(), fuel().plus(Expr::integer(-1))));
        self.add(span, Command::If { guard: fuel().is(Comparison::AtMost, Expr::integer(0)), then, otherwise })
    }

    /// Whether it has `any()`. That is a loop in core commands, in which an adversary could stay for ever.
    pub fn has_open_pick(&self) -> bool {
        self.origins.values().any(|origin| matches!(origin, Origin::Draw(_, Draw::Any(None))))
    }
}
