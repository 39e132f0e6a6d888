//! The solver itself.

use super::loops::upper_loop;
use super::lower::lower_loop;
use super::procedures::summarise;
use crate::inference::answer::Found;
use crate::inference::solvers::solver::{Declined, Problem, Solver, Subject};
use tickproof_certificate::Side;

/// Bounds a loop or a procedure by a piecewise polynomial whose coefficients a linear program chooses.
pub struct Polynomial;

impl Solver for Polynomial {
    fn name(&self) -> &'static str {
        "polynomial"
    }

    fn is_general(&self) -> bool {
        true
    }

    fn solve(&self, problem: &Problem) -> Result<Found, Declined> {
        problem.unless_settled()?;
        let Problem { cx, question, subject, .. } = *problem;
        match (subject, question.side) {
            (Subject::Loop(the_loop), Side::Upper) => Ok(upper_loop(cx, the_loop)?),
            (Subject::Loop(the_loop), Side::Lower) => Ok(lower_loop(cx, the_loop)?),
            (Subject::Procedure(callee), Side::Upper) => Ok(summarise(cx, question, callee)?),
            (Subject::Procedure(_), Side::Lower) => {
                Err(Declined::because("a lower summary needs an induction on the depth"))
            }
        }
    }
}
