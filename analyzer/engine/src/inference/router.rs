//! Sending each question to the transformer or to the solvers.

use super::answer::{Answer, Stop};
use super::context::{Context, Engine, Scope};
use super::rules::complete;
use super::solvers::{Solver, add_witness, answer_loop, answer_recursive_call, close_table};
use super::transformer::{keep_cases_few, transform};
use crate::proof::{Question, Step};
use tickproof_algebra::budget::with_stack;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::Poly;
use tickproof_certificate::syntax::Command;
use tickproof_certificate::{Mode, Rule};

/// The engine that has these solvers.
pub struct Router<'s>(pub &'s [&'s dyn Solver]);

impl Engine for Router<'_> {
    fn answer(&self, cx: &Context, scope: &mut Scope, question: &Question) -> Answer {
        use Command::{Call, Demonic, Draw, If, Random, While};
        work::check()?;
        let step = with_stack(|| self.route(cx, scope, question))?;
        match cx.model.program[question.place] {
            If { .. } | Random(_) | Demonic(..) | Draw(..) | While { .. } | Call(_) => keep_cases_few(cx, scope, step),
            _ => Ok(step),
        }
    }

    fn add_witness(&self, cx: &Context, step: &mut Step) -> Result<(), Stop> {
        add_witness(cx, step)
    }

    fn close_table(&self, cx: &Context, question: &Question, pre: Poly) -> Answer {
        close_table(cx, question, pre)
    }
}

impl Router<'_> {
    fn route(&self, cx: &Context, scope: &mut Scope, question: &Question) -> Answer {
        if question.post.is_zero() && (question.mode == Mode::Value || !cx.model.effects(question.place).ticks) {
            return complete(cx, scope, Step::new(Rule::Zero, question, Poly::zero()));
        }
        match cx.model.program[question.place] {
            Command::While { .. } => answer_loop(cx, self.0, scope, question),
            Command::Call(callee) if cx.model.is_recursive(callee) => {
                answer_recursive_call(cx, self.0, scope, question, callee)
            }
            _ => transform(cx, scope, question),
        }
    }
}
