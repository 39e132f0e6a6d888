//! The head of the file: the program and what is claimed of it.

use super::commands::{Commands, indented};
use super::error::Exported;
use super::expressions::{Scope, quoted};
use super::names::{Identifiers, Numbers};
use crate::display::steers_display;
use std::collections::BTreeMap;
use tickproof_certificate::Certificate;
use tickproof_certificate::syntax::{Expr, Program, Query, Variable, lines};

/// A certificate's program and claim, parsed.
pub struct Question {
    pub program: Program,
    pub query: Query,
    upper: Expr,
    lower: Option<Expr>,
    exact: bool,
}

impl Question {
    pub fn of(certificate: &Certificate) -> Exported<Self> {
        let claim = &certificate.claim;
        let (program, query) = (Program::parse(&certificate.program)?, Query::parse(&claim.query)?);
        // In Coq a fault is a halt like any other, so this claim is about the cost of the metered program.
        let (program, query) = match program.metered(&query) {
            Some(metered) if query == Query::Faults => (metered, Query::Cost),
            _ => (program, query),
        };
        Ok(Question {
            program,
            query,
            upper: Expr::parse(&claim.bound)?,
            lower: claim.lower.as_ref().map(|lower| Expr::parse(lower)).transpose()?,
            exact: certificate.conclusion.exact.is_some(),
        })
    }

    /// The claim, as a term of the type `claim`.
    pub fn claim(&self, scope: &mut dyn Scope) -> Exported {
        let query = match &self.query {
            Query::Cost | Query::Faults => "ExpectedCost".into(),
            Query::Value(value) => format!("(ExpectedValue {})", quoted(scope, value)?),
            Query::Moment(order) => format!("(Moment {order})"),
            Query::Exponential { base, scale } => {
                format!("(ExponentialMoment ({} # {}) {scale})", base.numer(), base.denom())
            }
            Query::Tail(threshold) => format!("(Tail {})", quoted(scope, threshold)?),
        };
        let upper = quoted(scope, &self.upper)?;
        let Some(lower) = &self.lower else { return Ok(format!("(AtMost {query}\n  {upper})")) };
        let relation = if self.exact { "Exactly" } else { "Between" };
        Ok(format!("({relation} {query}\n  {}\n  {upper})", quoted(scope, lower)?))
    }
}

/// The variables and procedures of a statement, each bound by a `let`.
struct Bindings<'b> {
    program: &'b Program,
    numbers: &'b mut Numbers,
    identifiers: Identifiers,
    variables: BTreeMap<Variable, String>,
    lines: String,
}

impl Bindings<'_> {
    fn bind(&mut self, name: &str, value: &str) -> String {
        let identifier = self.identifiers.fresh(name);
        self.lines += &format!("let {identifier} := {value} in\n");
        identifier
    }
}

impl Scope for Bindings<'_> {
    fn variable(&mut self, variable: &Variable) -> String {
        if !self.variables.contains_key(variable) {
            let value = self.numbers.term(variable, self.program);
            let identifier = self.bind(variable.name(), &value);
            self.variables.insert(variable.clone(), identifier);
        }
        self.variables[variable].clone()
    }
}

pub fn definition(question: &Question, numbers: &mut Numbers) -> Exported {
    let program = &question.program;
    let mut scope = Bindings {
        program,
        numbers,
        identifiers: Identifiers::default(),
        variables: BTreeMap::new(),
        lines: String::new(),
    };
    let numbered = program.procedures().iter().enumerate();
    let names: Vec<_> =
        numbered.map(|(index, procedure)| scope.bind(&procedure.name, &format!("{index}%nat"))).collect();
    let mut commands = Commands { program, procedures: &names, scope: &mut scope };
    let mut procedures = Vec::new();
    for (procedure, name) in program.procedures().iter().zip(&names) {
        let locals: Vec<_> = procedure.locals.iter().map(|local| commands.scope.variable(local)).collect();
        let body = commands.command(procedure.body)?;
        procedures.push(format!("\n(* {name} *) {{| locals := [{}]; body := <{{ {body} }}> |}}", locals.join("; ")));
    }
    let procedures = procedures.join(";").replace('\n', "\n  ");
    let main = commands.command(program.main())?;
    let program = format!("{{| procedures := [{procedures}];\nmain := <{{ {main} }}> |}}");
    let claim = question.claim(&mut scope)?;
    let body = format!("{}holds\n{}\n{}", scope.lines, indented(&program), indented(&claim));
    Ok(format!("Definition statement : Prop :=\n{}.\n", indented(&body)))
}

/// Coq's comments nest, and the strings in them must be closed.
fn inert(line: &str) -> String {
    let shown = |character: char| match character {
        '\t' => " ".into(),
        _ if character == '"' || steers_display(character) => character.escape_unicode().to_string(),
        _ => character.to_string(),
    };
    line.chars().map(shown).collect::<String>().replace("(*", "( *").replace("*)", "* )")
}

pub fn source_comment(program: &str) -> String {
    let quoted: String = lines(program.trim_end()).map(|line| format!("   | {}\n", inert(line))).collect();
    format!(
        "(* A Tickproof certificate as a Coq theorem. The theorem is [statement], in which the program\n   \
         is reduced to core commands. Coq does not read this copy of its text:\n\n{quoted}*)\n"
    )
}
