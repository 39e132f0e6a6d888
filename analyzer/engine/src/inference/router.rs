//! Sending each question to the transformer, or to the engine for cycles.

use super::answer::{Answer, Stop};
use super::context::{Context, Route, Scope};
use super::induction::add_witness;
use super::rules::complete;
use super::solving::{answer_loop, answer_recursive_call};
use super::tables::close_table;
use super::transformer::{keep_cases_few, transform};
use crate::proof::{Question, Step};
use tickproof_algebra::budget::with_stack;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::Poly;
use tickproof_certificate::syntax::{Command, ProcedureId};
use tickproof_certificate::{Mode, Rule};

pub struct Router;

impl Route for Router {
    fn answer(&self, cx: &Context, scope: &mut Scope, question: &Question) -> Answer {
        use Command::{Call, Demonic, Draw, If, Random, While};
        work::check()?;
        let step = with_stack(|| route(cx, scope, question))?;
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

fn route(cx: &Context, scope: &mut Scope, question: &Question) -> Answer {
    if question.post.is_zero() && (question.mode == Mode::Value || !cx.model.effects(question.place).ticks) {
        return complete(cx, scope, Step::new(Rule::Zero, question, Poly::zero()));
    }
    match cx.model.program[question.place] {
        Command::While { .. } => answer_loop(cx, scope, question),
        Command::Call(callee) if needs_summary(cx, scope, callee) => answer_recursive_call(cx, scope, question, callee),
        _ => transform(cx, scope, question),
    }
}

/// A procedure is read in place unless it recurs, other than through the summaries that are being sought.
fn needs_summary(cx: &Context, scope: &Scope, callee: ProcedureId) -> bool {
    let assumed = match scope {
        Scope::Open(system) => {
            system.recursion.iter().flat_map(|recursion| recursion.assumed.keys().copied()).collect()
        }
        Scope::Closed => Vec::new(),
    };
    cx.model.is_recursive(callee)
        && (assumed.contains(&cx.model.program[callee].body) || !cx.model.recurs_only_through(callee, &assumed))
}
