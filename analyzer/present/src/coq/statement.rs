//! The head of the file: the program and what is claimed of it.

use super::commands::{Commands, indented};
use super::error::{Exported, Unexportable};
use super::expressions::{Scope, condition, quoted};
use super::names::{Identifiers, Numbers};
use crate::display::steers_display;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;
use std::collections::BTreeMap;
use tickproof_certificate::Certificate;
use tickproof_certificate::syntax::{Condition, Expr, Program, Query, Valuation, Variable, lines, parse_valuation};

const NO_BOUND: Unexportable = Unexportable::Malformed("a claim without a bound");

/// A certificate's program and claim, parsed.
pub struct Question<'c> {
    pub certificate: &'c Certificate,
    pub program: Program,
    pub query: Query,
    /// Where a verdict is claimed.
    condition: Condition,
    upper: Option<Expr>,
    lower: Option<Expr>,
    exact: bool,
}

impl<'c> Question<'c> {
    pub fn of(certificate: &'c Certificate) -> Exported<Self> {
        let claim = &certificate.claim;
        let program = match &claim.at {
            Some(values) => Program::parse_at(&certificate.program, &parse_valuation(values)?)?,
            None => Program::parse(&certificate.program)?,
        };
        let (query, upper) = (Query::parse(&claim.query)?, claim.bound.as_deref().map(Expr::parse).transpose()?);
        let condition = claim.condition.as_deref().map(Condition::parse).transpose()?;
        let assumed = condition.as_ref().filter(|_| !matches!(query, Query::Infinite | Query::Diverges));
        let program = assumed.map(|assumed| program.assuming(assumed)).unwrap_or(program);
        let condition = condition.unwrap_or(Condition::Constant(true));
        let (program, query, upper) = match (program.metered(&query), query) {
            // In Coq a fault is a halt like any other, so this claim is about the cost of the metered program.
            (Some(metered), Query::Faults) => (metered, Query::Cost, upper),
            // The ticks that count its rounds change no run.
            (Some(metered), Query::Terminates) => (metered, Query::Terminates, upper),
            (_, Query::Quantile { level, .. }) if certificate.rests_on_moments() => {
                (program, Query::Tail(upper.ok_or(NO_BOUND)?), Some(Expr::Number(BigRational::one() - level)))
            }
            (_, query) => (program, query, upper),
        };
        let lower = claim.lower.as_ref().map(|lower| Expr::parse(lower)).transpose()?;
        Ok(Question {
            certificate,
            program,
            query,
            condition,
            upper,
            lower,
            exact: certificate.conclusion.exact.is_some(),
        })
    }

    /// The program that a derivation is about, if that is another.
    pub fn metered(&self) -> Exported<Option<Program>> {
        let Query::Quantile { scale, .. } = &self.query else { return Ok(self.program.metered(&self.query)) };
        Ok(Some(self.program.exceeding(&self.steps(scale)?, scale)))
    }

    /// A quantile's bound, in its steps.
    fn steps(&self, scale: &BigInt) -> Exported<BigInt> {
        let cost = self.upper.as_ref().filter(|cost| cost.variables().is_empty());
        let steps = cost
            .and_then(|cost| cost.value(&Valuation::new()).ok())
            .map(|cost| cost * scale)
            .filter(|steps| steps.is_integer());
        steps.map(|steps| steps.to_integer()).ok_or(Unexportable::Malformed("a quantile"))
    }

    /// The claim, as a term of the type `claim`.
    pub fn claim(&self, scope: &mut dyn Scope) -> Exported {
        let query = match &self.query {
            _ if self.query.is_verdict() && (self.upper.is_some() || self.lower.is_some()) => {
                return Err(Unexportable::Malformed("a verdict"));
            }
            Query::Terminates => return Ok("Terminates".into()),
            Query::Infinite => return Ok(format!("(InfiniteWhere <[ {} ]>)", condition(scope, &self.condition)?)),
            Query::Diverges => return Ok(format!("(DivergesWhere <[ {} ]>)", condition(scope, &self.condition)?)),
            Query::Cost | Query::Faults => "ExpectedCost".into(),
            Query::Value(value) => format!("(ExpectedValue {})", quoted(scope, value)?),
            Query::Moment(order) => format!("(Moment {order})"),
            Query::Exponential { base, scale } => {
                format!("(ExponentialMoment ({} # {}) {scale})", base.numer(), base.denom())
            }
            Query::Quantile { level, scale } if self.lower.is_none() => {
                let chance = quoted(scope, &Expr::Number(BigRational::one() - level))?;
                return Ok(format!("(AtMost (Exceeding (({}) # {scale}))\n  {chance})", self.steps(scale)?));
            }
            Query::Quantile { .. } => return Err(Unexportable::Malformed("a quantile")),
            Query::Tail(threshold) => format!("(Tail {})", quoted(scope, threshold)?),
        };
        let upper = quoted(scope, self.upper.as_ref().ok_or(NO_BOUND)?)?;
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

/// The conjunction of the claims.
pub fn definition(questions: &[Question], numbers: &mut Numbers) -> Exported {
    let claims = questions.iter().map(|question| proposition(question, numbers)).collect::<Exported<Vec<_>>>()?;
    let body = if let [only] = &claims[..] { only.clone() } else { format!("({})", claims.join(") /\\\n(")) };
    Ok(format!("Definition statement : Prop :=\n{}.\n", indented(&body)))
}

fn proposition(question: &Question, numbers: &mut Numbers) -> Exported {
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
    let relation = if question.query.is_verdict() { "decided" } else { "holds" };
    Ok(format!("{}{relation}\n{}\n{}", scope.lines, indented(&program), indented(&claim)))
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
