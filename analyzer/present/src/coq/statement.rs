//! The head of the file: the program and what is claimed of it.

use super::commands::{Commands, QUADRATURE, indented};
use super::error::{Exported, Unexportable};
use super::expressions::{Scope, condition, quoted};
use super::names::{Identifiers, Numbers};
use crate::display::steers_display;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;
use std::collections::{BTreeMap, BTreeSet};
use tickproof_certificate::syntax::{Condition, Expr, Program, Query, Valuation, Variable, lines, parse_valuation};
use tickproof_certificate::{Certificate, StatedQuery};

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
    /// For a signed quantity, the parts that it is made of.
    pub premises: Vec<Question<'c>>,
}

impl<'c> Question<'c> {
    pub fn of(certificate: &'c Certificate) -> Exported<Self> {
        let claim = &certificate.claim;
        let program = match &claim.at {
            Some(values) => Program::parse_at(&certificate.program, &parse_valuation(values)?)?,
            None => Program::parse(&certificate.program)?,
        };
        let (query, upper) = (Query::parse(&claim.query)?, claim.bound.as_deref().map(Expr::parse).transpose()?);
        if !query.suits(&program) || query.is_signed() != certificate.conclusion.combination.is_some() {
            return Err(Unexportable::Malformed("the query"));
        }
        let mut condition = claim.condition.as_deref().map(Condition::parse).transpose()?;
        if query.is_signed() {
            let values = claim.at.as_deref().map(parse_valuation).transpose()?.filter(|values| !values.is_empty());
            condition =
                values.iter().map(Condition::of_values).chain(condition).reduce(|a, b| Condition::And(vec![a, b]));
        }
        let assumed = condition.as_ref().filter(|_| !matches!(query, Query::Infinite | Query::Diverges));
        let program = assumed.map(|assumed| program.assuming(assumed)).unwrap_or(program);
        let condition = condition.unwrap_or(Condition::Constant(true));
        let (program, query, upper) = match (program.metered(&query), query) {
            // In Coq a fault is a halt like any other, so this claim is about the cost of the metered program.
            (Some(metered), Query::Faults | Query::Credits | Query::Rejections) => (metered, Query::Cost, upper),
            (_, Query::Debits) => (program, Query::Cost, upper),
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
            premises: premises(certificate)?,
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

    /// Its lower bound as an option, and its upper bound.
    pub fn bounds(&self, scope: &mut dyn Scope) -> Exported<[String; 2]> {
        let lower = self.lower.as_ref().map(|lower| quoted(scope, lower)).transpose()?;
        Ok([
            lower.map_or("None".into(), |lower| format!("(Some {lower})")),
            quoted(scope, self.upper.as_ref().ok_or(NO_BOUND)?)?,
        ])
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
            Query::Cost | Query::Faults | Query::Debits | Query::Credits | Query::Rejections => "ExpectedCost".into(),
            Query::Mean(_) | Query::NetCost => return Err(Unexportable::Malformed("a part")),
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

/// The parts that a signed quantity is made of. Coq takes their programs as they come, so they must be the right ones.
fn premises(certificate: &Certificate) -> Exported<Vec<Question<'_>>> {
    let Some(combination) = &certificate.conclusion.combination else { return Ok(Vec::new()) };
    let malformed = || Unexportable::Malformed("the combination");
    let values = |certificate: &Certificate| parse_valuation(certificate.claim.at.as_deref().unwrap_or_default());
    let (own, mut premises) = (values(certificate)?, Vec::new());
    for (position, role) in
        combination.premises().zip([StatedQuery::Debits, StatedQuery::Credits, StatedQuery::Rejections])
    {
        let is_plain = |part: &&Certificate| part.program == certificate.program && part.claim.condition.is_none();
        let part = certificate.parts.get(position).filter(is_plain).ok_or_else(malformed)?;
        let has_role = match &certificate.claim.query {
            StatedQuery::Mean(_) if role != StatedQuery::Rejections => {
                matches!(part.claim.query, StatedQuery::Value(_))
            }
            _ => part.claim.query == role,
        };
        if !has_role || values(part)?.iter().any(|(x, value)| own.get(x) != Some(value)) {
            return Err(malformed());
        }
        premises.push(Question::of(part)?);
    }
    let is_conditioned = !Program::parse(&certificate.program)?.observations().is_empty();
    let has_no_derivation =
        certificate.steps.is_empty() && certificate.support.is_empty() && certificate.summaries.is_empty();
    (is_conditioned == combination.rejections.is_some() && has_no_derivation).then_some(premises).ok_or_else(malformed)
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
    let cuts = cuts(questions[0].certificate)?;
    let claims =
        questions.iter().map(|question| proposition(question, &cuts, numbers)).collect::<Exported<Vec<_>>>()?;
    let body = if let [only] = &claims[..] { only.clone() } else { format!("({})", claims.join(") /\\\n(")) };
    let quantifier = if questions[0].program.has_continuous_draw() {
        format!("forall {QUADRATURE} : quadrature,\n")
    } else {
        String::new()
    };
    Ok(format!("Definition statement : Prop :=\n{}.\n", indented(&(quantifier + &body))))
}

/// The cuts of the splines in a certificate and its parts, each once.
fn cuts(certificate: &Certificate) -> Exported<Vec<Expr>> {
    let steps = [certificate].into_iter().chain(&certificate.parts).flat_map(|certificate| &certificate.steps);
    let texts: BTreeSet<_> = steps.flat_map(|step| &step.pieces).map(|piece| &piece.cut.0).collect();
    texts.into_iter().map(|text| Ok(Expr::parse_term(text)?)).collect()
}

fn proposition(question: &Question, cuts: &[Expr], numbers: &mut Numbers) -> Exported {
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
    if question.query.is_signed() {
        let balance = balance(question, &names, cuts, &mut scope)?;
        return Ok(format!("{}balanced\n{}", scope.lines, indented(&balance)));
    }
    let program = record(program, &names, cuts, &mut scope)?;
    let claim = question.claim(&mut scope)?;
    let relation = if question.query.is_verdict() { "decided" } else { "holds" };
    Ok(format!("{}{relation}\n{}\n{}", scope.lines, indented(&program), indented(&claim)))
}

/// A term of the type `program`, whose procedures have these names.
fn record(program: &Program, names: &[String], cuts: &[Expr], scope: &mut dyn Scope) -> Exported {
    let mut commands = Commands { program, procedures: names, cuts, scope };
    let mut procedures = Vec::new();
    for (procedure, name) in program.procedures().iter().zip(names) {
        let locals: Vec<_> = procedure.locals.iter().map(|local| commands.scope.variable(local)).collect();
        let body = commands.command(procedure.body)?;
        procedures.push(format!("\n(* {name} *) {{| locals := [{}]; body := <{{ {body} }}> |}}", locals.join("; ")));
    }
    let procedures = procedures.join(";").replace('\n', "\n  ");
    let main = commands.command(program.main())?;
    Ok(format!("{{| procedures := [{procedures}];\nmain := <{{ {main} }}> |}}"))
}

/// A term of the type `balance`.
fn balance(question: &Question, names: &[String], cuts: &[Expr], scope: &mut dyn Scope) -> Exported {
    let mut fields = Vec::new();
    for (field, premise) in ["added", "subtracted"].iter().zip(&question.premises) {
        let query = premise.query.final_value().map(|value| quoted(scope, value)).transpose()?;
        let query = query.map_or("ExpectedCost".into(), |value| format!("ExpectedValue {value}"));
        fields.push(format!("{field} := ({}, {query})", record(&premise.program, names, cuts, scope)?));
    }
    let some = |text: Option<String>| text.map_or("None".into(), |text| format!("Some {text}"));
    let rejected = question.premises.get(2).map(|premise| record(&premise.program, names, cuts, scope)).transpose()?;
    let whole = question.query.final_value().map(|value| quoted(scope, value)).transpose()?;
    let [lower, upper] = question.bounds(scope)?;
    if question.exact && question.lower.is_none() {
        return Err(Unexportable::Malformed("the conclusion"));
    }
    fields.extend([
        format!("rejected := {}", some(rejected)),
        format!("whole := {}", some(whole.map(|value| format!("({value} : expression)")))),
        format!("scope := <[ {} ]>", condition(scope, &question.condition)?),
        format!("at_least := {lower}"),
        format!("up_to := {upper}"),
        format!("is_exact := {}", question.exact),
    ]);
    Ok(format!("{{| {} |}}", fields.join(";\n")))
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
