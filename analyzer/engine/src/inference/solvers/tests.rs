use super::polynomial::{Polynomial, prove_invariant};
use super::solver::{Declined, Problem, Solver, Subject};
use crate::inference::answer::{Found, Stop};
use crate::inference::context::{Context, Strategy};
use crate::inference::router::Router;
use crate::proof::Question;
use crate::support::testing::{model, poly, source};
use std::cell::RefCell;
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::Poly;
use tickproof_certificate::{Mode, Side};

/// Costs exactly 2·⟨x⟩.
const RETRY: &str = "while (x > 0) { tick(1); { x := x - 1 } [1/2] { skip } }";

/// A solver that proposes one invariant, whatever the loop.
struct Guess {
    invariant: &'static str,
    slack: Option<f64>,
}

fn guess(invariant: &'static str) -> Guess {
    Guess { invariant, slack: None }
}

impl Solver for Guess {
    fn name(&self) -> &'static str {
        "guessing"
    }

    fn solve(&self, problem: &Problem) -> Result<Found, Declined> {
        problem.unless_settled()?;
        let Subject::Loop(the_loop) = problem.subject else { return Err(Declined::because("it is no loop")) };
        let invariant = poly(self.invariant);
        Ok(Found { step: prove_invariant(problem.cx, the_loop, invariant.clone(), &invariant)?, slack: self.slack })
    }
}

/// A solver whose terms always grow too large. It notes what it was asked.
#[derive(Default)]
struct Greedy(RefCell<Vec<Question>>);

impl Solver for Greedy {
    fn name(&self) -> &'static str {
        "greedy"
    }

    fn solve(&self, problem: &Problem) -> Result<Found, Declined> {
        self.0.borrow_mut().push(problem.question.clone());
        work::abandon();
        unreachable!("the attempt is left")
    }
}

/// The bound on the program's cost. It is asked for twice.
fn cost(text: &str, side: Side, solvers: &[&dyn Solver]) -> Result<Poly, Stop> {
    let (source, router) = (source(text), Router(solvers));
    let model = model(&source);
    let cx = Context::new(
        &source,
        &model,
        Mode::Cost,
        Strategy { modular: true, uses_hints: true, table_work: u64::MAX },
        &router,
    );
    let question = Question { place: model.program.main(), mode: Mode::Cost, side, post: Poly::zero() };
    cx.answer(&question)?;
    Ok(cx.answer(&question)?.pre.clone())
}

#[test]
fn the_best_answer_wins_in_any_order_and_on_either_side() {
    let exact = guess("2*max(0, x)");
    for (side, loose) in [(Side::Upper, guess("3*max(0, x)")), (Side::Lower, guess("max(0, x)"))] {
        assert_eq!(cost(RETRY, side, &[&loose]).unwrap(), poly(loose.invariant));
        assert_eq!(cost(RETRY, side, &[&loose, &exact]).unwrap(), poly(exact.invariant));
        assert_eq!(cost(RETRY, side, &[&exact, &loose]).unwrap(), poly(exact.invariant));
    }
}

#[test]
fn a_false_invariant_is_no_answer() {
    assert!(matches!(cost(RETRY, Side::Upper, &[&guess("max(0, x)")]), Err(Stop::Defeated(_))));
    assert_eq!(cost(RETRY, Side::Lower, &[&guess("3*max(0, x)")]).unwrap(), Poly::zero());
}

#[test]
fn later_solvers_skip_a_bound_that_is_said_to_be_tight() {
    let after = |slack| cost(RETRY, Side::Upper, &[&Guess { invariant: "3*max(0, x)", slack }, &Polynomial]).unwrap();
    assert_eq!(after(Some(0.0)), poly("3*max(0, x)"));
    assert_eq!(after(Some(0.3)), poly("2*max(0, x)"));
}

#[test]
fn exhaustion_in_one_solver_leaves_the_next_its_turn_and_the_answer_is_remembered() {
    let greedy = Greedy::default();
    assert_eq!(cost(RETRY, Side::Upper, &[&greedy, &Polynomial]).unwrap(), poly("2*max(0, x)"));
    assert_eq!(greedy.0.borrow().len(), 1);
    assert!(matches!(cost(RETRY, Side::Upper, &[&greedy]), Err(Stop::Exhausted)));
}

#[test]
fn a_recursion_gets_its_upper_bound_from_the_solvers_and_its_lower_bound_by_induction() {
    let countdown = "proc f() { if (x > 0) { tick(1); x := x - 1; f() } } f()";
    let body = source(countdown).program().procedures()[0].body;
    for side in [Side::Upper, Side::Lower] {
        let greedy = Greedy::default();
        assert_eq!(cost(countdown, side, &[&greedy, &Polynomial]).unwrap(), poly("max(0, x)"));
        assert!(greedy.0.borrow().iter().any(|question| (question.place, question.side) == (body, Side::Upper)));
    }
}
