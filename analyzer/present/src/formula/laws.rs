//! The instances of laws in a proof.

use super::reader::{Reader, parsed};
use tickproof_algebra::terms::Poly;
use tickproof_certificate::syntax::{Application, Comparison, Expr};
use tickproof_certificate::{Law, Term};

/// A comparison of a law, with the arguments put in.
pub struct Relation {
    pub left: Poly,
    pub comparison: Comparison,
    pub right: Poly,
}

pub struct Instance {
    /// As the specification has it.
    pub name: String,
    pub conditions: Vec<Relation>,
    pub conclusions: Vec<Relation>,
}

impl Relation {
    /// The number of terms that it stands for in a proof.
    pub fn terms(&self) -> usize {
        if self.comparison == Comparison::Equal { 2 } else { 1 }
    }
}

/// One side of a law with these expressions for its placeholders. A law has no maxima and no brackets.
fn filled(side: &Expr, arguments: &[Expr]) -> Expr {
    let fill = |part: &Expr| filled(part, arguments);
    match side {
        // The sum keeps an argument that is a bracket from guarding the factors after it.
        Expr::Reference(index) => Expr::Sum(vec![arguments[*index].clone()]),
        Expr::Sum(parts) => Expr::Sum(parts.iter().map(fill).collect()),
        Expr::Product(parts) => Expr::Product(parts.iter().map(fill).collect()),
        Expr::Power(base, exponent) => Expr::Power(fill(base).into(), *exponent),

        Expr::Apply(application) => {
            let mut application = Application::clone(application);
            application.arguments_mut().iter_mut().for_each(|argument| *argument = fill(argument));
            application.into()
        }
        Expr::Number(_) | Expr::Variable(_) | Expr::Max(..) | Expr::Min(..) | Expr::Bracket(_) => side.clone(),
    }
}

impl Reader {
    pub fn instance(&self, law: Law, arguments: &[Term]) -> Instance {
        let arguments: Vec<_> = arguments.iter().map(parsed).collect();
        let side = |side: &Expr| self.poly(&filled(side, &arguments));
        let relations = |comparisons: &[(Expr, Comparison, Expr)]| {
            let relation = |(left, comparison, right): &(_, _, _)| Relation {
                left: side(left),
                comparison: *comparison,
                right: side(right),
            };
            comparisons.iter().map(relation).collect()
        };
        let statement = law.statement();
        Instance {
            name: serde_json::json!(law).as_str().unwrap_or_default().into(),
            conditions: relations(&statement.conditions),
            conclusions: relations(&statement.conclusions),
        }
    }
}
